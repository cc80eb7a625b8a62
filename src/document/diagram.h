/* A block diagram, a page wide: boxes on a grid, and straight arrows between them. */
#pragma once

#include "base/core/core.h"

enum { DIAGRAM_MOST_ARROWS = 6 };

struct diagram_box {
    int number;                        /* from 1 */
    int row, column, rows, columns;    /* the first row and column are 0 */
    const char *text;                  /* translated when it is shown; NULL frames other boxes */
    int leads_to[DIAGRAM_MOST_ARROWS]; /* boxes straight above, below or beside this one */
};

struct diagram {
    const struct diagram_box *boxes;
    size_t count;
    bool shows_numbers;
};

struct canvas;
double diagram_draw(struct canvas *canvas, const struct diagram *diagram, double width);
