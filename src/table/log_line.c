#include "table/log_line.h"

#include <ctype.h>

#include "table/heading.h"
#include "table/timestamp.h"

enum { TIME_LIMIT = 40 };

static bool is_letter(char character)
{
    return isalpha((unsigned char)character) || (unsigned char)character >= 0x80;
}

static bool copy_part(char *target, size_t size, const char *from, const char *to)
{
    while (to > from && (to[-1] == ' ' || to[-1] == '"'))
        to--;
    return to > from && (size_t)(to - from) < size &&
           snprintf(target, size, "%.*s", (int)(to - from), from);
}

static const char *value_end(const char *at)
{
    if (strncasecmp(at, "nan", 3) == 0)
        return at + 3;
    while (isdigit((unsigned char)*at) || (*at && strchr("+-.", *at)) ||
           (*at && strchr(",:eE", *at) && isdigit((unsigned char)at[1])))
        at++;
    return at;
}

/* A word after a value is its unit, unless it is the next label. */
static const char *unit_end(const char *value_end)
{
    const char *from = value_end + (*value_end == ' '), *to = from;
    while (is_letter(*to) || *to == '%' || (*to == '/' && to > from && is_letter(to[1])))
        to++;
    char word[24];
    bool is_unit = copy_part(word, sizeof word, from, to) && !isdigit((unsigned char)*to) &&
                   !strchr(":=[", to[strspn(to, " ")]) &&
                   (from == value_end || unit_parse(word) != UNIT_UNKNOWN);
    return is_unit ? to : value_end;
}

/* "Signal 512" is a pair only as all that is left of a line, unlike "Lab 2,1.54". */
static bool take_spaced_pair(const char **line, const char *label, struct log_pair *pair)
{
    const char *space = label + strcspn(label, " \t,;\n"),
               *end = *space == ' ' ? value_end(space + 1) : space;
    size_t length = (size_t)(end - space);
    if (length < 2 || end[strspn(end, " ")] != '\n' || memchr(space, ',', length) ||
        !copy_part(pair->label, sizeof pair->label, label, space) ||
        !copy_part(pair->value, sizeof pair->value, space + 1, end))
        return false;
    *line = end;
    return true;
}

bool log_take_pair(const char **line, struct log_pair *pair)
{
    const char *label = *line + strspn(*line, " \t,;/|>{\"%"), *mark = label;
    if (!is_letter(*label))
        return false;
    while (is_letter(*mark) || isdigit((unsigned char)*mark) || (*mark && strchr(" _()%\"", *mark)))
        mark++;
    if (!*mark || !strchr(":=[", *mark))
        return take_spaced_pair(line, label, pair);
    const char *value = mark + 1 + strspn(mark + 1, " \t"), *end = value_end(value);
    if ((*mark == '[' && *end != ']') || !copy_part(pair->label, sizeof pair->label, label, mark))
        return false;
    const char *after = *mark == '[' ? end + 1 : unit_end(end);
    if (!copy_part(pair->value, sizeof pair->value, value, end))
        return false;
    *line = after;
    return true;
}

/* Where the line goes on if a time ends at `at`; NULL if nothing marks it as a terminal's. */
static const char *after_time(const char *line, const char *at)
{
    if (*line == '[')
        return *at == ']' && !strchr(",;\t", at[1]) ? at + 1 : NULL;
    if (text_starts_with(at, " ->") || text_starts_with(at, " >"))
        return strchr(at, '>') + 1;
    struct log_pair pair;
    const char *rest = at;
    return strchr(" \t,;", *at) && log_take_pair(&rest, &pair) ? at + 1 : NULL;
}

bool log_take_time(const char **line, char *time, size_t size)
{
    size_t length = strcspn(*line, "\n");
    for (size_t i = length < TIME_LIMIT ? length : TIME_LIMIT; i > 4; i--) {
        const char *rest =
            (*line)[i] && memchr(*line, ':', i) ? after_time(*line, *line + i) : NULL;
        struct timestamp stamp;
        if (rest && copy_part(time, size, *line + (**line == '['), *line + i) &&
            timestamp_parse(time, &stamp) && !isnan(stamp.clock_s)) {
            *line = rest + (*rest == ' ');
            return true;
        }
    }
    *time = '\0';
    return false;
}

void log_add_spaced(struct buffer *row, const char *line)
{
    for (bool is_first = true; *(line += strspn(line, " ")) && *line != '\n'; is_first = false) {
        size_t length = strcspn(line, " \n");
        bool continues =
            strchr("([", *line) || (length == 2 && strchr("AP", *line) && line[1] == 'M');
        if (!is_first)
            buffer_add_byte(row, continues ? ' ' : '\t');
        buffer_add(row, line, length);
        line += length;
    }
}

/* Other text may stand between the pairs. False if the line adds nothing, or repeats a label. */
static bool take_values(const char *line, const struct names *labels, struct log_pair *values)
{
    bool adds = false;
    while (*line && *line != '\n') {
        struct log_pair pair;
        if (!log_take_pair(&line, &pair)) {
            line += 1 + strcspn(line + 1, " \t,;\n");
            continue;
        }
        for (size_t i = 0; i < labels->count; i++) {
            if (!text_equal(labels->items[i], pair.label))
                continue;
            if (*values[i].value)
                return adds;
            values[i] = pair;
            adds = true;
        }
    }
    return adds;
}

long log_add_labelled(struct buffer *row, const char **lines, const char *end,
                      const struct names *labels)
{
    struct log_pair values[LOG_LABEL_LIMIT] = {0};
    long count = 0;
    char time[TIME_LIMIT + 1];
    for (const char *line = *lines; take_values(line, labels, values);) {
        const char *line_end = memchr(line, '\n', (size_t)(end - line));
        line = *lines = line_end ? line_end + 1 : end;
        count++;
        if (line == end)
            break;
        log_take_time(&line, time, sizeof time);
    }
    for (size_t i = 0; count && i < labels->count; i++)
        buffer_printf(row, "%s%s", i ? "\t" : "", values[i].value);
    return count;
}
