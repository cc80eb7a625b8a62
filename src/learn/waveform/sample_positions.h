/* Finds where a frame may hold samples: alone, or in an evenly spaced run. */
#pragma once

#include "learn/data/frame_table.h"

enum { LONGEST_STEP = 8 };

struct sample_positions {
    int column; /* of the first sample's high byte */
    int step, repeat;
};

struct sample_position_list ARRAY_OF(struct sample_positions);

/* The runs, the densest first; then one entry of step 0, for a single sample anywhere. */
struct sample_position_list sample_positions_find(const struct frame_table *table);
