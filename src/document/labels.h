/* Writes the texts inside a chart's panel where no curve and no other text crosses them. */
#pragma once

#include "document/axis.h"
#include "document/canvas.h"

/* Rings the panel's notes too. `moments` may be NULL. */
void labels_draw(struct canvas *canvas, const struct plot_frame *frame,
                 const struct chart_panel *panel, const struct chart_labels *moments);

/* A text's box on the page, by its middle. */
struct label_box {
    double x, y, width, height;
};

/* How many of the panel's points, pieces of line and levels touch the box. */
size_t labels_count_crossings(const struct plot_frame *frame, const struct chart_panel *panel,
                              struct label_box box);
