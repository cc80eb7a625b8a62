/* A number in large digits. */
#pragma once

#include "ui/core/draw.h"

enum { DIGITS_DOTS_ACROSS = 11 }; /* three places, with gaps; a dot is one column or more */

/* Up to three digits or dashes, as large as the area allows; plain text in a small one. */
void digits_draw(struct area area, enum style style, const char *text);
