/* How the trend answers an effort: resting level, extreme and recovery. Poor rows are left out. */
#pragma once

#include "signal/trend.h"

/* One channel's response in a test. NaN is "no value". */
struct response {
    double rest;               /* over the resting phase */
    double extreme, extreme_s; /* furthest from rest, and when */
    double recovered;          /* at the end of recovery */
    int hidden_s; /* left out right beside the extreme, where it may have gone further */
};

/* The times of a test; those of the effort are NaN if it was not reached. */
struct test_times {
    const struct trend *trend;
    double rest_from_s, rest_to_s, effort_from_s, effort_to_s, to_s;
};

enum direction { DIRECTION_DOWN = -1, DIRECTION_EITHER, DIRECTION_UP };

/* The extreme is NaN where the signal was lost for long enough to hide it. */
struct response response_measure(const struct test_times *times, enum channel channel,
                                 enum direction direction);

/* NaN without a resting value. */
double percent_change(double value, double rest);

/* Whether SpO2 is under its rest, or fell, by more than a reading's flicker. */
bool spo2_is_below(double rest, double spo2);
bool response_dropped(struct response spo2);

/* From the end of the effort until SpO2 or the pulse is back at rest to stay; NaN for never. */
double response_recovery_s(const struct test_times *times, enum channel channel, double rest);
