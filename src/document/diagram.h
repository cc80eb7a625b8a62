/* A block diagram, a page wide, on a grid where boxes take the odd rows and columns, counted from
 * 1, and arrows the even ones. */
#pragma once

#include "base/core/core.h"

enum diagram_shape { DIAGRAM_BOX, DIAGRAM_EAST, DIAGRAM_SOUTH, DIAGRAM_WEST, DIAGRAM_NORTH };

struct diagram_part {
    int row, column, rows, columns;
    enum diagram_shape shape;
    const char *text; /* translated when it is shown; NULL for an arrow */
};

struct diagram {
    const struct diagram_part *parts;
    size_t count;
};

struct canvas;
double diagram_draw(struct canvas *canvas, const struct diagram *diagram, double width);
