/* Finds how the device says that it has no reading: by a flag, or by sending another packet. */
#pragma once

#include "learn/fields/field_candidate.h"

enum { MOST_FLAGS = 3 };

/* True where the slice equals `value`. With no width, the packet itself is the flag. */
struct no_reading_flag {
    const struct slow_table *slow;
    struct slice slice;
    unsigned value;
};

struct no_reading {
    struct no_reading_flag flags[MOST_FLAGS];
    size_t flag_count;
    bool is_needed; /* without the flags, values would be shown with the finger out */
    bool was_seen;  /* the log has a time without a reading */
};

/* `fields` go by channel, and at least one is found. */
struct no_reading no_reading_find(const struct slow_tables *slow_tables,
                                  const struct field_choice *fields,
                                  const struct beat_rates *beat_rates,
                                  const struct learn_input *input);
