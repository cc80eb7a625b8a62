/* What an oximeter showed as a simulator stepped through values of R. */
#pragma once

#include "metrology/common/cells.h"

enum { SWEEP_READING_LIMIT = 5000, SWEEP_SERIES_LIMIT = 100 };

/* Oximeters show whole percents, so two good ones may differ by as much. */
#define DISPLAY_STEP_PERCENT 1.0

/* Of SpO2: on the way up, R falls. */
enum pass { PASS_NONE, PASS_UP, PASS_DOWN };

struct sweep_reading {
    size_t series; /* an index into the names */
    enum pass direction;
    double ratio, spo2;
    enum origin origin;
    long line; /* of its file; 0 if it was taken in this run */
};

/* Empty when zeroed. A series is one unit of an oximeter, or one pair of passes. */
struct sweep {
    struct names names;
    struct sweep_readings ARRAY_OF(struct sweep_reading) readings;
    struct buffer notes; /* lines on what was skipped in its tables */
};

void sweep_free(struct sweep *sweep);

/* The index of a series, which is added if it is not among those from `first` on. */
size_t sweep_series(struct sweep *sweep, size_t first, const char *name);
bool sweep_has_origin(const struct sweep *sweep, enum origin origin);

/* Reads a table `r,spo2`, with `series` or `unit` where there are several. Without that
 * column the file is one series, under its name. With `has_passes` it needs a `direction`.
 * Units or passes may stand side by side instead, a column for each.
 * Its series are added to those that the sweep has, even if it calls them the same. */
bool sweep_load(struct sweep *sweep, const char *path, bool has_passes, struct error *error);

/* Starts again, from what a guided run has saved at `path` if that exists. */
bool sweep_resume(struct sweep *sweep, const char *path, bool has_passes, struct error *error);

/* Replaces `path` atomically. */
bool sweep_save(const struct sweep *sweep, const char *path, bool has_passes, struct error *error);
