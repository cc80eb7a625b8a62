/* Statistics of arrays. NaNs are left out; too few values give NaN. */
#pragma once

#include "base/core/core.h"

struct summary {
    size_t count;
    double mean, sd, min, max; /* sd with n - 1 */
};

struct summary stats_summary(const double *values, size_t count);

/* Of two doubles, for qsort(). */
int stats_compare(const void *a, const void *b);

/* Interpolated; `fraction` is 0 to 1. The values are not reordered. */
double stats_quantile(const double *values, size_t count, double fraction);
double stats_median(const double *values, size_t count);

struct line_fit {
    double intercept, slope, correlation;
};

/* Least squares, y on x. */
struct line_fit stats_fit_line(const double *x, const double *y, size_t count);
