/* Words in the cells of metrology's tables: names, yes and no, and where a reading came from. */
#pragma once

#include "table/table.h"

/* The `source` column of the tables that guided runs write. */
enum origin { ORIGIN_TYPED, ORIGIN_PORT, ORIGIN_SIMULATED };

#define ORIGIN_COLUMN "source"

const char *origin_name(enum origin origin);

/* A run rewrites its file, so it goes on only in a table of just the `columns` that it saves. */
bool origin_check_resumable(const struct table *table, int columns, struct error *error);

/* Of the present row. Any other text, or no such column, means typed. */
enum origin origin_of_row(const struct table *table, int column);

/* Whether `text` is one of "hr|pulse|чсс", whatever its case, spaces and unit. */
bool name_is_among(const char *text, const char *names);

bool parse_yes_or_no(const char *text, bool *yes, struct error *error);
