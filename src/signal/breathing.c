#include "signal/breathing.h"

#include "signal/spectrum.h"

/* 32 s at 2 Hz, looked at every 4 s. A bin is 1.875 breaths a minute. */
enum { RATE_HZ = 2, WINDOW = 64, HOP = 8, BINS = WINDOW / 2 + 1, LOWEST_BIN = 3, HIGHEST_BIN = 26 };

static const double LONGEST_PAUSE_S = 10;
static const double SPECTRUM_GAIN = 0.2, LEAST_PEAK_SHARE = 0.22, LEAST_SWING = 0.015;

struct breathing {
    struct spectrum *spectrum;
    double beat_s, beat_features[BREATHING_FEATURES];
    double next_s; /* of the even grid that the features are brought to */
    double series[BREATHING_FEATURES][WINDOW];
    size_t count;
    double shares[BINS]; /* of the power in each bin, over the features and the last few looks */
    double rate;
};

struct breathing *breathing_new(void)
{
    struct breathing *breathing = NEW(struct breathing);
    breathing->spectrum = spectrum_new(WINDOW);
    breathing->beat_s = breathing->rate = NAN;
    return breathing;
}

void breathing_free(struct breathing *breathing)
{
    free(breathing->spectrum);
    free(breathing);
}

/* Every feature has the same weight, so the one with the sharpest peak prevails. The slow waves of
 * blood pressure are often stronger than breathing, so power is weighed by frequency. A feature
 * that hardly swings for its `size` has little weight. */
static void add_shares(struct breathing *breathing, const double *series, double size)
{
    const double *power = spectrum_power(breathing->spectrum, series, WINDOW);
    double total = pow(LEAST_SWING * size, 2) * HIGHEST_BIN + 1e-100, weighed[BINS];
    for (int bin = 1; bin < BINS; bin++)
        total += weighed[bin] = power[bin] * bin;
    for (int bin = 1; bin < BINS; bin++)
        breathing->shares[bin] += weighed[bin] / total;
}

static void estimate(struct breathing *breathing)
{
    double *shares = breathing->shares, total = 0;
    for (int bin = 0; bin < BINS; bin++)
        shares[bin] = shares[bin] * (1 - SPECTRUM_GAIN) + 1e-100;
    for (int feature = 0; feature < BREATHING_FEATURES; feature++)
        add_shares(breathing, breathing->series[feature],
                   breathing->beat_features[feature == BREATHING_BASELINE ? BREATHING_AMPLITUDE
                                                                          : feature]);
    for (int bin = 0; bin < BINS; bin++)
        total += shares[bin];

    double peak = spectrum_peak(shares, LOWEST_BIN, HIGHEST_BIN);
    const double *top = &shares[isnan(peak) ? 1 : lround(peak)];
    bool stands_out = top[-1] + top[0] + top[1] > LEAST_PEAK_SHARE * fmax(total, 1 / SPECTRUM_GAIN);
    breathing->rate = stands_out ? 60 * peak * RATE_HZ / WINDOW : NAN;
}

static void add_point(struct breathing *breathing, double time_s, const double *features)
{
    double share = (breathing->next_s - breathing->beat_s) / (time_s - breathing->beat_s);
    for (int feature = 0; feature < BREATHING_FEATURES; feature++) {
        double before = breathing->beat_features[feature];
        breathing->series[feature][breathing->count] =
            before + share * (features[feature] - before);
    }
    breathing->next_s += 1.0 / RATE_HZ;
    if (++breathing->count < WINDOW)
        return;
    estimate(breathing);
    breathing->count -= HOP;
    for (int feature = 0; feature < BREATHING_FEATURES; feature++)
        memmove(breathing->series[feature], breathing->series[feature] + HOP,
                breathing->count * sizeof(double));
}

void breathing_add(struct breathing *breathing, double time_s, const double *features)
{
    if (!(time_s > breathing->beat_s && time_s - breathing->beat_s < LONGEST_PAUSE_S))
        *breathing =
            (struct breathing){.spectrum = breathing->spectrum, .next_s = time_s, .rate = NAN};
    while (breathing->next_s < time_s)
        add_point(breathing, time_s, features);
    breathing->beat_s = time_s;
    memcpy(breathing->beat_features, features, sizeof breathing->beat_features);
}

double breathing_rate(const struct breathing *breathing, double time_s)
{
    return time_s - breathing->beat_s < LONGEST_PAUSE_S ? breathing->rate : NAN;
}
