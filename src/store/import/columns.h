/* Which column of a table holds what: by its usual names, or as the user says. */
#pragma once

#include "store/import/feed.h"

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

/* SpO2 and pulse come as a pair, so a missing one may stand under an unknown heading. Watches a
 * row for numbers in the columns that are not read. */
void columns_watch_ignored(struct columns *columns, const struct table *table);

void columns_note_doubts(const struct columns *columns, const struct table *table,
                         const struct feed *feed);

static inline bool columns_have(const struct columns *columns, enum column column)
{
    return columns->at[column] != TABLE_NO_COLUMN;
}
