/* A table laid out for paper: which cell stands where, and sizes that keep it within the margins.
 * Fields, room to write and a page head are such tables too. Lengths are in points. */
#pragma once

#include "document/paragraph.h"

#define CELL_PADDING_X 3.5
#define CELL_PADDING_Y 1.5
#define TALLEST_WHOLE_ROW (PAGE_HEIGHT / 2) /* a taller one may break between its lines */
enum { CELL_SHADE = 0xf0f0f0 };

enum cell_border { BORDER_NONE, BORDER_BELOW, BORDER_AROUND };

struct grid_cell {
    size_t row, column, rows, columns;
    struct paragraph text;
    enum cell_border border;
    bool is_shaded;
    double width;        /* 0 leaves it to the text */
    double least_height; /* room for handwriting */
};

struct grid {
    struct grid_cells ARRAY_OF(struct grid_cell) cells; /* row by row, from the left */
    size_t rows, columns;
    size_t head_rows;     /* repeat on every page */
    bool is_form_fields;  /* text stands on the line instead of in the middle of its cell */
    double *lefts, *tops; /* the edges of columns and rows, the last edge included */
};

/* `block` is a table, fields, signatures, room to write or a page head. */
struct grid grid_of(const struct block *block, const struct page_style *page, PangoLayout *layout);
void grid_free(struct grid *grid);

double grid_cell_width(const struct grid *grid, const struct grid_cell *cell);
