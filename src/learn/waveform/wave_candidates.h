/* Puts the bits of a sample together into smooth numbers, by one rule: bits belong to the same
 * number if the curve is smoother with them all than with either part alone. */
#pragma once

#include "learn/data/field_layout.h"

enum { LONGEST_STEP = 8 };

struct sample_positions {
    int column; /* of the first sample's high byte */
    int step, repeat;
};

struct sample_position_list ARRAY_OF(struct sample_positions);

/* The runs, the densest first; then one entry of step 0, for a single sample anywhere. */
struct sample_position_list sample_positions_find(const struct frame_table *table);

struct wave_candidate {
    const struct frame_table *table;
    struct field_layout layout; /* of the first sample */
    int step, repeat;
    double smoothness;
};

struct wave_candidates ARRAY_OF(struct wave_candidate);

/* Appends the smoothest number that begins in each column of a sample. */
void wave_candidates_find(const struct frame_table *table, struct sample_positions positions,
                          struct wave_candidates *curves);
