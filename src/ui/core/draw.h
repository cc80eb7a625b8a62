/* Text and boxes within an area of the screen. Nothing is ever drawn outside its area, so any
 * window size is safe, and no text reaches the terminal as a control code. */
#pragma once

#include "ui/core/area.h"
#include "ui/core/style.h"

int draw_width(const char *text);

/* Writes on the first row of `line`, and takes what it has used off it: calls follow each other.
 * Text that does not fit ends with an ellipsis. */
void draw_text(struct area *line, enum style style, const char *format, ...) PRINTF_LIKE(3, 4);
void draw_right(struct area *line, enum style style, const char *format, ...) PRINTF_LIKE(3, 4);

/* In the middle of the area, wrapped. */
void draw_centred(struct area area, enum style style, const char *text);

/* Wraps at spaces and newlines, and takes the rows that it has used off `area`. */
void draw_paragraph(struct area *area, enum style style, const char *text);
int draw_paragraph_height(int width, const char *text);

/* `cell` is one column, such as " " or a glyph. */
void draw_fill(struct area area, enum style style, const char *cell);

/* Clears the area, frames it and returns the inside. The note, on the right, may be NULL. */
struct area draw_box(struct area area, enum style title_style, const char *title, const char *note);

/* The same, less a column on either side. */
struct area draw_padded_box(struct area area, enum style title_style, const char *title,
                            const char *note);
