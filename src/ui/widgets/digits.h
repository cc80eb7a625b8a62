/* Numbers on the screen: large digits, and a countdown. */
#pragma once

#include "ui/core/draw.h"

enum { DIGITS_DOTS_ACROSS = 11 }; /* three places, with gaps; a dot is one column or more */

/* Dashes for NaN. */
struct number_text digits_text(double value, int decimals);

/* A whole number of up to three digits, as large as the area allows; plain text in a small one. */
void digits_draw(struct area area, enum style style, double value);

/* The time left, and a bar that fills. */
void digits_draw_countdown(struct area line, double left_s, double total_s);
