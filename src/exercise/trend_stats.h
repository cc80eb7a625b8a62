/* Statistics of a stretch of the trend: means, extremes, desaturations and time below 90 %.
 * Poor rows are left out. */
#pragma once

#include "exercise/quantity.h"
#include "signal/trend.h"

enum { TREND_STATS_BASELINE_ROWS = 120 };
enum { LONG_RECORDING_ROWS = 1200 }; /* from which desaturations are given an hour, and listed */

struct running_stats {
    size_t count;
    double sum, min, max;
};

struct desaturation {
    double from_s, to_s, baseline, lowest;
};

struct desaturations ARRAY_OF(struct desaturation);

/* Takes a row a second, in fixed memory. Empty when zeroed. */
struct trend_stats {
    size_t rows, good_rows, rows_below_90, desaturations, deep_desaturations, rows_desaturated;
    struct desaturation dip; /* the latest run of low rows */
    bool dip_is_deep;
    struct running_stats channels[CHANNEL_BREATHING + 1];
    double recent_spo2[TREND_STATS_BASELINE_ROWS], recent_sum;
    size_t recent_count;
};

void trend_stats_add(struct trend_stats *stats, const struct trend_row *row);

/* The caller frees `items` of these. */
struct results trend_stats_results(const struct trend_stats *stats);
struct desaturations desaturations_of(const struct trend *trend);

/* Both ends are included, and the variability of the beats is added. The caller frees `items`. */
struct results results_between(const struct trend *trend, const struct beats *beats, double from_s,
                               double to_s);
