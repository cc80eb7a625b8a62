#include "base/core/text.h"

#include <ctype.h>
#include <string.h>

#include "base/core/memory.h"

char *text_duplicate(const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(memory_zeroed(size, 1), text, size);
}

char *text_format(const char *format, ...)
{
    struct buffer text = {0};
    BUFFER_PRINTF_REST(&text, format);
    return text.data ? text.data : text_duplicate("");
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

void text_copy(char *target, size_t size, const char *text)
{
    size_t length = strnlen(text, size - 1);
    while (length > 0 && continues_character(text[length]))
        length--;
    memmove(target, text, length);
    target[length] = '\0';
}

bool text_equal(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

bool text_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

bool text_ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), end_length = strlen(end);
    return length >= end_length && strcmp(text + length - end_length, end) == 0;
}

/* NOLINTNEXTLINE(misc-no-recursion) */
bool text_is_within_typos(const char *a, const char *b, int typos)
{
    for (; *a && *a == *b; a++)
        b++;
    if (!*a && !*b)
        return true;
    return typos > 0 && ((*a && text_is_within_typos(a + 1, b, typos - 1)) ||
                         (*b && text_is_within_typos(a, b + 1, typos - 1)) ||
                         (*a && *b && text_is_within_typos(a + 1, b + 1, typos - 1)));
}

char *text_trim(char *text)
{
    static const char SPACES[] = " \t\r\n";
    text += strspn(text, SPACES);
    size_t length = strlen(text);
    while (length > 0 && strchr(SPACES, text[length - 1]))
        text[--length] = '\0';
    return text;
}

uint32_t text_next_character(const char **text)
{
    static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    uint32_t lead = (unsigned char)*(*text)++;
    if (lead < 0x80)
        return lead;
    if (lead < 0xC2 || lead > 0xF4)
        return TEXT_INVALID;
    int following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    uint32_t character = lead & (0x3FU >> following);
    for (int i = 0; i < following; i++) {
        if (!continues_character((*text)[i]))
            return TEXT_INVALID;
        character = character << 6 | ((unsigned char)(*text)[i] & 0x3FU);
    }
    bool surrogate = character >= 0xD800 && character <= 0xDFFF;
    if (character < SMALLEST[following] || character > 0x10FFFF || surrogate)
        return TEXT_INVALID;
    *text += following;
    return character;
}

void text_add_character(struct buffer *out, uint32_t character)
{
    static const uint32_t LEAD[] = {0, 0xC0, 0xE0, 0xF0};
    int following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    buffer_add_byte(out, (int)(LEAD[following] | character >> (6 * following)));
    while (following-- > 0)
        buffer_add_byte(out, (int)(0x80 | (character >> (6 * following) & 0x3F)));
}

void text_make_printable(char *text, const char *allowed)
{
    char *out = text;
    for (const char *next = text; *next;) {
        const char *start = next;
        uint32_t character = text_next_character(&next);
        bool control = character < 0x20 || (character >= 0x7F && character < 0xA0);
        if (character == TEXT_INVALID || (control && !strchr(allowed, (int)character)))
            *out++ = '?';
        else
            while (start < next)
                *out++ = *start++;
    }
    *out = '\0';
}

static const char HEX_DIGITS[] = "0123456789abcdef";

void text_add_hex(struct buffer *out, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        char hex[] = {' ', HEX_DIGITS[bytes[i] >> 4], HEX_DIGITS[bytes[i] & 15]};
        buffer_add(out, i ? hex : hex + 1, i ? 3 : 2);
    }
}

static int hex_value(char digit)
{
    unsigned decimal = (unsigned)digit - '0', letter = ((unsigned)digit | 0x20) - 'a';
    return decimal < 10 ? (int)decimal : letter < 6 ? (int)letter + 10 : -1;
}

/* Through a block, since a wire log is megabytes of this. */
bool text_parse_hex(const char *text, struct buffer *bytes)
{
    uint8_t block[256];
    size_t size = 0;
    for (;; text += 2) {
        while (*text == ' ' || *text == '\t' || *text == ',')
            text++;
        const char *digits = text[0] == '0' && (text[1] | 0x20) == 'x' ? text + 2 : text;
        int high = hex_value(digits[0]), low = high < 0 ? -1 : hex_value(digits[1]);
        if (low < 0 || size == sizeof block) {
            buffer_add(bytes, block, size);
            size = 0;
        }
        if (low < 0)
            return !*text;
        block[size++] = (uint8_t)(high << 4 | low);
        text = digits;
    }
}

bool text_is_ascii(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return !*text;
}

struct names text_split_list(const char *list)
{
    struct names names = {0};
    AUTO_FREE char *copy = text_duplicate(list ? list : "");
    for (char *rest = copy; rest;) {
        const char *name = text_trim(strsep(&rest, ","));
        if (*name)
            ARRAY_PUSH(&names, text_duplicate(name));
    }
    return names;
}
