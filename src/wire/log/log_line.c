#include "wire/log/log_line.h"

#include <ctype.h>

enum { CLOCK_WITHIN = 48, SHORTEST_UNSPACED = 10 };

static const char DIGITS[] = "0123456789", HEX_DIGITS[] = "0123456789abcdefABCDEF";

/* The size of "9:05:07", "09:05:07.250" or "9:05:07 PM"; 0 if the text does not begin so. */
static size_t clock_size(const char *text)
{
    size_t hours = strspn(text, DIGITS);
    const char *at = text + hours;
    if (hours < 1 || hours > 2)
        return 0;
    for (int part = 0; part < 2; part++, at += 3)
        if (*at != ':' || strspn(at + 1, DIGITS) != 2)
            return 0;
    if (*at == '.' && isdigit((unsigned char)at[1]))
        at += 1 + strspn(at + 1, DIGITS);
    if (text_starts_with(at, " AM") || text_starts_with(at, " PM"))
        at += 3;
    return (size_t)(at - text);
}

static bool parse_part(const char *line, size_t start, size_t end, struct timestamp *stamp)
{
    AUTO_FREE char *part = text_format("%.*s", (int)(end - start), line + start);
    return timestamp_parse(part, stamp);
}

bool log_line_clock(const char *line, struct line_clock *clock)
{
    size_t at = 0, size = 0;
    for (; line[at] && at < CLOCK_WITHIN && !(size = clock_size(line + at)); at++)
        at += strspn(line + at, DIGITS) > 1 ? strspn(line + at, DIGITS) - 1 : 0;
    if (!size)
        return false;
    size_t first = strspn(line, " \t[("), end = at + size;
    bool is_first = parse_part(line, first, end, &clock->stamp);
    if (!is_first && !parse_part(line, at, end, &clock->stamp))
        return false;
    size_t closing = strspn(line + end, "])");
    closing += text_starts_with(line + end + closing, " ->") ? strlen(" ->") : 0;
    clock->is_terminals = closing || memchr(line + at, '.', size);
    clock->start = is_first ? 0 : at;
    clock->end = end + closing + (line[end + closing] == ' ');
    return true;
}

struct dump_word {
    const char *text;
    size_t size;
};

static bool is_hex(struct dump_word word)
{
    return strspn(word.text, HEX_DIGITS) >= word.size;
}

/* "0x7d", "$7d" and "7dh" lose their marks. */
static bool strip_mark(struct dump_word *word)
{
    size_t front = strncasecmp(word->text, "0x", 2) == 0 ? 2 : *word->text == '$';
    size_t back = word->size == 3 && tolower((unsigned char)word->text[2]) == 'h';
    struct dump_word bare = {word->text + front, word->size - front - back};
    bool is_marked = (front || back) && word->size == front + back + 2 && is_hex(bare);
    *word = is_marked ? bare : *word;
    return is_marked;
}

static enum dump_direction direction_in(const char *text, size_t size)
{
    static const char *const WORDS[] = {[DUMP_RECEIVED] =
                                            " rx rxd read recv receive received response answer ",
                                        [DUMP_SENT] = " tx txd write written send sent request "};
    enum dump_direction found = DUMP_UNSAID;
    for (size_t at = 0, end = 0; at < size; at = ++end) {
        while (end < size && isalpha((unsigned char)text[end]))
            end++;
        AUTO_FREE char *word = end > at ? text_format(" %.*s ", (int)(end - at), text + at) : NULL;
        if (word && strcasestr(WORDS[DUMP_RECEIVED], word))
            return DUMP_RECEIVED;
        if (word && strcasestr(WORDS[DUMP_SENT], word))
            found = DUMP_SENT;
    }
    return found;
}

/* Whether the rest of the line shows the `count` bytes before it as characters. */
static bool is_character_column(const char *rest, size_t count)
{
    size_t gap = strspn(rest, " \t"), size = strlen(rest + gap);
    bool is_fenced = rest[gap] == '|';
    if (!count || !size || size > count + 2 * is_fenced || (gap < 2 && *rest != '\t' && !is_fenced))
        return false;
    return size == count || strspn(rest + gap, "0123456789abcdefABCDEF ") < size;
}

static double seconds_of(struct dump_word word)
{
    AUTO_FREE char *text = text_format("%.*s", (int)word.size, word.text);
    double seconds;
    return strpbrk(text, ".,") && number_parse(text, &seconds) ? seconds : NAN;
}

/* The bytes are those that are marked as hex, or else the run of them that ends the line. */
struct dump_line log_line_bytes(const char *line, struct buffer *bytes)
{
    /* Where columns are separated otherwise, a comma may be a decimal one. */
    const char *separators = strpbrk(line, ";\t") ? " \t;\"'()<>[]{}" : " ,\"'()<>[]{}";
    struct dump_line result = {.time_s = NAN};
    AUTO_FREE struct buffer digits = {0};
    const char *at = line, *run = NULL;
    bool is_marked = false, is_grouped = false;
    while (!is_character_column(at, digits.size / 2) && *(at += strspn(at, separators))) {
        struct dump_word word = {at, strcspn(at, separators)};
        at += word.size;
        bool has_mark = strip_mark(&word), is_last = !at[strspn(at, separators)];
        bool is_unspaced = is_last && word.size >= SHORTEST_UNSPACED && word.size % 2 == 0;
        bool is_bytes =
            is_hex(word) && (word.size == 2 || (is_grouped && word.size == 4) || is_unspaced);
        if (is_marked && !has_mark) {
            result.is_bad |=
                strncasecmp(word.text, "error", 5) == 0 || strncasecmp(word.text, "parity", 6) == 0;
            continue;
        }
        if (!is_bytes || is_unspaced || has_mark != is_marked) {
            buffer_clear(&digits);
            run = NULL;
        }
        is_marked = has_mark;
        if (is_bytes) {
            run = run ? run : word.text;
            buffer_add(&digits, word.text, word.size);
        } else if (isnan(result.time_s)) {
            result.time_s = seconds_of(word);
        }
        is_grouped |= word.text == line && word.size > 4 && at[-1] == ':';
    }
    result.direction = direction_in(line, (size_t)((run ? run : at) - line));
    result.is_surely_hex = is_marked || strspn(buffer_text(&digits), DIGITS) < digits.size;
    text_parse_hex(buffer_text(&digits), bytes);
    return result;
}
