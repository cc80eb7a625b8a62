#include "learn/framing/phrase.h"

#include <string.h>
#include <strings.h>

#include "base/core/buffer.h"
#include "base/core/text.h"
#include "learn/data/frame_table.h"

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

static bool is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

bool gap_next_word(const struct text_gap *gap, size_t *at, struct text_gap *word)
{
    *word = (struct text_gap){0};
    while (*at < gap->size && !is_letter(gap->text[*at]))
        ++*at;
    while (*at < gap->size && is_letter(gap->text[*at]))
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

struct overlap overlap_whole(const struct text_gap *usual)
{
    return (struct overlap){usual->size, usual->size, true};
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
    /* The phrase that equals the usual one is all start, and says nothing about the end. */
    overlap->end = gap_equal(usual, other) ? overlap->end : end;
    overlap->start = start;
    overlap->ends_blank &= other->ends_blank;
}

static void add_escaped(struct buffer *out, const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned char c = (unsigned char)text[i];
        bool starts_comment = c == ';' && (i == 0 ? out->size > 0 : text[i - 1] == ' ');
        if (c < ' ' || c > '~' || starts_comment)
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

void gap_template(const struct text_gap *usual, const struct overlap *overlap, bool then_blank,
                  char *literal)
{
    struct buffer out = {0};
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
    text_copy(literal, LITERAL_SIZE, out.size < LITERAL_SIZE ? buffer_text(&out) : "{~}");
    buffer_free(&out);
}
