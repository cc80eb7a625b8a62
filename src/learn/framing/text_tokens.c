#include "learn/framing/text_tokens.h"

#include <iconv.h>

#include "learn/data/frame_table.h"

struct text_line {
    const uint8_t *bytes;
    size_t start, end;
    struct number_syntax syntax;
};

/* 0 outside the line, on either side. */
static int peek(const struct text_line *line, size_t at)
{
    return at >= line->start && at < line->end ? line->bytes[at] : 0;
}

static bool is_digit(int c)
{
    return c >= '0' && c <= '9';
}

static bool is_letter(int c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

static bool is_word(int c)
{
    return is_digit(c) || is_letter(c);
}

static size_t hex_size(const struct text_line *line, size_t at, bool *has_letters)
{
    int a = line->syntax.lower_case ? 'a' : 'A';
    size_t size = 0;
    for (int c; is_digit(c = peek(line, at + size)) || (c >= a && c < a + 6); size++)
        *has_letters |= !is_digit(c);
    return size;
}

static size_t decimal_size(const struct text_line *line, size_t at)
{
    int first = peek(line, at);
    size_t end = at + ((first == '-' || first == '+') && !is_digit(peek(line, at - 1)) &&
                       !(is_letter(peek(line, at - 1)) && is_letter(peek(line, at - 3))));
    if (!is_digit(peek(line, end)))
        return 0;
    while (is_digit(peek(line, end)))
        end++;
    if (peek(line, end) == '.' && is_digit(peek(line, end + 1)))
        for (end++; is_digit(peek(line, end));)
            end++;
    return end - at;
}

/* "---", "--.-" or "+--"; one dash between words or numbers is a hyphen. */
static size_t dashes_size(const struct text_line *line, size_t at)
{
    size_t start = at + (peek(line, at) == '+'), end = start;
    while (peek(line, end) == '-' ||
           (end > start && peek(line, end) == '.' && peek(line, end + 1) == '-'))
        end++;
    bool is_hyphen = end == start + 1 && (is_word(peek(line, at - 1)) || is_word(peek(line, end)));
    return end == start || is_hyphen ? 0 : end - at;
}

static struct numeral numeral_at(const struct text_line *line, size_t at)
{
    int before = peek(line, at - 1);
    bool ends_spo2 = peek(line, at) == '2' && (before | 0x20) == 'o' &&
                     ((peek(line, at - 2) | 0x20) == 'p' ||
                      (peek(line, at + 1) > 0 && strchr("=: ", peek(line, at + 1))));
    if (ends_spo2 || (peek(line, at) == '0' && peek(line, at + 1) == 'x'))
        return (struct numeral){0};

    bool has_letters = false, after_0x = before == 'x' && peek(line, at - 2) == '0';
    size_t hex = hex_size(line, at, &has_letters);
    bool is_marked = after_0x || (before == '*' && hex >= 2 && !is_word(peek(line, at + hex)));
    bool is_whole_word = !is_word(before) && !is_word(peek(line, at + hex));
    enum hex_mode mode = line->syntax.mode;
    if (hex > 0 && (is_marked || mode == HEX_EVERYWHERE ||
                    (mode == HEX_WHOLE_WORDS && is_whole_word && has_letters)))
        return (struct numeral){at, hex, .is_hex = true};
    size_t decimal = decimal_size(line, at);
    if (decimal > 0)
        return (struct numeral){.at = at, .size = decimal};
    return (struct numeral){at, dashes_size(line, at), .is_dashes = true};
}

void numerals_find(const uint8_t *bytes, size_t at, size_t end, struct number_syntax syntax,
                   struct numerals *numerals)
{
    struct text_line line = {bytes, at, end, syntax};
    while (at < end) {
        struct numeral numeral = numeral_at(&line, at);
        if (numeral.size > 0)
            ARRAY_PUSH(numerals, numeral);
        at += numeral.size > 0 ? numeral.size : 1;
    }
}

double numeral_value(const uint8_t *text, size_t size, bool as_hex)
{
    double value = NAN, unit = 1;
    bool in_fraction = false;
    for (size_t i = 0; i < size; i++) {
        in_fraction |= text[i] == '.';
        if (!is_word(text[i]))
            continue;
        int digit = is_digit(text[i]) ? text[i] - '0' : (text[i] | 0x20) - 'a' + 10;
        value = (isnan(value) ? 0 : value) * (as_hex ? 16 : 10) + digit;
        unit *= in_fraction ? 10 : 1;
    }
    return (text[0] == '-' ? -value : value) / unit;
}

bool hex_is_lower_case(const uint8_t *bytes, size_t size)
{
    size_t beside_digit[256] = {0};
    for (size_t at = 1; at + 1 < size; at++)
        beside_digit[bytes[at]] += is_digit(bytes[at - 1]) || is_digit(bytes[at + 1]);
    int lower = 0, upper = 0;
    for (int letter = 0; letter < 6; letter++) {
        lower += beside_digit['a' + letter] > 2;
        upper += beside_digit['A' + letter] > 2;
    }
    return lower > upper;
}

struct text_gap gap_of(const uint8_t *bytes, size_t size, bool starts_line)
{
    struct text_gap gap = {0};
    for (size_t i = 0; i < size && !gap.is_cut_short; i++) {
        bool is_blank = bytes[i] == ' ' || bytes[i] == '\t' || bytes[i] == '\r' || bytes[i] == '\n';
        if (!is_blank && gap.ends_blank)
            gap.text[gap.size++] = ' ';
        if (!is_blank)
            gap.text[gap.size++] = (char)bytes[i];
        gap.ends_blank = is_blank && !(starts_line && gap.size == 0);
        gap.is_cut_short = gap.size + 2 >= GAP_SIZE;
    }
    return gap;
}

bool gap_equal(const struct text_gap *a, const struct text_gap *b)
{
    return a->size == b->size && memcmp(a->text, b->text, a->size) == 0;
}

bool gap_next_word(const struct text_gap *gap, size_t *at, struct text_gap *word)
{
    *word = (struct text_gap){0};
    while (*at < gap->size && !is_letter(gap->text[*at]) && !(gap->text[*at] & 0x80))
        ++*at;
    while (*at < gap->size && (is_letter(gap->text[*at]) || gap->text[*at] & 0x80))
        word->text[word->size++] = gap->text[(*at)++];
    return word->size > 0;
}

bool gap_has_word(const struct text_gap *gap, const struct text_gap *word)
{
    struct text_gap found;
    for (size_t at = 0; gap_next_word(gap, &at, &found);)
        if (gap_equal(&found, word))
            return true;
    return false;
}

void overlap_narrow(struct overlap *overlap, const struct text_gap *usual,
                    const struct text_gap *other)
{
    size_t start = 0, end = 0;
    while (start < overlap->start && start < other->size &&
           usual->text[start] == other->text[start])
        start++;
    while (end < overlap->end && start + end < other->size && start + end < usual->size &&
           usual->text[usual->size - 1 - end] == other->text[other->size - 1 - end])
        end++;
    /* The gap that equals the usual one is all start, and says nothing about the end. */
    overlap->end = gap_equal(usual, other) ? overlap->end : end;
    overlap->start = start;
    overlap->ends_blank &= other->ends_blank;
}

static void add_escaped(struct buffer *out, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned char c = (unsigned char)text[i];
        bool starts_comment = c == ';' && (i == 0 ? out->size > 0 : text[i - 1] == ' ');
        if (c < ' ' || c == 0x7F || starts_comment)
            buffer_printf(out, "\\x%02x", c);
        else
            buffer_printf(out, strchr("{}\\", c) ? "\\%c" : "%c", c);
    }
}

/* One log is too short to see these change. */
static bool has_calendar_word(const struct text_gap *gap, struct overlap *around)
{
    static const char *const WORDS[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                        "aug", "sep", "oct", "nov", "dec", "am",  "pm"};
    struct text_gap word;
    for (size_t at = 0; gap_next_word(gap, &at, &word);)
        for (size_t i = 0; i < COUNT_OF(WORDS); i++)
            if (strcasecmp(word.text, WORDS[i]) == 0) {
                *around = (struct overlap){.start = at - word.size, .end = gap->size - at};
                return true;
            }
    return false;
}

void literal_write(const char *text, size_t size, const char *encoding, char *literal)
{
    AUTO_FREE struct buffer copy = {0}, out = {0};
    buffer_add(&copy, text, size);
    iconv_t converter = iconv_open("UTF-8", encoding ? encoding : "ASCII");
    bool is_open = (intptr_t)converter != -1;
    for (char *in = copy.data; size > 0;) {
        char piece[LITERAL_SIZE], *end = piece;
        size_t room = sizeof piece;
        if (is_open)
            iconv(converter, &in, &size, &end, &room);
        buffer_add(&out, piece, (size_t)(end - piece));
        if (end == piece) {
            buffer_printf(&out, *in & 0x80 ? "\\x%02x" : "%c", (uint8_t)*in);
            in++;
            size--;
        }
    }
    if (is_open)
        iconv_close(converter);
    text_copy(literal, LITERAL_SIZE, out.size < LITERAL_SIZE ? buffer_text(&out) : "{~}");
}

void gap_template(const struct text_gap *usual, const struct overlap *overlap, bool then_blank,
                  const char *encoding, char *literal)
{
    AUTO_FREE struct buffer out = {0};
    struct overlap around;
    if (!overlap && has_calendar_word(usual, &around))
        overlap = &around;
    add_escaped(&out, usual->text, overlap ? overlap->start : usual->size);
    if (overlap || usual->is_cut_short)
        buffer_add_text(&out, "{~}");
    if (overlap && !usual->is_cut_short)
        add_escaped(&out, usual->text + usual->size - overlap->end, overlap->end);
    if (then_blank)
        buffer_add_byte(&out, ' ');
    literal_write(buffer_text(&out), out.size, encoding, literal);
}
