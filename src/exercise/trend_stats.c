#include "exercise/trend_stats.h"

/* A desaturation is SpO2 this far below its mean of the two minutes before, for this long. */
enum { DESATURATION_POINTS = 3, DESATURATION_ROWS = 8, DEEP_POINTS = 4 };
enum { HOUR_ROWS = 3600 };

static void running_add(struct running_stats *running, double value)
{
    if (isnan(value))
        return;
    running->min = running->count ? fmin(running->min, value) : value;
    running->max = running->count ? fmax(running->max, value) : value;
    running->sum += value;
    running->count++;
}

static void follow_dip(struct trend_stats *stats, double time_s, double spo2, double baseline)
{
    struct desaturation *dip = &stats->dip;
    if (stats->rows_desaturated == 1) {
        *dip = (struct desaturation){time_s, time_s, baseline, spo2};
        stats->dip_is_deep = false;
    }
    dip->to_s = time_s + 1;
    dip->lowest = fmin(dip->lowest, spo2);
    bool is_deep = stats->rows_desaturated >= DESATURATION_ROWS &&
                   dip->baseline - dip->lowest > DEEP_POINTS - 1e-6;
    stats->desaturations += stats->rows_desaturated == DESATURATION_ROWS;
    stats->deep_desaturations += is_deep && !stats->dip_is_deep;
    stats->dip_is_deep = is_deep;
}

static void watch_desaturation(struct trend_stats *stats, double time_s, double spo2)
{
    double known = fmin((double)stats->recent_count, TREND_STATS_BASELINE_ROWS);
    bool low = known > 0 && stats->recent_sum / known - spo2 > DESATURATION_POINTS - 1e-6;
    stats->rows_desaturated = low ? stats->rows_desaturated + 1 : 0;
    if (low)
        follow_dip(stats, time_s, spo2, stats->recent_sum / known);
    /* The baseline waits out a dip, but follows a level that has come to stay. */
    if (low && stats->rows_desaturated < TREND_STATS_BASELINE_ROWS)
        return;
    double *oldest = &stats->recent_spo2[stats->recent_count++ % TREND_STATS_BASELINE_ROWS];
    stats->recent_sum += spo2 - *oldest;
    *oldest = spo2;
}

void trend_stats_add(struct trend_stats *stats, const struct trend_row *row)
{
    stats->rows++;
    stats->good_rows += row->status == STATUS_OK && !trend_row_is_poor(row);
    for (enum channel channel = CHANNEL_SPO2; channel < COUNT_OF(stats->channels); channel++)
        running_add(&stats->channels[channel], trend_row_trusted(row, channel));
    double spo2 = trend_row_trusted(row, CHANNEL_SPO2);
    if (isnan(spo2))
        return;
    stats->rows_below_90 += spo2 < 90;
    watch_desaturation(stats, row->time_s, spo2);
}

struct desaturations desaturations_of(const struct trend *trend)
{
    struct desaturations found = {0};
    struct trend_stats stats = {0};
    FOR_EACH (row, trend) {
        trend_stats_add(&stats, row);
        if (stats.desaturations > found.count)
            ARRAY_PUSH(&found, stats.dip);
        else if (found.count && stats.rows_desaturated > DESATURATION_ROWS)
            found.items[found.count - 1] = stats.dip;
    }
    return found;
}

static void add_running(struct results *results, struct running_stats running, const char *mean,
                        const char *min, const char *max)
{
    if (!running.count)
        return;
    results_add(results, mean, running.sum / (double)running.count, NULL);
    if (min) {
        results_add(results, min, running.min, NULL);
        results_add(results, max, running.max, NULL);
    }
}

struct results trend_stats_results(const struct trend_stats *stats)
{
    struct results results = {0};
    double rows = (double)stats->rows;
    results_add(&results, "duration", rows, NULL);
    results_add(&results, "good_signal", 100 * (double)stats->good_rows / fmax(rows, 1), NULL);
    add_running(&results, stats->channels[CHANNEL_SPO2], "spo2_mean", "spo2_min", "spo2_max");
    add_running(&results, stats->channels[CHANNEL_HR], "hr_mean", "hr_min", "hr_max");
    add_running(&results, stats->channels[CHANNEL_PI], "pi_mean", NULL, NULL);
    add_running(&results, stats->channels[CHANNEL_BREATHING], "breathing_rate", NULL, NULL);
    size_t spo2_rows = stats->channels[CHANNEL_SPO2].count;
    double hours = spo2_rows < LONG_RECORDING_ROWS ? NAN : (double)spo2_rows / HOUR_ROWS;
    if (spo2_rows) {
        results_add(&results, "desaturations", (double)stats->desaturations, NULL);
        results_add(&results, "odi3", (double)stats->desaturations / hours, NULL);
        results_add(&results, "odi4", (double)stats->deep_desaturations / hours, NULL);
        results_add(&results, "time_below_90", (double)stats->rows_below_90, NULL);
    }
    return results;
}

struct results results_between(const struct trend *trend, const struct beats *beats, double from_s,
                               double to_s)
{
    struct trend_stats stats = {0};
    TREND_FOR_ROWS (row, trend, from_s, nextafter(to_s, INFINITY))
        trend_stats_add(&stats, row);
    struct results results = trend_stats_results(&stats);
    results_add_variability(&results, variability_between(beats, from_s, to_s), NULL);
    return results;
}
