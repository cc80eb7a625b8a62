/* A few words in capitals that can be read from across a room. */
#pragma once

#include "ui/core/draw.h"

/* Centred and wrapped, as large as the area allows; plain text if it does not fit, or if it has
 * letters that are neither Latin nor Russian. */
void large_text_draw(struct area area, enum style style, const char *text);
