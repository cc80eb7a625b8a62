/* What the tables of metrology share: names, yes and no, readings, and where those came from. */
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

/* "74", or the two values of a flicker: "74-75" or "74/75". */
bool parse_shown(const char *text, double *low, double *high);

/* A display that flickers by one gives the half between. By two or more, it is refused. */
bool flicker_judge(double low, double high, double *taken);

/* As table_number(), of what an oximeter showed: from 0 to `most`, and perhaps a flicker. */
bool read_shown(struct table *table, int column, double most, double *value, struct error *error);

/* Hands over each remaining row, and adds a line to `notes` for what the table's reader skipped. */
typedef bool row_reader(void *context, struct error *error);
bool read_rows(struct table *table, const char *path, row_reader *read_row, void *context,
               struct buffer *notes, struct error *error);
