/* A kind of frame as the search for slow values sees it: a few rows a second, and a column for
 * each slot, so that a round of slots looks like one long frame. */
#pragma once

#include "learn/framing.h"

struct row_range {
    size_t from, to; /* `to` is past the last */
};

struct digest {
    const struct kind *source;
    struct kind table;
    double interval_s;         /* between the source's frames or rounds */
    struct row_range *windows; /* for each reading, the rows that it may describe */
};

struct digests ARRAY_OF(struct digest);

struct digests digests_make(const struct framing *framing, const struct evidence *evidence);
void digests_free(struct digests *digests);

/* The rows in force at some time from `from_s` to `to_s`. */
struct row_range digest_rows_during(const struct digest *digest, double from_s, double to_s);

/* How long a row stays in force. */
double digest_row_span_s(const struct digest *digest, size_t row);
