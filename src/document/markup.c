#include "document/markup.h"

#include "base/core/charset.h"
#include "base/decimal_mark.h"

static uint32_t next_allowed(const char **text)
{
    uint32_t character = text_next_character(text);
    bool forbidden = (character < ' ' && character != '\n') || character == 0xFFFE ||
                     character == 0xFFFF || character == TEXT_INVALID;
    return forbidden ? '?' : character;
}

void markup_add_text(struct buffer *out, const char *text)
{
    static const char *const ENTITIES[] = {
        ['"'] = "&quot;", ['&'] = "&amp;", ['\''] = "&#39;", ['<'] = "&lt;", ['>'] = "&gt;"};
    AUTO_FREE char *decoded = charset_decode_names(text);
    for (text = decoded; *text;) {
        uint32_t character = next_allowed(&text);
        if (character <= '>' && ENTITIES[character])
            buffer_add_text(out, ENTITIES[character]);
        else
            text_add_character(out, character);
    }
}

void markup_add_cell_text(struct buffer *out, const char *text)
{
    while (*text) {
        /* Spreadsheets read "_x0041_" as "A", unless its own underscore is written that way. */
        if (text_starts_with(text, "_x") && strspn(text + 2, "0123456789ABCDEFabcdef") == 4 &&
            text[6] == '_')
            buffer_add_text(out, "_x005F");
        text_add_character(out, next_allowed(&text));
    }
}

struct number_text markup_number(double value, int decimals, const char *language)
{
    if (!isfinite(value))
        return (struct number_text){"–"};
    struct number_text number = number_fixed(value, decimals);
    decimal_mark_apply(number.text, language);
    return number;
}
