/* One beat's stretch of the wave, and what its shape says about it. */
#pragma once

#include "signal/beats/upstroke.h"

struct cycle {
    double tick, interval; /* of its upstroke, and since the beat before (NaN if not known) */
    int64_t from, to;      /* one period of ticks, starting just before the foot */
    int64_t foot, peak;
    double amplitude, level;   /* AC and DC */
    double similarity, growth; /* shape and size against the beat before: 1 if the same; or NaN */
    double slope_rms; /* the root mean square of its slope; NaN if there is no similarity */
    double roughness; /* about 1 for white noise, under 0.4 for a pulse */
    bool oscillates;  /* goes both up and down, for longer than a step or a blip does */
    bool is_first;    /* since the detector found this pulse */
    bool skips_beat;  /* what may have been a premature beat came before it, uncounted */
    bool flat_peak, flat_foot;
};

/* Oldest first. More wave may yet move them, or show that they were none. */
struct provisional_beats {
    size_t count;
    double times_s[8];
};

/* `period` is the usual interval, in ticks like the rest. */
struct cycle cycle_measure(const struct wave *wave, struct slope_filter filter, double tick,
                           double interval, double period);
