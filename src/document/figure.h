/* What a document can show as a picture. It draws on any cairo surface; lengths are in points. */
#pragma once

#include "document/chart.h"
#include "document/diagram.h"

/* One of the two is set. */
struct figure {
    struct chart *chart;
    const struct diagram *diagram;
};

/* Draws from the top left corner, and returns the height that it took. */
double figure_draw(struct canvas *canvas, const struct figure *figure);
double figure_width(const struct figure *figure);
double figure_height(const struct figure *figure);

enum figure_format { FIGURE_PNG, FIGURE_SVG, FIGURE_PDF };

/* Appends a whole file to `bytes`. It fails where no installed font has the letters. */
bool figure_render(const struct figure *figure, enum figure_format format, struct buffer *bytes,
                   struct error *error);
