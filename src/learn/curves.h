/* Puts the bits of a lane together into smooth numbers, by one rule: bits belong to the same number
 * if the curve is smoother with them all than with either part alone. */
#pragma once

#include "learn/formula.h"
#include "learn/lanes.h"

struct smooth_curve {
    const struct kind *kind;
    struct formula formula; /* of the first sample */
    int step, repeat;
    double smoothness;
};

struct smooth_curves ARRAY_OF(struct smooth_curve);

/* Appends the smoothest number that begins in each column of the lane. */
void curves_find(const struct kind *kind, struct lane lane, struct smooth_curves *curves);
