#include "exercise/stretch.h"

/* A desaturation is SpO2 this far below its mean of the two minutes before, for this long. */
enum { DESATURATION_POINTS = 3, DESATURATION_ROWS = 8 };

static void tally_add(struct tally *tally, double value)
{
    if (isnan(value))
        return;
    tally->min = tally->count ? fmin(tally->min, value) : value;
    tally->max = tally->count ? fmax(tally->max, value) : value;
    tally->sum += value;
    tally->count++;
}

static void watch_desaturation(struct stretch *stretch, double spo2)
{
    double known = fmin((double)stretch->recent_count, STRETCH_BASELINE_ROWS);
    bool low = known > 0 && stretch->recent_sum / known - spo2 > DESATURATION_POINTS - 1e-6;
    stretch->rows_desaturated = low ? stretch->rows_desaturated + 1 : 0;
    stretch->desaturations += stretch->rows_desaturated == DESATURATION_ROWS;
    /* The baseline waits out a dip, but follows a level that has come to stay. */
    if (low && stretch->rows_desaturated < STRETCH_BASELINE_ROWS)
        return;
    double *oldest = &stretch->recent_spo2[stretch->recent_count++ % STRETCH_BASELINE_ROWS];
    stretch->recent_sum += spo2 - *oldest;
    *oldest = spo2;
}

void stretch_add(struct stretch *stretch, const struct trend_row *row)
{
    stretch->rows++;
    stretch->good_rows += row->status == STATUS_OK && !trend_row_is_poor(row);
    for (enum channel channel = CHANNEL_SPO2; channel < COUNT_OF(stretch->channels); channel++)
        tally_add(&stretch->channels[channel], trend_row_trusted(row, channel));
    double spo2 = trend_row_trusted(row, CHANNEL_SPO2);
    if (isnan(spo2))
        return;
    stretch->rows_below_90 += spo2 < 90;
    watch_desaturation(stretch, spo2);
}

static void add_tally(struct results *results, struct tally tally, const char *mean,
                      const char *min, const char *max)
{
    if (!tally.count)
        return;
    results_add(results, mean, tally.sum / (double)tally.count, NULL);
    if (min) {
        results_add(results, min, tally.min, NULL);
        results_add(results, max, tally.max, NULL);
    }
}

struct results stretch_results(const struct stretch *stretch)
{
    struct results results = {0};
    double rows = (double)stretch->rows;
    results_add(&results, "duration", rows, NULL);
    results_add(&results, "good_signal", 100 * (double)stretch->good_rows / fmax(rows, 1), NULL);
    add_tally(&results, stretch->channels[CHANNEL_SPO2], "spo2_mean", "spo2_min", "spo2_max");
    add_tally(&results, stretch->channels[CHANNEL_HR], "hr_mean", "hr_min", "hr_max");
    add_tally(&results, stretch->channels[CHANNEL_PI], "pi_mean", NULL, NULL);
    add_tally(&results, stretch->channels[CHANNEL_BREATHING], "breathing_rate", NULL, NULL);
    if (stretch->channels[CHANNEL_SPO2].count) {
        results_add(&results, "desaturations", (double)stretch->desaturations, NULL);
        results_add(&results, "time_below_90", (double)stretch->rows_below_90, NULL);
    }
    return results;
}

struct results results_of_stretch(const struct trend *trend, const struct beats *beats,
                                  double from_s, double to_s)
{
    struct stretch stretch = {0};
    TREND_FOR_ROWS (row, trend, from_s, nextafter(to_s, INFINITY))
        stretch_add(&stretch, row);
    struct results results = stretch_results(&stretch);
    results_add_variability(&results, variability_between(beats, from_s, to_s), NULL);
    return results;
}
