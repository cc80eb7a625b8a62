/* Which column of a table holds what: by its usual names, or as the user says. */
#pragma once

#include "store/import/column_names.h"
#include "store/import/preamble.h"

enum { COLUMNS_WATCHED = 64 };

struct columns {
    int at[COLUMN_COUNT];       /* TABLE_NO_COLUMN where there is none */
    bool guessed[COLUMN_COUNT]; /* from one word of a longer heading */
    bool ignored_numbers[COLUMNS_WATCHED];
    struct preamble preamble;
};

/* Clears `columns`, and reads its preamble. */
struct table *columns_open(const struct feed *feed, struct columns *columns, struct error *error);
bool columns_find(struct table *table, const struct feed *feed, struct columns *columns,
                  struct error *error);
void columns_take_pulse_for_wave(struct columns *columns);

/* Whether the user has named any, or their sheet. */
bool columns_are_named(const struct recording_options *options);

/* Whether the file is beyond doubt a table with something to read in it. Labelled or spaced values
 * may as well be a device's own lines. */
bool columns_are_found(const struct feed *feed);

/* What the table's column `at` holds; COLUMN_COUNT if it is not read. */
enum column columns_holding(const struct columns *columns, int at);

/* For a message: the headings, or else the columns' numbers and first values. */
struct buffer columns_list(struct table *table);

/* SpO2 and pulse come as a pair, so a missing one may stand under an unknown heading. Watches a
 * row for numbers in the columns that are not read. */
void columns_watch_ignored(struct columns *columns, const struct table *table);

void columns_note_doubts(const struct columns *columns, const struct table *table,
                         const struct feed *feed);

static inline bool columns_have(const struct columns *columns, enum column column)
{
    return columns->at[column] != TABLE_NO_COLUMN;
}
