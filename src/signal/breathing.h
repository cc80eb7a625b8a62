/* The breathing rate, from the three features that breathing leaves on the beats: their baseline,
 * their amplitude and their interval all swing with it. */
#pragma once

#include "base/core/core.h"

enum breathing_feature {
    BREATHING_BASELINE,
    BREATHING_AMPLITUDE,
    BREATHING_INTERVAL,
    BREATHING_FEATURES
};

struct breathing;

struct breathing *breathing_new(void);
void breathing_free(struct breathing *breathing);

/* A beat's features, all in the same units as the last beat's. After a long pause it starts anew.
 */
void breathing_add(struct breathing *breathing, double time_s, const double *features);

/* Per minute, over the last half minute; NaN before that, or if no rate stands out. */
double breathing_rate(const struct breathing *breathing, double time_s);
