/* Round values to mark on an axis, for documents and for the screen. */
#pragma once

#include "base/core/core.h"

enum tick_series {
    TICKS_DECIMAL,  /* 1, 2 and 5 times a power of ten */
    TICKS_QUARTERS, /* the same, and 2.5 */
    TICKS_CLOCK     /* seconds that a clock shows as round, from 10 s to 12 h */
};

/* The smallest step of the series that is not below `least`, or else its largest. */
double ticks_step(enum tick_series series, double least);

/* The decimals that reach a step's first figure. */
int ticks_decimals(double step);

struct ticks {
    double first, step; /* `first` counts in steps */
    int count;
};

/* The multiples of `step` from `low` to `high`, both included; at most a hundred. */
struct ticks ticks_within(double low, double high, double step);
double ticks_value(struct ticks ticks, int index);
