/* Gives even times to samples that arrive in bursts, and keeps them with the host's clock however
 * the device's runs. Start with `{0}`. */
#pragma once

#include "base/core/core.h"

struct timebase {
    double nominal_s; /* the period that the profile gives; 0 before the first sample */
    double last_s;    /* the time of the latest sample */
    double step_s;    /* from one sample to the next, for now */
    double heard_s;   /* the latest arrival */

    double measured_s, measured_count; /* the recent past, which gives the true period */

    double window_start_s, window_count, least_lag_s;
    int surprise; /* 1 or -1 if the last window was far slower or faster than expected */
};

struct spacing {
    double first_s, step_s;
};

/* Places `count` samples, the last of which arrived at `arrival_s`. If that is NaN, they follow
 * at the nominal period. */
struct spacing timebase_place(struct timebase *timebase, double arrival_s, size_t count,
                              double nominal_s);

/* Whether placing them would leave a gap before them. */
bool timebase_would_jump(const struct timebase *timebase, double arrival_s, size_t count);
