/* Splits one row of CSV into trimmed cells. */
#pragma once

#include "base/core/core.h"

/* Empty when zeroed. */
struct cells {
    struct cell_texts ARRAY_OF(char *) texts;
    size_t filled; /* the cells up to the last that is not empty */
    size_t size;   /* the bytes of the row, with its line end */
    long lines;    /* more than 1 where a quoted cell holds line ends */
    char *storage;
    size_t capacity;
};

enum cells_outcome { CELLS_SPLIT, CELLS_QUOTE_OPEN, CELLS_QUOTE_MISPLACED, CELLS_NOT_TEXT };

/* Takes the first row of `text`, whose `size` bytes end with LF. */
enum cells_outcome cells_split(struct cells *cells, const char *text, size_t size, char delimiter);

/* Whether some are units, and none is a number or a time. */
bool cells_are_units(const struct cells *cells);

void cells_free(struct cells *cells);
