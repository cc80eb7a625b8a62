#include "table/row_kind.h"

#include <ctype.h>

#include "table/cell_number.h"

static const char SUMMARY_WORDS[] =
    "mean|mean value|average|avg|median|total|sum|count|min|max|minimum|maximum|sd|std|std dev|stdev|"
    "standard deviation|limit|limits|tolerance|summary|итого|итог|всего|сумма|среднее|"
    "среднее значение|среднее арифметическое|ср|ср знач|срзнач|сред|медиана|мин|макс|минимум|максимум|"
    "ско|стандартное отклонение|предел|допуск|норма|порог|平均|平均值|合计";

static bool holds_numbers(const struct row_pattern *pattern, size_t column)
{
    return column < COUNT_OF(pattern->lead) && pattern->lead[column] > 0;
}

static size_t first_filled(const struct row_pattern *pattern, const struct cells *row)
{
    size_t column = pattern->first;
    while (column < row->filled && !*row->texts.items[column])
        column++;
    return column;
}

void row_pattern_learn(struct row_pattern *pattern, const struct cells *row)
{
    for (size_t i = 0; i < row->filled && i < COUNT_OF(pattern->lead); i++)
        pattern->lead[i] +=
            2 * cell_is_value(row->texts.items[i]) - cell_is_text(row->texts.items[i]);
    size_t first = first_filled(pattern, row);
    if (first < row->filled)
        pattern->summary_lead += heading_is_among(row->texts.items[first], SUMMARY_WORDS) ? 1 : -1;
}

/* A reset may have cut the line before it short, so that it follows the start of a row. */
static bool is_header(const struct row_pattern *pattern, const struct cells *row)
{
    if (!pattern->header || row->filled < pattern->width)
        return false;
    char *const *texts = row->texts.items + row->filled - pattern->width;
    for (size_t i = pattern->first; i < pattern->width; i++)
        if (!(i == pattern->first ? text_ends_with : text_equal)(texts[i],
                                                                 pattern->header->items[i]))
            return false;
    return true;
}

static bool has_value(const struct row_pattern *pattern, const struct cells *row, size_t from)
{
    for (size_t i = from; i < row->filled; i++)
        if (holds_numbers(pattern, i) && cell_is_value(row->texts.items[i]))
            return true;
    return false;
}

/* The word stands before the figures; after them it is a remark on a reading. */
static bool is_summary(const struct row_pattern *pattern, const struct cells *row, size_t column,
                       bool is_first)
{
    const char *text = row->texts.items[column];
    if (heading_is_among(text, pattern->kept))
        return false;
    if (!holds_numbers(pattern, column))
        return pattern->summary_lead <= 0 && has_value(pattern, row, column + 1) &&
               heading_is_among(text, SUMMARY_WORDS);
    return heading_has_word(text, SUMMARY_WORDS) &&
           (is_first || has_value(pattern, row, column + 1));
}

/* Not "#N/A", nor a row that is labelled "#1". */
static bool is_comment(const struct row_pattern *pattern, const struct cells *row)
{
    const char *text = row->texts.items[pattern->first];
    return text[0] == '#' &&
           (text[1] == ' ' || (row->filled == 1 && pattern->width > 1 && cell_is_text(text)));
}

enum row_kind row_kind_of(const struct row_pattern *pattern, const struct cells *row)
{
    size_t first = first_filled(pattern, row);
    if (first >= row->filled)
        return ROW_EMPTY;
    if (is_comment(pattern, row))
        return ROW_COMMENT;
    bool has_words = false;
    for (size_t i = first; i < row->filled && !pattern->keeps_all; i++) {
        const char *text = row->texts.items[i];
        if (isdigit((unsigned char)*text) || !(i == first || holds_numbers(pattern, i)) ||
            !cell_is_text(text))
            continue;
        if (!has_words && is_header(pattern, row))
            return ROW_HEADER;
        if (is_summary(pattern, row, i, i == first))
            return ROW_SUMMARY;
        has_words = true;
    }
    if (!has_words)
        return ROW_DATA;
    const char *text = row->texts.items[first];
    if (text_ends_with(text, "=") || (first == pattern->first && holds_numbers(pattern, first) &&
                                      !has_value(pattern, row, first)))
        return ROW_TEXT;
    return row->filled == first + 1 && pattern->width > 1 && strpbrk(text, " :") ? ROW_SENTENCE
                                                                                 : ROW_DATA;
}
