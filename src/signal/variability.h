/* Pulse variability over a stretch of beats. Poor beats are left out. */
#pragma once

#include "signal/analyzer.h"

/* NaN where there are too few intervals. */
struct variability {
    size_t intervals;
    double sdnn_ms, rmssd_ms, pnn50_percent, stress_index;
};

enum { VARIABILITY_BINS = 64 };

/* Running sums, so that a day takes no more memory than a minute. Empty when zeroed. */
struct variability_tally {
    bool last_beat_good, last_counted;
    double last_ms, last_normal_ms; /* 0 if there is none */
    size_t count, pairs, large_steps;
    double mean_ms, deviations, steps, shortest_ms, longest_ms; /* two are sums of squares */
    size_t bins[VARIABILITY_BINS];
};

void variability_add(struct variability_tally *tally, const struct beat *beat);
struct variability variability_of(const struct variability_tally *tally);

struct variability variability_between(const struct beats *beats, double from_s, double to_s);
