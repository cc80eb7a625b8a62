#include "signal/rate_filter.h"

#include "signal/beats/arithmetic.h"

/* 8 s, with a point every four ticks. The bins run from 26 to 260 a minute. */
enum { STEP_TICKS = 4, POINTS = 100, FEWEST_POINTS = 36 };
enum { LOWEST_BIN = 9, HIGHEST_BIN = RATE_FILTER_BINS - 3 };

static const double BIN_RATE = 60.0 * WAVE_RATE_HZ / STEP_TICKS / RATE_FILTER_SPECTRUM_SIZE;

static const double SLOPE_MEMORY = 0.15, JOLT_SIZES = 3;
static const double HARMONIC_WEIGHT = 0.6, MOST_HARMONIC = 2;
static const double HIDDEN_SHARE = 0.02; /* a pulse may be there, and not show in one spectrum */
static const double JUMP_CHANCE = 1e-14, JUMP_RATE = 40, ANCHOR_BINS = 3;
static const double FIRST_PROMINENCE = 0.1, PROMINENCE_GAIN = 0.4, LEAST_PROMINENCE = 0.045;
static const double SURE_CHANCE = 0.85, FAIR_CHANCE = 0.5, SLIGHT_CHANCE = 0.05;
static const double NEAR_RATE = 8, NEAR_SHARE = 0.03, AGREEING_SHARE = 0.3, REGULAR = 0.87;
static const double SUDDEN_RATE = 20, GRADUAL_RATE = 3; /* the second by the root of seconds */

/* The slope, since motion is mostly slower than the pulse. A jolt is cut down to the rest. */
static size_t read_slopes(const struct wave *wave, double *slopes)
{
    int64_t from = wave_ago(wave, POINTS * STEP_TICKS, wave->start + STEP_TICKS);
    size_t count = 0;
    double size = 0, slope = 0;
    for (int64_t tick = from + STEP_TICKS - 1; tick < wave->end; tick += STEP_TICKS) {
        slope = SLOPE_MEMORY * slope + wave_at(wave, tick)->smooth +
                wave_at(wave, tick - 2)->smooth - wave_at(wave, tick - 4)->smooth -
                wave_at(wave, tick - 6)->smooth;
        slopes[count++] = slope;
        size += fabs(slope);
    }
    /* To a common scale, which the transform's floats can hold. */
    double scale = size > 0 ? (double)count / size : 0;
    for (size_t i = 0; i < count; i++)
        slopes[i] = number_clamp(scale * slopes[i], -JOLT_SIZES, JOLT_SIZES);
    return count;
}

void rate_filter_rest(struct rate_filter *filter, double rate)
{
    filter->rate = rate;
    filter->prominence = FIRST_PROMINENCE;
    filter->is_resting = true;
    filter->trusted = rate;
    filter->untrusted_s = 0;
    filter->has_jumped = filter->is_sure = false;
}

/* The pulse may have drifted by a bin or two since the last look, or, rarely, anywhere. */
static void drift(struct rate_filter *filter)
{
    double *chance = filter->chance;
    for (int bin = LOWEST_BIN; bin <= HIGHEST_BIN && filter->is_resting; bin++)
        chance[bin] = greater(0, 1 - fabs(bin - filter->rate / BIN_RATE) / ANCHOR_BINS);
    filter->is_resting = false;
    for (int pass = 0; pass < 2; pass++) {
        double before = 0;
        for (int bin = LOWEST_BIN; bin <= HIGHEST_BIN; bin++) {
            double own = chance[bin];
            chance[bin] = (before + 2 * own + chance[bin + 1]) / 4 + JUMP_CHANCE;
            before = own;
        }
    }
}

static double chance_near(const struct rate_filter *filter, double rate)
{
    double sum = 0, reach = NEAR_RATE + NEAR_SHARE * rate;
    for (int bin = LOWEST_BIN; bin <= HIGHEST_BIN && bin * BIN_RATE < rate + reach; bin++)
        sum += bin * BIN_RATE > rate - reach ? filter->chance[bin] : 0;
    return sum;
}

/* A heart changes its rate fast at first, and then ever more slowly. */
static bool is_reachable(const struct rate_filter *filter, double rate)
{
    double reach = SUDDEN_RATE + GRADUAL_RATE * sqrt(filter->untrusted_s);
    return filter->trusted == 0 || fabs(rate - filter->trusted) < reach;
}

void rate_filter_update(struct rate_filter *filter, const struct wave *wave,
                        struct spectrum *spectrum)
{
    double slopes[POINTS], shares[RATE_FILTER_BINS], total = 1e-100, sum = 0;
    size_t count = read_slopes(wave, slopes);
    if (count < FEWEST_POINTS)
        return;
    const double *power = spectrum_power(spectrum, slopes, count);
    for (int bin = LOWEST_BIN; bin <= HIGHEST_BIN; bin++)
        total += power[bin];
    drift(filter);

    int best = LOWEST_BIN;
    double most = 0;
    for (int bin = LOWEST_BIN; bin <= HIGHEST_BIN; bin++) {
        /* A second harmonic speaks for its first, but cannot stand in for it. */
        double second =
            2 * bin < RATE_FILTER_SPECTRUM_SIZE / 2 ? power[(size_t)2 * (size_t)bin] : 0;
        shares[bin] = (power[bin] + HARMONIC_WEIGHT * lesser(second, MOST_HARMONIC * power[bin])) *
                      (1 / total);
        sum += filter->chance[bin] *= shares[bin] + HIDDEN_SHARE;
        best = filter->chance[bin] > most ? bin : best;
        most = greater(most, filter->chance[bin]);
    }
    for (int bin = LOWEST_BIN; bin <= HIGHEST_BIN; bin++)
        filter->chance[bin] *= 1 / sum;
    const double *top = &filter->chance[best];
    filter->has_jumped |= filter->rate == 0 || fabs(BIN_RATE * best - filter->rate) > JUMP_RATE;
    filter->rate = BIN_RATE * (best + peak_offset(top[-1], top[0], top[1]));
    filter->prominence += PROMINENCE_GAIN * (shares[best] - filter->prominence);
    filter->is_sure =
        filter->prominence > LEAST_PROMINENCE && chance_near(filter, filter->rate) > SURE_CHANCE;
    filter->untrusted_s += (double)RATE_FILTER_EVERY_TICKS / WAVE_RATE_HZ;
    if (filter->is_sure && is_reachable(filter, filter->rate)) {
        filter->trusted = filter->rate;
        filter->untrusted_s = 0;
    }
}

double rate_filter_choose(const struct rate_filter *filter, struct counted_rate counted,
                          bool beats_are_good)
{
    if (filter->is_resting || isnan(counted.rate))
        return counted.rate;
    /* Where the second harmonic is far the stronger, the filter follows that. */
    bool is_regular = counted.regularity > REGULAR;
    double other = is_regular ? 2 * counted.rate : counted.rate, chance = 0;
    if (is_reachable(filter, counted.rate) || is_reachable(filter, other))
        chance = chance_near(filter, counted.rate) + (is_regular ? chance_near(filter, other) : 0);
    if (beats_are_good && chance > SLIGHT_CHANCE)
        return counted.rate;
    /* What it has jumped to may be a runner's steps or arms, so the beats must agree. */
    if (filter->is_sure &&
        (!filter->has_jumped || fabs(counted.rate / filter->rate - 1) < AGREEING_SHARE))
        return is_reachable(filter, filter->rate) ? filter->rate : NAN;
    return is_regular && chance > FAIR_CHANCE ? counted.rate : NAN;
}
