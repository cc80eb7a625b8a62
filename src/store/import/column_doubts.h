/* Columns under unusual headings: they are guessed or ignored, and the user is told which. */
#pragma once

#include "store/import/columns.h"

/* Only those without which the table would be useless, or half read. */
void columns_guess_missing(const struct table *table, const struct feed *feed,
                           struct columns *columns);

/* SpO2 and pulse come as a pair, so a missing one may stand under an unknown heading. Watches a
 * row for numbers in the columns that are not read. */
void columns_watch_ignored(struct columns *columns, const struct table *table);

void columns_note_doubts(const struct columns *columns, const struct table *table,
                         const struct feed *feed);
