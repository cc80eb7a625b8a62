/* A table's headings, with the units that stand beside or under them. */
#pragma once

#include "table/dialect.h"

#define TERMINAL_TIME_HEADING "terminal time"

struct header {
    struct names texts; /* one for each cell, also for empty ones at the end */
    struct headings headings;
    size_t width; /* up to the last that is not empty */
};

/* From `cells`, the row at which dialect_find() has left the file, and steps past that and past a
 * row of units. Where the file has no header, the columns are headed "1", "2" and so on. */
void header_read(struct header *header, struct text_file *file, const struct dialect *dialect,
                 struct cells *cells);
void header_free(struct header *header);

/* The column keeps its unit, unless the new heading has one. */
void header_rename(struct header *header, size_t column, const char *text);

/* As table_find(). `twin` is a second column that fits as well. */
int header_find(const struct header *header, const char *names, int *twin);
