#include "base/core/charset.h"

#include <ctype.h>
#include <iconv.h>
#include <langinfo.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

#include "base/core/memory.h"
#include "base/core/text.h"

bool charset_is_single_byte(void)
{
    return MB_CUR_MAX == 1 && !text_equal(nl_langinfo(CODESET), "ANSI_X3.4-1968");
}

static bool is_utf8(const char *text, const char *end)
{
    while (text < end)
        if (text_next_character(&text) == TEXT_INVALID)
            return false;
    return true;
}

static void add_decoded(struct buffer *out, const char *bytes, const char *end)
{
    for (; bytes < end; bytes++) {
        wint_t character = btowc((unsigned char)*bytes);
        text_add_character(out, character == WEOF ? TEXT_INVALID : character);
    }
}

char *charset_decode(const char *text)
{
    const char *end = text + strlen(text);
    if (!charset_is_single_byte() || is_utf8(text, end))
        return text_duplicate(text);
    struct buffer decoded = {0};
    add_decoded(&decoded, text, end);
    return decoded.data;
}

/* Two letters of a name may pass for a character of UTF-8, as "Пё" does in Windows-1251, so each
 * word is judged as a whole. The quotation marks around it are no letters, and stay. */
char *charset_decode_names(const char *text)
{
    if (!*text || !charset_is_single_byte())
        return text_duplicate(text);
    struct buffer decoded = {0};
    while (*text) {
        const char *end = text + 1;
        while (*text & *end & 0x80)
            end++;
        for (bool is_name = !is_utf8(text, end); text < end;) {
            const char *start = text;
            if (text_next_character(&text) == TEXT_INVALID ||
                (is_name && isalpha((unsigned char)text[-1])))
                add_decoded(&decoded, start, text);
            else
                buffer_add(&decoded, start, (size_t)(text - start));
        }
    }
    return decoded.data;
}

struct stand_in charset_stand_in(uint32_t character)
{
    /* The program's own signs, which the C library may not know, or spells at length. */
    static const struct {
        wchar_t character;
        struct stand_in stand_in;
    } SIGNS[] = {{L'↑', {"^"}}, {L'↓', {"v"}}, {L'«', {"\""}}, {L'»', {"\""}}, {L'—', {"-"}}};
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if ((uint32_t)SIGNS[i].character == character)
            return SIGNS[i].stand_in;

    struct stand_in stand_in = {""};
    char *in = (char *)&character, *out = stand_in.text;
    size_t size = sizeof character, room = sizeof stand_in.text - 1;
    iconv_t converter = iconv_open("ASCII//TRANSLIT", "WCHAR_T");
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &size, &out, &room);
        iconv_close(converter);
    }
    return *stand_in.text >= ' ' && *stand_in.text <= '~' ? stand_in : (struct stand_in){"?"};
}

char *charset_encode(const char *text)
{
    if (!*text || !charset_is_single_byte())
        return text_duplicate(text);
    struct buffer encoded = {0};
    while (*text) {
        uint32_t character = text_next_character(&text);
        if (wctob(character) != EOF)
            buffer_add_byte(&encoded, wctob(character));
        else
            buffer_add_text(&encoded, charset_stand_in(character).text);
    }
    return encoded.data;
}

char *charset_printable(const char *text, const char *allowed)
{
    char *decoded = charset_decode_names(text);
    text_make_printable(decoded, allowed);
    return decoded;
}
