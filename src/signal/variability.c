#include "signal/variability.h"

#include "signal/trend.h"

enum { FEWEST_INTERVALS = 5, BIN_MS = 50 };

/* Variability is defined on normal beats. An interval this far from the last normal one, and from
 * the one before it too, comes from a premature or a missed beat. */
static const double ODD_SHARE = 0.25;

/* Beyond these shares, what is left is a selection, and says little of the heart. */
static const double MOST_ODD = 0.2, LEAST_COVERED = 0.5;

/* Baevsky's index depends on the range, which grows with the window: his norms are for this one. */
static const double WINDOW_MS = 300e3, SHORTEST_WINDOW_MS = 240e3;

/* Times are stored rounded; an interval on a limit must fall on the same side either way. */
static const double ROUNDING_MS = 1e-6;

static bool is_near(double interval_ms, double other_ms)
{
    return fabs(interval_ms - other_ms) <= ODD_SHARE * other_ms;
}

static void add_to_window(struct histogram_window *window, double interval_ms)
{
    if (window->total_ms >= WINDOW_MS)
        return;
    window->total_ms += interval_ms;
    window->shortest_ms = window->count++ ? fmin(window->shortest_ms, interval_ms) : interval_ms;
    window->longest_ms = fmax(window->longest_ms, interval_ms);
    window->bins[(size_t)fmin((interval_ms + ROUNDING_MS) / BIN_MS, VARIABILITY_BINS - 1)]++;
}

/* Welford's running mean and sum of squared deviations. */
static void count_interval(struct variability_tally *tally, double interval_ms)
{
    double away = interval_ms - tally->mean_ms;
    tally->mean_ms += away / (double)++tally->count;
    tally->deviations += away * (interval_ms - tally->mean_ms);
    add_to_window(&tally->window, interval_ms);
    if (tally->last_counted) {
        double step = interval_ms - tally->last_normal_ms;
        tally->pairs++;
        tally->steps += step * step;
        tally->large_steps += fabs(step) > 50 + ROUNDING_MS;
    }
    tally->last_normal_ms = interval_ms;
    tally->last_counted = true;
}

void variability_add(struct variability_tally *tally, const struct beat *beat)
{
    bool good = !quality_is_poor(beat->quality);
    bool usable = good && tally->last_beat_good && beat->interval_s > 0;
    double interval_ms = usable ? 1000 * beat->interval_s : 0;
    bool repeats = usable && is_near(interval_ms, tally->last_ms);
    if (repeats && !tally->last_counted) /* that one began a new rate, and was not odd after all */
        count_interval(tally, tally->last_ms);
    if (repeats || (usable && is_near(interval_ms, tally->last_normal_ms)))
        count_interval(tally, interval_ms);
    else
        tally->last_counted = false;
    tally->last_ms = interval_ms;
    tally->last_beat_good = good;
    tally->beats++;
    tally->irregular_beats += beat->quality == QUALITY_IRREGULAR;
    tally->usable += usable;
}

/* Baevsky: AMo / (2 Mo MxDMn), with the mode Mo and the range MxDMn in seconds. */
static double stress_index(const struct histogram_window *window)
{
    size_t mode = 0;
    for (size_t bin = 1; bin < VARIABILITY_BINS; bin++)
        mode = window->bins[bin] > window->bins[mode] ? bin : mode;
    double mode_percent = 100.0 * (double)window->bins[mode] / (double)window->count;
    double mode_s = ((double)mode + 0.5) * BIN_MS / 1000;
    double range_s = (window->longest_ms - window->shortest_ms) / 1000;
    return range_s >= 0.001 && window->total_ms >= SHORTEST_WINDOW_MS
               ? mode_percent / (2 * mode_s * range_s)
               : NAN;
}

static const char *doubt_about(const struct variability_tally *tally, double span_s)
{
    double count = (double)tally->count;
    if ((double)tally->irregular_beats > MOST_ODD * (double)tally->beats ||
        (tally->usable >= FEWEST_INTERVALS && count < (1 - MOST_ODD) * (double)tally->usable))
        return N_("the rhythm is irregular");
    if (tally->count < FEWEST_INTERVALS)
        return N_("there are too few good beats");
    if (count * tally->mean_ms < LEAST_COVERED * 1000 * span_s)
        return N_("the signal is good for under half of the time");
    return NULL;
}

struct variability variability_of(const struct variability_tally *tally, double span_s)
{
    const char *doubt = doubt_about(tally, span_s);
    if (doubt) /* A device that gives no beats at all needs no excuse. */
        return (struct variability){tally->count, NAN, NAN, NAN, NAN, tally->beats ? doubt : NULL};
    return (struct variability){
        .intervals = tally->count,
        .sdnn_ms = sqrt(tally->deviations / (double)(tally->count - 1)),
        .rmssd_ms = sqrt(tally->steps / (double)tally->pairs),
        .pnn50_percent = 100.0 * (double)tally->large_steps / (double)tally->pairs,
        .stress_index = stress_index(&tally->window),
    };
}

struct variability variability_between(const struct beats *beats, double from_s, double to_s)
{
    struct variability_tally tally = {0};
    for (size_t i = trend_index(beats, from_s); i < beats->count && beats->items[i].time_s <= to_s;
         i++)
        variability_add(&tally, &beats->items[i]);
    return variability_of(&tally, to_s - from_s);
}
