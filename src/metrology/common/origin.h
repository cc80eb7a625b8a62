/* Where a reading came from: the `source` column of the tables that guided runs write. */
#pragma once

#include "table/table.h"

enum origin { ORIGIN_TYPED, ORIGIN_PORT, ORIGIN_SIMULATED };

#define ORIGIN_COLUMN "source"

const char *origin_name(enum origin origin);

/* A run rewrites its file, so it goes on only in a table of just the `columns` that it saves. */
bool origin_check_resumable(const struct table *table, int columns, struct error *error);

/* Of the present row. Any other text, or no such column, means typed. */
enum origin origin_of_row(const struct table *table, int column);
