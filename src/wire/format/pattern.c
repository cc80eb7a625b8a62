#include "wire/format/pattern.h"

#include <ctype.h>

static bool parse_byte(const char *text, unsigned *byte)
{
    if (!isxdigit((unsigned char)text[0]) || !isxdigit((unsigned char)text[1]))
        return false;
    *byte = (unsigned)strtoul((char[]){text[0], text[1], '\0'}, NULL, 16);
    return true;
}

/* One of "a5", "??", "00..f7" and "1xxxxxxx". */
static bool add_choice(const char *text, struct byte_set *set)
{
    unsigned low = 0, high = 255, mask = 0, fixed = 0;
    size_t length = strlen(text);
    if (length == 8 && strspn(text, "01xX") == 8) {
        for (; *text; text++) {
            mask = mask << 1 | (*text == '0' || *text == '1');
            fixed = fixed << 1 | (*text == '1');
        }
    } else if (length == 2 && parse_byte(text, &low)) {
        high = low;
    } else if (!text_equal(text, "??") &&
               !(length == 6 && parse_byte(text, &low) && text_starts_with(text + 2, "..") &&
                 parse_byte(text + 4, &high) && low <= high)) {
        return false;
    }
    for (unsigned byte = low; byte <= high; byte++)
        set->bits[byte / 8] |= (uint8_t)(((byte & mask) == fixed) << byte % 8);
    return true;
}

static bool parse_item(const char *word, struct byte_set *set, unsigned long *times)
{
    char *copy = text_duplicate(word), *count = copy;
    char *choices = strsep(&count, "*");
    *times = count ? strtoul(count, NULL, 10) : 1;
    bool parsed = *times > 0 && (!count || !count[strspn(count, "0123456789")]);
    while (parsed && choices)
        parsed = add_choice(strsep(&choices, "|"), set);
    free(copy);
    return parsed;
}

static bool add_item(const char *word, struct pattern *pattern, struct error *error)
{
    if (text_equal(word, "...")) {
        if (pattern->stretches)
            return FAIL(error, _("'...' may stand only once in a pattern"));
        pattern->stretches = true;
        return true;
    }
    struct byte_set set = {{0}};
    unsigned long times;
    if (!parse_item(word, &set, &times))
        return FAIL(error, _("'%.40s' is no byte pattern; write a5, ??*3, 1xxxxxxx or 00..f7"),
                    word);
    if (times > FRAME_LIMIT - pattern->sets.count)
        return FAIL(error, _("a frame may have %d bytes at most"), FRAME_LIMIT);
    while (times--)
        ARRAY_PUSH(&pattern->sets, set);
    if (!pattern->stretches)
        pattern->head = pattern->sets.count;
    return true;
}

bool pattern_parse(const char *text, struct pattern *pattern, struct error *error)
{
    char *copy = text_duplicate(text), *rest = NULL;
    bool parsed = true;
    for (char *word = strtok_r(copy, " \t", &rest); parsed && word;
         word = strtok_r(NULL, " \t", &rest))
        parsed = add_item(word, pattern, error);
    free(copy);
    return parsed && (pattern->sets.count || pattern->stretches ||
                      FAIL(error, _("the pattern is empty; write one such as a5 ??*3")));
}

const struct byte_set *pattern_set(const struct pattern *pattern, size_t place, size_t size)
{
    if (place < pattern->head)
        return &pattern->sets.items[place];
    if (size - place > pattern->sets.count - pattern->head)
        return NULL;
    return &pattern->sets.items[pattern->sets.count - (size - place)];
}

double byte_set_fixed_bits(const struct byte_set *set)
{
    int members = 0;
    for (size_t i = 0; i < sizeof set->bits; i++)
        members += __builtin_popcount(set->bits[i]);
    return 8 - log2(members);
}

bool pattern_marks_start(const struct pattern *pattern)
{
    const struct byte_set *sets = pattern->sets.items;
    for (size_t place = 1; place < pattern->sets.count; place++)
        for (size_t i = 0; i < sizeof sets->bits; i++)
            if (sets[0].bits[i] & sets[place].bits[i])
                return false;
    return pattern->sets.count > 1 && !pattern->stretches;
}

void pattern_blank(const struct pattern *pattern, size_t size, struct frame_body *body)
{
    body->size = size;
    for (size_t place = 0; place < size; place++) {
        const struct byte_set *set = pattern_set(pattern, place, size);
        uint8_t lowest = 0;
        while (set && !byte_set_has(set, lowest))
            lowest++;
        body->bytes[place] = lowest;
    }
}
