#include "metrology/sweep/sweep_columns.h"

#include "table/row.h"

#define SPO2_WORDS "spo2|saturation|сатурация"
#define UNIT_WORDS "unit|device|sn|№|экземпляр|экз|прибор"
#define DERIVED_WORDS \
    "fit|fitted|calc|expected|расчёт|mean|average|avg|sd|spread|error|diff|set|ref|reference|nominal|control|source|note|среднее|разброс|размах|погрешность|задано|эталон|примечание"

/* Of a header whose last cells are merged, and so empty. */
enum { WIDEST = 3 * SWEEP_SERIES_LIMIT + 2 };

static bool has_sign(const char *text, const char *sign)
{
    AUTO_FREE char *bracketed = text_format("(%s)", sign);
    return text_starts_with(text, sign) || text_ends_with(text, sign) || strstr(text, bracketed);
}

enum pass pass_parse(const char *text)
{
    text = row_unguarded(text);
    if (has_sign(text, "+") || has_sign(text, "↑") || heading_has_word(text, "up|вверх"))
        return PASS_UP;
    bool is_down =
        has_sign(text, "-") || has_sign(text, "−") || has_sign(text, "–") || has_sign(text, "↓");
    return is_down || heading_has_word(text, "down|вниз") ? PASS_DOWN : PASS_NONE;
}

/* With or without a number: "S2", or "R.1" for the second "R" of a table that was saved again. */
static bool is_named(const struct table *table, int column, const char *names)
{
    struct heading heading = heading_parse(table_heading(table, column));
    heading.whole[strcspn(heading.whole, "0123456789")] = '\0';
    return name_is_among(table_heading(table, column), names) ||
           name_is_among(heading.whole, names);
}

static int ratio_before(const struct table *table, int column)
{
    while (column-- > 0)
        if (is_named(table, column, SWEEP_RATIO_NAMES))
            return column;
    return table_find(table, SWEEP_RATIO_NAMES);
}

/* Headings that name SpO2, or else those that name units or give their numbers. */
struct sweep_columns sweep_columns_of_units(const struct table *table)
{
    struct sweep_columns columns = {0};
    for (int by_unit = 0; by_unit <= 1 && !columns.count; by_unit++) {
        for (int column = 0; column < table_width(table); column++) {
            const char *heading = table_heading(table, column);
            int ratio = ratio_before(table, column);
            bool fits = by_unit ? ratio < column && (heading_has_word(heading, UNIT_WORDS) ||
                                                     strpbrk(heading, "0123456789"))
                                : heading_has_word(heading, SPO2_WORDS) ||
                                      is_named(table, column, SWEEP_SPO2_NAMES);
            if (fits && !is_named(table, column, SWEEP_RATIO_NAMES) &&
                !heading_has_word(heading, DERIVED_WORDS)) {
                struct sweep_column found = {column, ratio, PASS_NONE, columns.count + 1};
                ARRAY_PUSH(&columns, found);
            }
        }
    }
    columns.count = columns.count > 1 ? columns.count : 0;
    return columns;
}

struct sweep_columns sweep_columns_of_passes(const struct table *table, bool in_header)
{
    struct sweep_columns columns = {0};
    size_t found[] = {[PASS_UP] = 0, [PASS_DOWN] = 0};
    for (int column = 0; column < WIDEST; column++) {
        enum pass direction = pass_parse((in_header ? table_heading : table_text)(table, column));
        if (direction)
            ARRAY_PUSH(&columns, (struct sweep_column){column, ratio_before(table, column),
                                                       direction, ++found[direction]});
    }
    columns.count = found[PASS_UP] && found[PASS_DOWN] ? columns.count : 0;
    return columns;
}
