/* Pulse variability over a stretch of beats. Poor beats are left out. */
#pragma once

#include "signal/analyzer.h"

struct variability {
    size_t intervals;
    double sdnn_ms, rmssd_ms, pnn50_percent;
    double stress_index; /* over the first five minutes; NaN for a stretch under four */
    const char *doubt;   /* why the figures are all NaN, to be translated; else NULL */
};

enum { VARIABILITY_BINS = 64 };

/* Running sums, so that a day takes no more memory than a minute. Empty when zeroed. */
struct variability_tally {
    bool last_beat_good, last_counted;
    double last_ms, last_normal_ms; /* 0 if there is none */
    size_t beats, irregular_beats, usable, count, pairs, large_steps;
    double mean_ms, deviations, steps; /* two are sums of squares */
    struct histogram_window {
        size_t count, bins[VARIABILITY_BINS];
        double total_ms, shortest_ms, longest_ms;
    } window; /* the first five minutes of normal intervals */
};

void variability_add(struct variability_tally *tally, const struct beat *beat);

/* `span_s` is how long the stretch is, with its parts that gave no beats. */
struct variability variability_of(const struct variability_tally *tally, double span_s);

struct variability variability_between(const struct beats *beats, double from_s, double to_s);
