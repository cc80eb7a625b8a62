/* Finds the points that break the order of a calibration curve, where SpO2 falls as R rises. */
#pragma once

#include "base/core/core.h"

struct monotonic_point {
    double ratio, spo2;
    size_t readings; /* how many it stands for */
    bool in_order;
};

struct monotonic_points ARRAY_OF(struct monotonic_point);

/* Sorts by R, and marks as in order the chain that keeps the most readings; of two such chains,
 * the smoother. With `strictly`, no two of its points share an R. */
void monotonic_fit(struct monotonic_points *points, bool strictly);
