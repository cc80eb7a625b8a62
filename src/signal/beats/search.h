/* Searches the last seconds of the wave for a pulse: a run of beats that are alike, in a
 * wave that noise would not make. */
#pragma once

#include "signal/beats/upstroke.h"

enum { SEARCH_SHORT_TICKS = 7 * WAVE_RATE_HZ }; /* holds three beats of the slowest pulse */

struct search_result {
    bool found, is_clear;       /* a clear pulse leaves no other way to read the wave */
    struct slope_filter filter; /* that shows its beats best */
    int64_t from;               /* where they begin */
};

/* `polarity_bias` is added to the wave's asymmetry to tell its polarity. If the wave is `ending`,
 * less is asked of a record of a few beats. */
struct search_result search_pulse(const struct wave *wave, int64_t from, double polarity_bias,
                                  bool ending);

/* The same filter, unless it is meant for a slower pulse than one of this `period`. */
struct slope_filter search_fit_filter(struct slope_filter filter, double period);
