/* Builds one self-contained page that prints on A4. All text is escaped on its way in.
 *
 * A `tag` is the program's own markup, a name with any attributes: "p class='note'". The style
 * knows these classes:
 *   table     facts (name and value, no grid), figures (centred, but for the first column)
 *   tr        total
 *   td, th    left, number, fail, capital (begins with one)
 *   p         note (small), warning (boxed), centre, lead (stays with what follows)
 *   span, td  unbroken (stays on one line)
 *   section   page (starts a new sheet), together (never split), pair (two columns) */
#pragma once

#include "base/core/buffer.h"
#include "base/core/number.h"
#include "document/chart.h"

struct html;

/* `language` is "en", "ru" or "zh", and is borrowed. The title is the window's, not a heading. */
struct html *html_new(const char *language, const char *title);
void html_free(struct html *page);

/* Closes what is open, and replaces `path` whole or not at all. A failed chart shows here. */
bool html_save(struct html *page, const char *path, struct error *error);

/* A `tag` is borrowed until it is closed. */
void html_open(struct html *page, const char *tag);
void html_close(struct html *page);
void html_text(struct html *page, const char *format, ...) PRINTF_LIKE(2, 3);

/* An element with nothing but text in it. */
void html_element(struct html *page, const char *tag, const char *format, ...) PRINTF_LIKE(3, 4);

/* A table row of "td" or "th" cells; the texts end with NULL. */
void html_row(struct html *page, const char *cell_tag, ...) __attribute__((sentinel));

/* A row of a table of facts. An empty or NULL value leaves a line to fill in by hand. */
void html_fact(struct html *page, const char *name, const char *value);

/* Ruled lines to write on, which also take typing in a browser. */
void html_writing_room(struct html *page, int lines);

/* Draws the chart into the page. `caption` may be NULL. */
void html_chart(struct html *page, const struct chart *chart, const char *caption);

/* With the page's decimal mark; a dash for no value. */
struct number_text html_number(const struct html *page, double value, int decimals);
