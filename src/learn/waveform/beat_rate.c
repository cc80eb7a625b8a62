#include "learn/waveform/beat_rate.h"

#include "base/stats.h"

#define WORKING_RATE_HZ 50.0
#define WINDOW_S 5.0
#define SLOPE_S 0.08 /* slopes carry the beats, and hardly any of the breathing */
#define SHORTEST_BEAT_S 0.23
#define LONGEST_BEAT_S 2.05
#define LEAST_CORRELATION 0.5
#define DISPLAY_LAG_S 8
#define RATE_TOLERANCE 0.15

enum { MOST_LAGS = 256 };

static double correlation(const double *slopes, size_t count, size_t lag)
{
    double product = 0, early = 0, late = 0;
    for (size_t i = 0; i + lag < count; i++) {
        product += slopes[i] * slopes[i + lag];
        early += slopes[i] * slopes[i];
        late += slopes[i + lag] * slopes[i + lag];
    }
    return early * late > 0 ? product / sqrt(early * late) : 0;
}

/* The first peak that is nearly the highest: later ones are two or three beats. */
static double beat_rate_bpm(const double *slopes, size_t count, double rate_hz)
{
    size_t shortest = (size_t)fmax(2, SHORTEST_BEAT_S * rate_hz);
    size_t longest = (size_t)fmin(MOST_LAGS - 2, LONGEST_BEAT_S * rate_hz);
    double r[MOST_LAGS] = {0}, highest = 0, lowest = 1;
    for (size_t lag = 1; lag <= longest + 1; lag++) {
        r[lag] = correlation(slopes, count, lag);
        lowest = fmin(lowest, r[lag]);
        highest = lag >= shortest && lowest < 0 ? fmax(highest, r[lag]) : highest;
    }
    for (size_t lag = shortest; lag <= longest && highest >= LEAST_CORRELATION; lag++)
        if (r[lag] >= 0.7 * highest && r[lag] > r[lag - 1] && r[lag] >= r[lag + 1]) {
            double offset =
                (r[lag + 1] - r[lag - 1]) / (2 * (2 * r[lag] - r[lag - 1] - r[lag + 1]));
            return 60 * rate_hz / ((double)lag + offset);
        }
    return NAN;
}

static struct doubles block_means(const struct doubles *values, size_t block)
{
    struct doubles means = {0};
    for (size_t at = 0; at + block <= values->count; at += block)
        ARRAY_PUSH(&means,
                   block > 1 ? stats_summary(values->items + at, block).mean : values->items[at]);
    return means;
}

static void mark_flat_seconds(struct beat_rates *beat_rates, const struct doubles *spreads)
{
    double usual = stats_quantile(spreads->items, spreads->count, 0.6);
    for (size_t i = 0; i < spreads->count; i++) {
        beat_rates->items[i].is_flat = !(spreads->items[i] > 0.1 * usual);
        if (beat_rates->items[i].is_flat)
            beat_rates->items[i].rate_bpm = NAN;
    }
}

struct beat_rates beat_rates_measure(const struct doubles *values, const struct doubles *times_s,
                                     double rate_hz)
{
    size_t block = (size_t)fmax(1, round(rate_hz / WORKING_RATE_HZ));
    rate_hz /= (double)block;
    AUTO_FREE struct doubles means = block_means(values, block), slopes = {0}, spreads = {0};
    size_t span = (size_t)fmax(1, round(SLOPE_S * rate_hz));
    for (size_t i = 0; i + span < means.count; i++) {
        double slope = means.items[i + span] - means.items[i];
        ARRAY_PUSH(&slopes, isnan(slope) ? 0 : slope);
    }

    struct beat_rates beat_rates = {0};
    size_t second = (size_t)fmax(2, round(rate_hz)), window = (size_t)(WINDOW_S * rate_hz);
    for (size_t at = 0; at + second <= slopes.count && window <= slopes.count; at += second) {
        size_t middle = at + second / 2, from = middle > window / 2 ? middle - window / 2 : 0;
        from = from + window > slopes.count ? slopes.count - window : from;
        ARRAY_PUSH(&beat_rates, (struct beat_rate){.time_s = times_s->items[middle * block],
                                                   .rate_bpm = beat_rate_bpm(slopes.items + from,
                                                                             window, rate_hz)});
        ARRAY_PUSH(&spreads, stats_summary(means.items + at, second).sd);
    }
    if (spreads.count > 0)
        mark_flat_seconds(&beat_rates, &spreads);
    return beat_rates;
}

const struct beat_rate *beat_rate_at(const struct beat_rates *beat_rates, double time_s)
{
    size_t low = 0, high = beat_rates->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (beat_rates->items[middle].time_s < time_s - 0.55)
            low = middle + 1;
        else
            high = middle;
    }
    return low < beat_rates->count && beat_rates->items[low].time_s < time_s + 1
               ? &beat_rates->items[low]
               : NULL;
}

void beat_rates_mark_idle(struct beat_rates *beat_rates, double time_s)
{
    const struct beat_rate *second = beat_rate_at(beat_rates, time_s);
    if (!second || second->is_flat || !isnan(second->rate_bpm))
        return;
    for (ptrdiff_t way = -1; way <= 1; way += 2) {
        /* A window that is half noise may still show beats. */
        int margin = (int)(WINDOW_S / 2);
        for (ptrdiff_t i = second - beat_rates->items;
             i >= 0 && (size_t)i < beat_rates->count && margin >= 0; i += way) {
            margin -= !isnan(beat_rates->items[i].rate_bpm);
            beat_rates->items[i] = (struct beat_rate){beat_rates->items[i].time_s, NAN, true};
        }
    }
}

enum beat_agreement beat_rates_compare(const struct beat_rates *beat_rates, double time_s,
                                       double rate_bpm)
{
    const struct beat_rate *now = beat_rate_at(beat_rates, time_s);
    if (!now || isnan(now->rate_bpm) || isnan(rate_bpm))
        return BEATS_UNKNOWN;
    for (ptrdiff_t back = 0; back <= DISPLAY_LAG_S && back <= now - beat_rates->items; back++)
        if (fabs(now[-back].rate_bpm - rate_bpm) <= RATE_TOLERANCE * rate_bpm)
            return BEATS_AGREE;
    return BEATS_DISAGREE;
}
