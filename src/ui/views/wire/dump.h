/* Draws the traffic on the line: time, hex, text and decoded values, coloured by their roles. */
#pragma once

#include "ui/core/draw.h"
#include "ui/views/wire/history.h"

/* How bytes are shown. Zeroed, the text is ASCII. */
struct dump_style {
    bool with_hex;
    const char *code_page;
    char letters[128][8]; /* of the bytes from 0x80 on, in UTF-8; empty for a dot */
};

/* From ASCII through the Russian code pages, and back. */
void wire_dump_next_code_page(struct dump_style *style);

/* The latest run is at the bottom, or `scroll_rows` below it. Returns the scroll that was used,
 * which is less at the start of the history. */
int wire_dump_draw(const struct wire_history *history, const struct added_channels *added,
                   const struct dump_style *style, int scroll_rows, struct area area);

void wire_dump_draw_legend(struct area line);
