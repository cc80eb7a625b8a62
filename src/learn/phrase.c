#include "learn/phrase.h"

#include <string.h>
#include <strings.h>

#include "base/core/buffer.h"
#include "base/core/text.h"
#include "learn/kind.h"

struct phrase phrase_of(const uint8_t *bytes, size_t size, bool starts_line)
{
    struct phrase phrase = {0};
    for (size_t i = 0; i < size && !phrase.is_cut_short; i++) {
        bool is_blank = bytes[i] == ' ' || bytes[i] == '\t' || bytes[i] == '\r' || bytes[i] == '\n';
        if (!is_blank && phrase.ends_blank)
            phrase.text[phrase.size++] = ' ';
        if (!is_blank)
            phrase.text[phrase.size++] = (char)bytes[i];
        phrase.ends_blank = is_blank && !(starts_line && phrase.size == 0);
        phrase.is_cut_short = phrase.size + 2 >= PHRASE_SIZE;
    }
    return phrase;
}

bool phrase_equal(const struct phrase *a, const struct phrase *b)
{
    return a->size == b->size && memcmp(a->text, b->text, a->size) == 0;
}

static bool is_letter(char c)
{
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

bool phrase_next_word(const struct phrase *phrase, size_t *at, struct phrase *word)
{
    *word = (struct phrase){0};
    while (*at < phrase->size && !is_letter(phrase->text[*at]))
        ++*at;
    while (*at < phrase->size && is_letter(phrase->text[*at]))
        word->text[word->size++] = phrase->text[(*at)++];
    return word->size > 0;
}

bool phrase_has_word(const struct phrase *phrase, const struct phrase *word)
{
    struct phrase found;
    for (size_t at = 0; phrase_next_word(phrase, &at, &found);)
        if (phrase_equal(&found, word))
            return true;
    return false;
}

struct overlap overlap_whole(const struct phrase *usual)
{
    return (struct overlap){usual->size, usual->size, true};
}

void overlap_narrow(struct overlap *overlap, const struct phrase *usual, const struct phrase *other)
{
    size_t start = 0, end = 0;
    while (start < overlap->start && start < other->size &&
           usual->text[start] == other->text[start])
        start++;
    while (end < overlap->end && start + end < other->size && start + end < usual->size &&
           usual->text[usual->size - 1 - end] == other->text[other->size - 1 - end])
        end++;
    /* The phrase that equals the usual one is all start, and says nothing about the end. */
    overlap->end = phrase_equal(usual, other) ? overlap->end : end;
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
static bool has_calendar_word(const struct phrase *phrase, struct overlap *around)
{
    static const char *const WORDS[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul",
                                        "aug", "sep", "oct", "nov", "dec", "am",  "pm"};
    struct phrase word;
    for (size_t at = 0; phrase_next_word(phrase, &at, &word);)
        for (size_t i = 0; i < COUNT_OF(WORDS); i++)
            if (strcasecmp(word.text, WORDS[i]) == 0) {
                *around = (struct overlap){.start = at - word.size, .end = phrase->size - at};
                return true;
            }
    return false;
}

void phrase_template(const struct phrase *usual, const struct overlap *overlap, bool then_blank,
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
