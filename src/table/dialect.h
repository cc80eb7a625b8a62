/* Finds, from the top of a table, where its header is and how its cells are written. */
#pragma once

#include "table/cell_number.h"
#include "table/cells.h"
#include "table/text_file.h"

enum { DIALECT_TITLE_LIMIT = 200 }; /* lines above the header */

struct dialect {
    char delimiter; /* a space stands for any number of them */
    struct decimal_marks marks;
    bool has_terminal_time; /* it is the first cell */
    struct names labels;    /* of a log whose values each have one */
    bool has_header;
    size_t score; /* how well the header fits */
};

/* The header is the row that has the most of `names`. Without names it is the row above the first
 * numbers, if that is as wide. Leaves the file at it, or else at the first row. */
bool dialect_find(struct text_file *file, const char *names, struct dialect *dialect,
                  struct error *error);
void dialect_free(struct dialect *dialect);

/* Whether a line is nothing but cells between delimiters. */
static inline bool dialect_is_plain(const struct dialect *dialect)
{
    return dialect->delimiter != ' ' && !dialect->has_terminal_time && !dialect->labels.count;
}

/* Takes the row at file->text.data[at], which is before the end. */
enum cells_outcome dialect_split(const struct dialect *dialect, const struct text_file *file,
                                 size_t at, struct cells *cells);
