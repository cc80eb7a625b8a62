/* Which column of a table holds what: by its usual names, or as the user says. */
#pragma once

#include "store/import/feed.h"
#include "table/table.h"

enum { COLUMNS_WATCHED = 64 };

struct columns {
    int at[COLUMN_COUNT];       /* TABLE_NO_COLUMN where there is none */
    bool guessed[COLUMN_COUNT]; /* from one word of a longer heading */
    bool ignored_numbers[COLUMNS_WATCHED];
};

/* A table without a header opens if the user numbers its columns, or if it has only one. */
struct table *columns_open(const struct feed *feed, struct error *error);
bool columns_find(const struct table *table, const struct feed *feed, struct columns *columns,
                  struct error *error);

/* Whether the file is beyond doubt a table with something to read in it. */
bool columns_are_found(const struct feed *feed);

/* Whether the table's column `at` is one of them. */
bool columns_read(const struct columns *columns, int at);
bool columns_have_any(const struct columns *columns, enum column first, enum column last);

/* Adds to a list for a message, unless that is long already. */
void columns_list_heading(struct buffer *list, const struct table *table, int column);

static inline bool columns_have(const struct columns *columns, enum column column)
{
    return columns->at[column] != TABLE_NO_COLUMN;
}
