/* A frame table as the search for slow values sees it: a few rows a second, and a column for
 * each slot, so that a round of slots looks like one long frame. */
#pragma once

#include "learn/framing/framing.h"

struct row_span {
    size_t from, to; /* `to` is past the last */
};

struct slow_table {
    const struct frame_table *source;
    struct frame_table table;
    double interval_s;        /* between the source's frames or rounds */
    bool is_loose;            /* its values need only be near the readings */
    double before_s, after_s; /* a reading may describe the rows from so long before to after it */
    struct row_span *windows; /* those rows, for each reading */
};

struct slow_tables ARRAY_OF(struct slow_table);

struct slow_tables slow_tables_make(const struct framing *framing);
void slow_tables_free(struct slow_tables *slow_tables);

/* The rows in force at some time from `from_s` to `to_s`. */
struct row_span slow_rows_during(const struct slow_table *slow, double from_s, double to_s);

/* How long a row stays in force. */
double slow_row_span_s(const struct slow_table *slow, size_t row);
