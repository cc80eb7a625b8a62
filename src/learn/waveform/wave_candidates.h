/* Puts the bits of a sample together into smooth numbers, by one rule: bits belong to the same
 * number if the curve is smoother with them all than with either part alone. */
#pragma once

#include "learn/data/field_layout.h"
#include "learn/waveform/sample_positions.h"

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
