/* Text as documents show it: escaped for HTML and SVG, with the decimal mark of its language. */
#pragma once

#include "base/core/core.h"

/* Safe in an element and in a quoted attribute. What XML cannot hold becomes '?'. */
void markup_add_text(struct buffer *out, const char *text);

/* The same for libxlsxwriter, which escapes the markup itself. */
void markup_add_cell_text(struct buffer *out, const char *text);

/* number_fixed() with the decimal mark of `language`; a dash for no value. */
struct number_text markup_number(double value, int decimals, const char *language);
