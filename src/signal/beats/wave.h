/* The last seconds of the waveform, brought to one rate and smoothed. Time is counted in ticks of
 * that rate from time 0, so nothing after this depends on how fast the device samples. */
#pragma once

#include "base/core/core.h"

/* A tick is the mean over one period of the mains, which cancels 50 Hz hum. */
enum { WAVE_RATE_HZ = 50, WAVE_KEPT_TICKS = 1024 };

struct wave_point {
    double raw, smooth; /* infrared light, or the pleth of a device that sends no light */
    double red;         /* smoothed; 0 without red light */
};

struct wave_channel {
    double latest, area; /* the last sample, and the integral over the tick so far */
    double delayed[2];   /* the low-pass filter's memory */
};

/* Empty when zeroed. */
struct wave {
    int64_t start, end; /* ticks from `start` up to but not including `end` have been made */
    double position;    /* of the last sample, in ticks */
    struct wave_channel main, red;
    struct wave_point points[WAVE_KEPT_TICKS];
};

void wave_start(struct wave *wave, double time_s, double main, double red);

/* Time must not go back, nor skip more than is kept. Without red light, `red` is NaN throughout. */
void wave_push(struct wave *wave, double time_s, double main, double red);

/* The moment that a place in the smoothed wave shows, allowing for the filter's delay. */
double wave_time_s(double tick);

/* The tick so long before the end, unless that is before `earliest`. */
static inline int64_t wave_ago(const struct wave *wave, int64_t ticks, int64_t earliest)
{
    return wave->end - ticks > earliest ? wave->end - ticks : earliest;
}

static inline int64_t wave_oldest(const struct wave *wave)
{
    return wave_ago(wave, WAVE_KEPT_TICKS, wave->start);
}

static inline const struct wave_point *wave_at(const struct wave *wave, int64_t tick)
{
    return &wave->points[(uint64_t)tick % WAVE_KEPT_TICKS];
}

/* The mean slope of the step into `tick` and of `reach` more steps to either side. Beyond its ends
 * the wave is taken to be level. */
static inline double wave_slope(const struct wave *wave, int64_t tick, int reach)
{
    int64_t from = tick - 1 - reach, to = tick + reach;
    return (wave_at(wave, to < wave->end ? to : wave->end - 1)->smooth -
            wave_at(wave, from > wave->start ? from : wave->start)->smooth) *
           (1.0 / (2 * reach + 1));
}
