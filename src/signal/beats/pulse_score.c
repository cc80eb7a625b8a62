#include "signal/beats/pulse_score.h"

#include "signal/beats/arithmetic.h"
#include "signal/beats/rhythm.h"

enum { NEAREST_LAG = 25, FARTHEST_LAG = 62 }; /* in pairs of ticks: 1 to 2.5 s */
enum { BASELINE_REACH = WAVE_RATE_HZ / 2, PART_TICKS = 3 * WAVE_RATE_HZ };

static const double SLOPE_WEIGHT = 0.5, HEIGHT_WEIGHT = 1.3, TELLING_TICKS = 500,
                    MOST_ASYMMETRY = 1.5;
static const double BEST_PERIODICITY = 0.999, TONE_MISMATCH = 0.2;

struct power_sums {
    double count, sum, squares, cubes;
};

static inline void add_powers(struct power_sums *sums, double value)
{
    sums->count++;
    sums->sum += value;
    sums->squares += value * value;
    sums->cubes += value * value * value;
}

static double skewness(const struct power_sums *sums)
{
    double mean = sums->sum / sums->count;
    double variance = sums->squares / sums->count - mean * mean;
    double third = sums->cubes / sums->count - mean * (3 * variance + mean * mean);
    return variance > 0 ? third / variance / sqrt(variance) : 0;
}

/* A high-pass filter turns the skewness of the slope into that of the height, and then beyond. */
struct asymmetry {
    double slope, height;
};

static struct asymmetry asymmetry_between(const struct wave *wave, int64_t from, int64_t to)
{
    struct power_sums slopes = {0}, heights = {0};
    double sum = 0; /* of the second around the tick whose height is taken */
    for (int64_t tick = from + 1; tick < to; tick++) {
        double level = wave_at(wave, tick)->smooth;
        add_powers(&slopes, level - wave_at(wave, tick - 1)->smooth);
        sum += level;
        if (tick - from <= WAVE_RATE_HZ)
            continue;
        sum -= wave_at(wave, tick - WAVE_RATE_HZ)->smooth;
        add_powers(&heights, WAVE_RATE_HZ * wave_at(wave, tick - WAVE_RATE_HZ / 2)->smooth - sum);
    }
    return (struct asymmetry){skewness(&slopes), skewness(&heights)};
}

/* One step is far more asymmetric than any pulse, so each part of the wave has a limited weight. */
static struct asymmetry asymmetry_from(const struct wave *wave, int64_t from)
{
    int64_t length = wave->end - from, parts = length / PART_TICKS > 1 ? length / PART_TICKS : 1;
    struct asymmetry mean = {0};
    for (int64_t i = 0; i < parts; i++) {
        struct asymmetry part =
            asymmetry_between(wave, from + length * i / parts, from + length * (i + 1) / parts);
        double weight = lesser(1, MOST_ASYMMETRY / hypot(part.slope, part.height)) / (double)parts;
        mean.slope += weight * part.slope;
        mean.height += weight * part.height;
    }
    return mean;
}

double pulse_asymmetry(const struct wave *wave, int64_t from)
{
    struct asymmetry asymmetry = asymmetry_from(wave, from);
    /* The heights of a few cycles are lopsided by where they are cut. */
    return SLOPE_WEIGHT * asymmetry.slope +
           lesser(1, (double)(wave->end - from) / TELLING_TICKS) * asymmetry.height;
}

/* The best correlation of the slope with itself a second or two later; sooner in a short wave. */
static double periodicity(const struct wave *wave, int64_t from)
{
    double slopes[WAVE_KEPT_TICKS / 2] = {0}, energy[WAVE_KEPT_TICKS / 2 + 1] = {0}, best = 0;
    int count = (int)(wave->end - from - 1) / 2;
    for (int i = 0; i < count; i++) {
        int64_t tick = from + 2 * i + 1;
        slopes[i] = wave_slope(wave, tick, 1) - wave_slope(wave, tick, BASELINE_REACH);
        energy[i + 1] = energy[i] + slopes[i] * slopes[i];
    }
    int nearest = count / 4 < NEAREST_LAG ? count / 4 : NEAREST_LAG;
    for (int lag = nearest; lag <= FARTHEST_LAG && lag <= count / 2; lag++) {
        double products = 0;
        for (int i = lag; i < count; i++)
            products += slopes[i] * slopes[i - lag];
        best = fmax(best, products / sqrt(energy[count - lag] * (energy[count] - energy[lag])));
    }
    return lesser(best, BEST_PERIODICITY);
}

/* What noise shows of either by chance shrinks with the square root of its length. */
double pulse_score(const struct wave *wave, int64_t from)
{
    double length_s = (double)(wave->end - from) / WAVE_RATE_HZ;
    struct asymmetry asymmetry = asymmetry_from(wave, from);
    return hypot(hypot(asymmetry.slope, HEIGHT_WEIGHT * asymmetry.height),
                 atanh(periodicity(wave, from))) *
           sqrt(length_s);
}

bool pulse_is_tone(const struct wave *wave, int64_t from)
{
    double worst = 0;
    for (int lag = 1; lag < RHYTHM_SHORTEST_TICKS; lag++) {
        double mismatch = 0;
        for (int64_t tick = from + RHYTHM_SHORTEST_TICKS; tick < wave->end; tick++)
            mismatch += pow(wave_at(wave, tick)->smooth - wave_at(wave, tick - lag)->smooth, 2);
        if (mismatch < TONE_MISMATCH * worst)
            return true;
        worst = greater(worst, mismatch);
    }
    return false;
}
