/* The beat rate of a candidate waveform, second by second, from its autocorrelation. It tells a
 * pulse wave from other smooth numbers, and is a second check of the pulse field. */
#pragma once

#include "base/core/core.h"

struct beat_rate {
    double time_s;
    double rate_bpm; /* of the few seconds around; NaN where no beat is clear */
    bool is_flat;
};

struct beat_rates ARRAY_OF(struct beat_rate);

/* The samples are even, at `rate_hz`; their times need only be roughly right. */
struct beat_rates beat_rates_measure(const struct doubles *values, const struct doubles *times_s,
                                     double rate_hz);

/* With the finger out some devices send noise. Marks the beatless stretch around this time flat. */
void beat_rates_mark_idle(struct beat_rates *beat_rates, double time_s);

/* NULL where there is no waveform. */
const struct beat_rate *beat_rate_at(const struct beat_rates *beat_rates, double time_s);

/* Whether the beats had about this rate in the last few seconds. A display lags behind them. */
enum beat_agreement { BEATS_UNKNOWN, BEATS_AGREE, BEATS_DISAGREE };
enum beat_agreement beat_rates_compare(const struct beat_rates *beat_rates, double time_s,
                                       double rate_bpm);
