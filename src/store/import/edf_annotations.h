/* What an EDF+ file's annotations say: the bench's own give back tests, marks and the state of the
 * device; any other becomes a mark. */
#pragma once

#include "store/import/feed.h"

struct status_span {
    double from_s, to_s;
    enum status status;
};

/* In order of time. The caller frees `items`. */
struct status_spans ARRAY_OF(struct status_span);

/* Adds to the feed's events and info. `handle` is EDFlib's. */
struct status_spans edf_annotations_read(struct feed *feed, int handle, int count);
