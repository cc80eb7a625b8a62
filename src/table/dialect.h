/* Finds, from the top of a table, where its header is and how its cells are written. */
#pragma once

#include "table/cell_number.h"
#include "table/text_file.h"

enum { DIALECT_TITLE_LIMIT = 200 }; /* lines above the header */

struct dialect {
    char delimiter;
    struct decimal_marks marks;
};

/* The header is the row that has the most of `names`. Leaves the file at it; without names, at the
 * first number. */
bool dialect_find(struct text_file *file, const char *names, struct dialect *dialect,
                  struct error *error);
