/* The beat rate of a candidate waveform, second by second, from its autocorrelation. It tells a
 * pulse wave from other smooth numbers, and is a second witness for the pulse field. */
#pragma once

#include <stdbool.h>

#include "base/core/memory.h"

struct cadence_second {
    double time_s;
    double rate_bpm; /* of the few seconds around; NaN where no beat is clear */
    bool is_flat;
};

struct cadence ARRAY_OF(struct cadence_second);

/* The samples are even, at `rate_hz`; their times need only be roughly right. */
struct cadence cadence_measure(const struct doubles *values, const struct doubles *times_s,
                               double rate_hz);

/* With the finger out some devices send noise. Marks the beatless stretch around this time flat. */
void cadence_mark_idle(struct cadence *cadence, double time_s);

/* NULL where there is no waveform. */
const struct cadence_second *cadence_at(const struct cadence *cadence, double time_s);

/* Whether the beats had about this rate in the last few seconds. A display lags behind them. */
enum testimony { BEATS_SILENT, BEATS_AGREE, BEATS_DISAGREE };
enum testimony cadence_testify(const struct cadence *cadence, double time_s, double rate_bpm);
