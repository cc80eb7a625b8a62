/* Draws the traffic on the line: time, hex, text and decoded values, coloured by their roles. */
#pragma once

#include "ui/core/draw.h"
#include "ui/views/wire/history.h"

/* The latest run is at the bottom, or `scroll_rows` below it. Returns the scroll that was used,
 * which is less at the start of the history. */
int wire_dump_draw(const struct wire_history *history, const struct added_channels *added,
                   bool with_hex, int scroll_rows, struct area area);

void wire_dump_draw_legend(struct area line);
