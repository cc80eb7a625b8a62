/* Statistics of a stretch of the trend: means, extremes, desaturations and time below 90 %.
 * Poor rows are left out. */
#pragma once

#include "exercise/quantity.h"
#include "signal/trend.h"

enum { STRETCH_BASELINE_ROWS = 120 };

struct tally {
    size_t count;
    double sum, min, max;
};

/* Takes a row a second, in fixed memory. Empty when zeroed. */
struct stretch {
    size_t rows, good_rows, rows_below_90, desaturations, rows_desaturated;
    struct tally channels[CHANNEL_BREATHING + 1];
    double recent_spo2[STRETCH_BASELINE_ROWS], recent_sum;
    size_t recent_count;
};

void stretch_add(struct stretch *stretch, const struct trend_row *row);

/* The caller frees `items`. */
struct results stretch_results(const struct stretch *stretch);

/* Both ends are included, and the variability of the beats is added. The caller frees `items`. */
struct results results_of_stretch(const struct trend *trend, const struct beats *beats,
                                  double from_s, double to_s);
