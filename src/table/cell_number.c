#include "table/cell_number.h"

#include "table/timestamp.h"

static const char DIGITS[] = "0123456789";

static bool is_dash(uint32_t character)
{
    return character == '-' || character == U'−' || (character >= U'‐' && character <= U'―');
}

static bool is_space(uint32_t character)
{
    return character == ' ' || character == 0xA0 || character == 0x2009 || character == 0x202F;
}

static bool is_missing(const char *text)
{
    static const char *const WORDS[] = {"nan",  "-nan", "na",         "n/a",        "#n/a",
                                        "null", "none", "#Н/Д",       "н/д",        "Н/Д",
                                        "нет",  "Нет",  "нет данных", "Нет данных", "?"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        if (strcasecmp(text, WORDS[i]) == 0)
            return true;
    while (*text) {
        uint32_t character = character_narrow(text_next_character(&text));
        if (!is_dash(character) && character != ' ' && character != '.' && character != '\'')
            return false;
    }
    return true;
}

/* As spreadsheets write them in any language: "#DIV/0!", "#ИМЯ?", "Err:502". */
static bool is_formula_error(const char *text)
{
    return (*text == '#' && (text_ends_with(text, "!") || text_ends_with(text, "?")) &&
            !strchr(text, ' ')) ||
           text_starts_with(text, "Err:5") || text_starts_with(text, "Ошибка:5");
}

/* Without the spaces between thousands and a closing percent sign, and with an ASCII minus. */
static bool simplify(const char *text, char *plain, size_t size)
{
    size_t length = 0;
    while (*text && length + 1 < size) {
        uint32_t character = character_narrow(text_next_character(&text));
        if (character == '%' && !*text)
            break;
        if (is_space(character) &&
            (strspn(text, DIGITS) == 3 || text_equal(text, "%") || text_equal(text, "％")))
            continue;
        if (character >= 0x80 && !is_dash(character))
            return false;
        plain[length++] = (char)(is_dash(character) ? '-' : character);
    }
    plain[length] = '\0';
    return !*text;
}

static bool could_part_thousands(const char *plain, const char *mark)
{
    const char *digits = plain + strspn(plain, "+-");
    return digits[0] != '0' && mark > digits && mark - digits <= 3 &&
           strspn(mark + 1, DIGITS) == 3 && !mark[4];
}

static enum cell_kind judge_mark(const char *plain, const char *mark, struct decimal_marks *marks)
{
    bool *is_known = *mark == ',' ? &marks->comma : &marks->point;
    if (*is_known || !could_part_thousands(plain, mark)) {
        *is_known = true;
        return CELL_NUMBER;
    }
    return *mark == '.' && !marks->comma ? CELL_NUMBER : CELL_AMBIGUOUS;
}

/* Takes the marks between thousands out of "-1,234,567.8". False unless all groups are whole. */
static bool ungroup(char *plain, char mark)
{
    char *to = plain + strspn(plain, "+-");
    size_t leading = strspn(to, DIGITS);
    if (*to == '0' || leading < 1 || leading > 3)
        return false;
    const char *from = to += leading;
    for (; *from == mark && strspn(from + 1, DIGITS) == 3; from += 4, to += 3)
        memmove(to, from + 1, 3);
    memmove(to, from, strlen(from) + 1);
    return !strchr(to, mark);
}

/* The first of two marks parts thousands, and so does one alone that has done so before. */
static char thousands_mark(const char *plain, const struct decimal_marks *marks)
{
    const char *mark = strpbrk(plain, ".,");
    if (!mark || (*mark == ',' ? marks->comma : marks->point))
        return 0;
    if (*mark == marks->thousands && could_part_thousands(plain, mark))
        return *mark;
    /* Where the point may be the decimal mark, "999.999" has been read as a fraction. */
    return (char)(strpbrk(mark + 1, marks->comma || *mark == ',' ? ".," : ",") ? *mark : 0);
}

static bool parse_written(char *plain, struct decimal_marks *marks, double *value)
{
    char mark = thousands_mark(plain, marks);
    if ((mark && !ungroup(plain, mark)) || !number_parse(plain, value))
        return false;
    if (mark) {
        marks->thousands = mark;
        *(mark == ',' ? &marks->point : &marks->comma) = true;
    }
    return true;
}

static const char *add_digits(const char *text, uint64_t *digits)
{
    for (uint64_t digit; (digit = (uint64_t)(unsigned char)*text - '0') <= 9; text++)
        *digits = 10 * *digits + digit;
    return text;
}

/* Up to 15 digits, one division gives what strtod() does. Returns the end, or NULL. */
static inline const char *parse_plain(const char *text, char mark, double *value)
{
    static const double POWERS[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    bool is_negative = *text == '-';
    const char *start = text + is_negative;
    uint64_t digits = 0;
    const char *point = add_digits(start, &digits);
    const char *end = *point == mark ? add_digits(point + 1, &digits) : point;
    if (point == start || end - start >= (int)COUNT_OF(POWERS))
        return NULL;
    *value = (double)(is_negative ? -(int64_t)digits : (int64_t)digits);
    if (end > point)
        *value /= POWERS[end - point - 1];
    return end;
}

size_t cell_numbers_plain(const char *row, char delimiter, struct decimal_marks marks,
                          double *values, size_t count)
{
    char mark = marks.comma && !marks.point ? ',' : '.';
    if (mark == delimiter)
        return 0;
    const char *at = row;
    for (size_t i = 0; i < count; i++, at++) {
        char end = (char)(i + 1 < count ? delimiter : '\n');
        at += *at == ' ';
        if (*at == end && i > 0)
            values[i] = NAN;
        else if (!(at = parse_plain(at, mark, &values[i])) || *at != end)
            return 0;
    }
    return (size_t)(at - row);
}

enum cell_kind cell_number(const char *text, struct decimal_marks *marks, double *value)
{
    char plain[64];
    const char *end = parse_plain(text, marks->comma ? ',' : '.', value);
    if (!end || *end) {
        if (!*text || !simplify(text, plain, sizeof plain) || !parse_written(plain, marks, value)) {
            *value = NAN;
            return !*text || is_missing(text) ? CELL_MISSING
                   : is_formula_error(text)   ? CELL_ERROR
                                              : CELL_TEXT;
        }
        text = plain;
    }
    const char *mark = strpbrk(text, ".,");
    return mark ? judge_mark(text, mark, marks) : CELL_NUMBER;
}

/* Where the number that a text begins with ends. */
static const char *number_end(const char *text)
{
    const char *end = text;
    for (const char *at = text; *at;) {
        uint32_t character = character_narrow(text_next_character(&at));
        if (character >= '0' && character <= '9')
            end = at;
        else if (is_space(character)
                     ? strspn(at, DIGITS) != 3
                     : !is_dash(character) && !(character < 0x80 && strchr("+.,", (int)character)))
            break;
    }
    return end;
}

/* One number and its unit, which ends with the text or else at the next digit. */
static enum cell_kind take_quantity(const char **text, struct decimal_marks *marks, double *value,
                                    enum unit *unit)
{
    const char *end = number_end(*text);
    char number[64], name[64];
    if (end == *text || strlen(*text) >= sizeof number - 1)
        return CELL_TEXT;
    snprintf(number, sizeof number, "%.*s", (int)(end - *text), *text);
    snprintf(name, sizeof name, " %s", end);
    if ((*unit = unit_parse(name)) == UNIT_UNKNOWN) {
        name[strcspn(name, DIGITS)] = '\0';
        *unit = unit_parse(name);
    }
    *text = end + strlen(name) - 1;
    bool is_unit = unit_is_known(*unit) && *unit != UNIT_CLOCK && *unit != UNIT_HOURS_MINUTES;
    return is_unit ? cell_number(number, marks, value) : CELL_TEXT;
}

enum cell_kind cell_quantity(const char *text, struct decimal_marks *marks, double *value,
                             enum unit *unit)
{
    enum cell_kind kind = take_quantity(&text, marks, value, unit);
    if (kind != CELL_NUMBER || !*text)
        return kind;
    double larger_s = unit_seconds(*unit), larger = *value;
    kind = take_quantity(&text, marks, value, unit);
    if (*text || !(unit_seconds(*unit) > 0 && unit_seconds(*unit) < larger_s) || larger < 0)
        return CELL_TEXT;
    *value += larger * larger_s / unit_seconds(*unit);
    return kind;
}

bool cell_is_value(const char *text)
{
    double value;
    enum unit unit;
    struct decimal_marks marks = {0};
    enum cell_kind kind = cell_number(text, &marks, &value);
    if (kind == CELL_TEXT && timestamp_parse(text, &(struct timestamp){0}))
        return true;
    if (kind == CELL_TEXT && unit_parse(text) == UNIT_UNKNOWN)
        kind = cell_quantity(text, &marks, &value, &unit);
    return kind == CELL_NUMBER || kind == CELL_AMBIGUOUS;
}

bool cell_is_text(const char *text)
{
    double value;
    return cell_number(text, &(struct decimal_marks){0}, &value) == CELL_TEXT &&
           !cell_is_value(text);
}
