/* The breathing rate, from the three features that breathing leaves on the beats: their baseline,
 * their amplitude and their interval all swing with it. */
#pragma once

#include "signal/spectrum.h"

enum breathing_feature {
    BREATHING_BASELINE,
    BREATHING_AMPLITUDE,
    BREATHING_INTERVAL,
    BREATHING_FEATURES
};

/* 32 s at 2 Hz. A bin is just under one breath a minute. */
enum { BREATHING_WINDOW = 64, BREATHING_SPECTRUM_SIZE = 128 };
enum { BREATHING_BINS = BREATHING_SPECTRUM_SIZE / 2 + 1 };

/* Empty when zeroed. */
struct breathing {
    bool has_beat, has_looked;
    double beat_s, beat_features[BREATHING_FEATURES];
    double next_s; /* of the even grid that the features are brought to */
    double series[BREATHING_FEATURES][BREATHING_WINDOW];
    size_t count;
    double shares[BREATHING_BINS]; /* of the power, over the features and the last few looks */
    double usual_swing[BREATHING_FEATURES]; /* while a rate was found */
    double rate;
};

/* A beat's features, all in the same units as the last beat's. After a long pause it starts anew.
 * The spectrum is only worked in. */
void breathing_add(struct breathing *breathing, struct spectrum *spectrum, double time_s,
                   const double *features);

/* Per minute, over the last half minute; NaN before that, if no rate stands out, or once the
 * breaths have stopped. */
double breathing_rate(const struct breathing *breathing, double time_s);
