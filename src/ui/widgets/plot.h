/* Curves in braille dots, two across and four down a cell; in ASCII where there is no UTF-8. */
#pragma once

#include "ui/core/draw.h"

enum { PLOT_DOTS_ACROSS = 2, PLOT_DOTS_DOWN = 4 };

struct range {
    double low, high;
};

#define RANGE_EMPTY ((struct range){INFINITY, -INFINITY})

/* Widens the range to hold the value, unless that is NaN. */
void range_include(struct range *range, double value);

struct plot_cell {
    uint8_t dots, style;
};

struct plot {
    struct area area;
    struct range x, y;
    struct plot_cell *cells;
    bool joined;
    int last_x, last_y;
};

/* Nothing appears until plot_end(), which leaves empty cells as they were. */
struct plot plot_begin(struct area area, struct range x, struct range y);
void plot_end(struct plot *plot);

/* Joins the point to the one before; NaN breaks the curve. Values past the range hug its edge.
 * A cell takes the style of what was last drawn in it. */
void plot_add(struct plot *plot, double x, double y, enum style style);
void plot_break(struct plot *plot);

/* Dotted lines across and down; none if the value is out of range. */
void plot_level(struct plot *plot, double y, enum style style);
void plot_upright(struct plot *plot, double x, enum style style);

/* The cell of a value, counted from the area's corner. It may lie outside. */
int plot_column(const struct plot *plot, double x);
int plot_row(const struct plot *plot, double y);

/* Round values beside a plot: in an area of its height, and in a row of its width. */
void plot_label_y(const struct plot *plot, struct area area);
void plot_label_x(const struct plot *plot, struct area row);
