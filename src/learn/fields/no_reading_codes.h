/* Finds how the device says that it has no reading: by codes in place of the values, by a flag,
 * or by sending another packet. */
#pragma once

#include "learn/fields/field_candidate.h"

enum { MOST_CODES = 6, MOST_FLAGS = 3 };

struct no_reading_codes {
    double codes[MOST_CODES]; /* as they stand on the wire */
    size_t count;
};

/* True where the slice equals `value`. With no width, the packet itself is the flag. */
struct no_reading_flag {
    const struct slow_table *slow;
    struct slice slice;
    unsigned value;
};

struct no_reading {
    struct no_reading_codes none[TYPED_END];
    struct no_reading_flag flags[MOST_FLAGS];
    size_t flag_count;
    bool was_seen; /* the log has a time without a reading */
};

struct no_reading no_reading_find(const struct slow_tables *slow_tables,
                                  const struct field_candidate *fields,
                                  const struct beat_rates *beat_rates,
                                  const struct learn_input *input);
