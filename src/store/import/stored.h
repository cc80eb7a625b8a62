/* Reads back the tables that the bench has stored, also after a spreadsheet has saved them. */
#pragma once

#include "store/import/feed.h"

/* Whether a table has all that a trend.csv has, and need not be worked out anew. */
bool stored_is_trend(const struct feed *feed);

/* Whether a table is an export of simulated data. */
bool stored_is_simulated(const struct feed *feed);

/* These read feed->path. `phases` gets the changes in the trend's own column, and may be NULL. */
bool stored_read_trend(const struct feed *feed, struct trend *trend, struct events *phases,
                       struct error *error);
bool stored_read_events(const struct feed *feed, struct events *events, struct error *error);
