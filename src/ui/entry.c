#include "ui/entry.h"

#include <string.h>

#include "base/core/text.h"

enum { CONTROL_U = 0x15 };

bool entry_take_key(struct entry *entry, int key)
{
    size_t length = strlen(entry->text);
    if (key == CONTROL_U) {
        entry->text[0] = '\0';
    } else if (key == PRESS_BACKSPACE) {
        while (length > 0 && (entry->text[--length] & 0xC0) == 0x80)
            continue;
        entry->text[length] = '\0';
    } else if (key >= ' ' && key < PRESS_LEFT) {
        struct buffer character = {0};
        text_add_character(&character, (uint32_t)key);
        text_copy(entry->text + length, sizeof entry->text - length, character.data);
        buffer_free(&character);
    } else {
        return false;
    }
    return true;
}

void entry_draw(const struct entry *entry, struct area line)
{
    const char *text = entry->text;
    draw_text(&line, STYLE_KEY, "> ");
    while (*text && draw_width(text) >= line.width)
        text_next_character(&text);
    draw_text(&line, STYLE_BOLD, "%s", text);
    draw_text(&line, STYLE_SELECTED, " ");
}
