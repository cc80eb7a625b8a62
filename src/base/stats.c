#include "base/stats.h"

struct summary stats_summary(const double *values, size_t count)
{
    struct summary summary = {.min = NAN, .max = NAN};
    double sum = 0, squares = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i]))
            continue;
        summary.count++;
        sum += values[i];
        summary.min = fmin(summary.min, values[i]);
        summary.max = fmax(summary.max, values[i]);
    }
    summary.mean = summary.count ? sum / (double)summary.count : NAN;
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            squares += (values[i] - summary.mean) * (values[i] - summary.mean);
    summary.sd = summary.count > 1 ? sqrt(squares / (double)(summary.count - 1)) : NAN;
    return summary;
}

int stats_compare(const void *a, const void *b)
{
    double left = *(const double *)a, right = *(const double *)b;
    return (left > right) - (left < right);
}

double stats_quantile(const double *values, size_t count, double fraction)
{
    AUTO_FREE double *sorted = memory_zeroed(count, sizeof *sorted);
    size_t known = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            sorted[known++] = values[i];
    double quantile = NAN;
    if (known) {
        qsort(sorted, known, sizeof *sorted, stats_compare);
        double rank = fraction * (double)(known - 1);
        double below = sorted[(size_t)rank], above = sorted[(size_t)ceil(rank)];
        quantile = below + (above - below) * (rank - floor(rank));
    }
    return quantile;
}

double stats_median(const double *values, size_t count)
{
    return stats_quantile(values, count, 0.5);
}

struct line_fit stats_fit_line(const double *x, const double *y, size_t count)
{
    double pairs = 0, mean_x = 0, mean_y = 0, xx = 0, xy = 0, yy = 0;
    for (size_t i = 0; i < count; i++) {
        if (isnan(x[i]) || isnan(y[i]))
            continue;
        double dx = x[i] - mean_x, dy = y[i] - mean_y;
        pairs++;
        mean_x += dx / pairs;
        mean_y += dy / pairs;
        xx += dx * (x[i] - mean_x);
        xy += dx * (y[i] - mean_y);
        yy += dy * (y[i] - mean_y);
    }
    double slope = xx > 0 ? xy / xx : NAN;
    return (struct line_fit){.intercept = mean_y - slope * mean_x,
                             .slope = slope,
                             .correlation = xx * yy > 0 ? xy / sqrt(xx * yy) : NAN};
}
