/* The pulse rate of a wave too disturbed for its beats to be simply counted. A Bayesian filter
 * weighs each rate by the wave's spectrum, and by how near it is to the rate of a moment ago. Rates
 * are per minute. */
#pragma once

#include "signal/average.h"
#include "signal/spectrum.h"

enum { RATE_FILTER_SPECTRUM_SIZE = 256, RATE_FILTER_BINS = 92 };
enum { RATE_FILTER_EVERY_TICKS = 2 * WAVE_RATE_HZ };

/* Knows nothing when zeroed. */
struct rate_filter {
    bool is_resting;                 /* while the beats are clean */
    double rate;                     /* the likeliest; at rest, that of the beats */
    double chance[RATE_FILTER_BINS]; /* of each rate */
    double prominence;               /* its share of the spectrum, over the last few looks */
    bool has_jumped;                 /* it has not followed this rate from clean beats */
    bool is_sure;
    double trusted, untrusted_s; /* the last rate that was believed, or 0; and how long ago */
};

/* One of these two is called at each look. The spectrum is only worked in. */
void rate_filter_rest(struct rate_filter *filter, double rate);
void rate_filter_update(struct rate_filter *filter, const struct wave *wave,
                        struct spectrum *spectrum);

/* The counted rate or the filter's own, whichever is believed; NaN if neither is. */
double rate_filter_choose(const struct rate_filter *filter, struct counted_rate counted,
                          bool beats_are_good);
