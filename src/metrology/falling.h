/* Finds the points that break the order of a calibration curve, where SpO2 falls as R rises. */
#pragma once

#include <stdbool.h>

#include "base/core/memory.h"

struct falling_point {
    double ratio, spo2;
    size_t readings; /* how many it stands for */
    bool in_order;
};

struct falling_points ARRAY_OF(struct falling_point);

/* Sorts by R, and marks as in order the chain that keeps the most readings; of two such chains,
 * the smoother. With `strictly`, no two of its points share an R. */
void falling_mark(struct falling_points *points, bool strictly);
