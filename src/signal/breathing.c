#include "signal/breathing.h"

#include "signal/beats/arithmetic.h"

enum { RATE_HZ = 2, WINDOW = BREATHING_WINDOW, BINS = BREATHING_BINS, HOP = 6 };
enum { LOWEST_BIN = 6, LOWEST_RIVAL_BIN = 9, HIGHEST_BIN = 52, PEAK_REACH = 2 };

static const double LONGEST_PAUSE_S = 10;
static const double LEAST_SWING = 0.008, KNEE_BIN = 20, SPECTRUM_GAIN = 0.12;
static const double FIRST_HARMONIC_SHARE = 0.22;
static const double LEAST_SHARE = 0.32, LEAST_PRESENT_SHARE = 0.18, MOST_RIVAL = 0.5;
static const double RECENT_POINTS = 16, LEAST_KEPT = 0.4, SWING_GAIN = 0.2, SWING_FADING = 0.985;
static const double WEIGHTS[BREATHING_FEATURES] = {3.0 / 7, 2.0 / 7, 2.0 / 7};

/* As shares, so that the feature with the sharpest peak prevails. The slow waves of blood pressure
 * are often stronger than breathing, so the lowest bins count for less. A feature that hardly
 * swings for its `size` has little weight. */
static void find_shares(const double *power, double size, double *shares)
{
    double total = pow(LEAST_SWING * size, 2) + 1e-100;
    for (int bin = 0; bin < BINS; bin++)
        total += shares[bin] = power[bin] * bin * bin / (bin * bin + KNEE_BIN * KNEE_BIN);
    for (int bin = 0; bin < BINS; bin++)
        shares[bin] *= 1 / total;
}

static double share_around(const double *shares, double bin)
{
    double sum = 0;
    for (long near = lround(bin) - PEAK_REACH; near <= lround(bin) + PEAK_REACH && near < BINS;
         near++)
        sum += shares[near];
    return sum;
}

/* A slow breath is no sine, and its second harmonic may be the higher peak. */
static double find_peak(const double *shares)
{
    double peak = spectrum_peak(shares, LOWEST_BIN, HIGHEST_BIN);
    if (!(peak >= 2 * LOWEST_BIN))
        return peak;
    size_t half = (size_t)lround(peak / 2);
    double first = spectrum_peak(shares, half - 1, half + 1);
    bool is_harmonic =
        fabs(2 * first - peak) < PEAK_REACH &&
        share_around(shares, first) > FIRST_HARMONIC_SHARE * share_around(shares, peak);
    return is_harmonic ? first : peak;
}

/* With its second harmonic it holds much of the power, and no other rate comes near it. */
static bool stands_out(const double *shares, double peak)
{
    for (int bin = LOWEST_RIVAL_BIN; bin <= HIGHEST_BIN; bin++)
        if (fabs(bin - peak) > 2 * PEAK_REACH && fabs(bin - 2 * peak) > PEAK_REACH + 1 &&
            shares[bin] > MOST_RIVAL * shares[lround(peak)])
            return false;
    return share_around(shares, peak) + share_around(shares, 2 * peak) > LEAST_SHARE;
}

/* The amplitude of this bin's rhythm in the last whole breaths that fill 8 s. */
static double recent_swing(const double *series, double bin)
{
    double period = BREATHING_SPECTRUM_SIZE / bin, values[WINDOW], sum = 0;
    int count = (int)lround(period * ceil(RECENT_POINTS / period));
    for (int i = 0; i < count; i++)
        sum += values[i] = series[WINDOW - count + i];
    for (int i = 0; i < count; i++)
        values[i] -= sum / count;
    return harmonic(values, count, cos(2 * M_PI / period)) / count;
}

/* The spectrum remembers breaths for a minute. That they go on is told from the last few alone,
 * in the features that show them. */
static bool goes_on(struct breathing *breathing, double shares[][BINS], double peak)
{
    double kept = 0, weights = 0, swings[BREATHING_FEATURES], *usual = breathing->usual_swing;
    for (int feature = 0; feature < BREATHING_FEATURES; feature++) {
        double weight = WEIGHTS[feature] * share_around(shares[feature], peak);
        swings[feature] = recent_swing(breathing->series[feature], peak);
        kept += weight * lesser(1, swings[feature] / (usual[feature] + 1e-100));
        weights += weight;
    }
    if (weights < LEAST_PRESENT_SHARE || kept < LEAST_KEPT * weights)
        return false;
    for (int feature = 0; feature < BREATHING_FEATURES; feature++)
        usual[feature] += SWING_GAIN * (swings[feature] - usual[feature]);
    return true;
}

static void estimate(struct breathing *breathing, struct spectrum *spectrum)
{
    double shares[BREATHING_FEATURES][BINS], gain = breathing->has_looked ? SPECTRUM_GAIN : 1;
    breathing->has_looked = true;
    for (int bin = 0; bin < BINS; bin++)
        breathing->shares[bin] = breathing->shares[bin] * (1 - gain) + 1e-100;
    for (int feature = 0; feature < BREATHING_FEATURES; feature++) {
        double size =
            breathing->beat_features[feature == BREATHING_BASELINE ? BREATHING_AMPLITUDE : feature];
        find_shares(spectrum_power(spectrum, breathing->series[feature], WINDOW), size,
                    shares[feature]);
        for (int bin = 0; bin < BINS; bin++)
            breathing->shares[bin] += gain * WEIGHTS[feature] * shares[feature][bin];
        breathing->usual_swing[feature] = breathing->usual_swing[feature] * SWING_FADING + 1e-100;
    }
    double peak = find_peak(breathing->shares);
    bool is_found =
        !isnan(peak) && stands_out(breathing->shares, peak) && goes_on(breathing, shares, peak);
    breathing->rate = is_found ? 60 * peak * RATE_HZ / BREATHING_SPECTRUM_SIZE : NAN;
}

static void add_point(struct breathing *breathing, struct spectrum *spectrum, double time_s,
                      const double *features)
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
    estimate(breathing, spectrum);
    breathing->count -= HOP;
    for (int feature = 0; feature < BREATHING_FEATURES; feature++)
        memmove(breathing->series[feature], breathing->series[feature] + HOP,
                breathing->count * sizeof(double));
}

void breathing_add(struct breathing *breathing, struct spectrum *spectrum, double time_s,
                   const double *features)
{
    if (!(breathing->has_beat && time_s > breathing->beat_s &&
          time_s - breathing->beat_s < LONGEST_PAUSE_S))
        *breathing = (struct breathing){.has_beat = true, .next_s = time_s, .rate = NAN};
    while (breathing->next_s < time_s)
        add_point(breathing, spectrum, time_s, features);
    breathing->beat_s = time_s;
    memcpy(breathing->beat_features, features, sizeof breathing->beat_features);
}

double breathing_rate(const struct breathing *breathing, double time_s)
{
    return breathing->has_beat && time_s - breathing->beat_s < LONGEST_PAUSE_S ? breathing->rate
                                                                               : NAN;
}
