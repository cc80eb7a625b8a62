/* A line of text being typed. Empty when zeroed. */
#pragma once

#include "ui/core/terminal.h"

struct text_field {
    char text[1024];
};

/* False for a key that is not typing, such as Enter. Ctrl-U clears the line. */
bool text_field_take_key(struct text_field *field, int key);

/* With a cursor, and scrolled so that it shows. */
void text_field_draw(const struct text_field *field, struct area line);
