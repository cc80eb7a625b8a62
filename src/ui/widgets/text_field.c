#include "ui/widgets/text_field.h"

enum { CONTROL_U = 0x15 };

bool text_field_take_key(struct text_field *field, int key)
{
    size_t length = strlen(field->text);
    if (key == CONTROL_U) {
        field->text[0] = '\0';
    } else if (key == PRESS_BACKSPACE) {
        while (length > 0 && (field->text[--length] & 0xC0) == 0x80)
            continue;
        field->text[length] = '\0';
    } else if (key >= ' ' && key < PRESS_LEFT) {
        AUTO_FREE struct buffer character = {0};
        text_add_character(&character, (uint32_t)key);
        text_copy(field->text + length, sizeof field->text - length, character.data);
    } else {
        return false;
    }
    return true;
}

void text_field_draw(const struct text_field *field, struct area line)
{
    const char *text = field->text;
    draw_text(&line, STYLE_KEY, "> ");
    while (*text && draw_width(text) >= line.width)
        text_next_character(&text);
    draw_text(&line, STYLE_BOLD, "%s", text);
    draw_text(&line, STYLE_SELECTED, " ");
}
