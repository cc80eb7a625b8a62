/* Finds where a frame may hold samples: alone, or in an evenly spaced run. */
#pragma once

#include "learn/kind.h"

enum { LONGEST_STEP = 8 };

struct lane {
    int column; /* of the first sample's high byte */
    int step, repeat;
};

struct lanes ARRAY_OF(struct lane);

/* The runs, the densest first; then one lane of step 0, for a single sample anywhere. */
struct lanes lanes_find(const struct kind *kind);
