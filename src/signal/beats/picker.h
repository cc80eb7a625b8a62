/* Decides which upstrokes are beats. Each is judged once the wave after it is known, by whether it
 * lies on the best path through the upstrokes: strong ones score, and odd intervals cost. */
#pragma once

#include "signal/beats/cycle.h"
#include "signal/beats/rhythm.h"

enum { PICKER_LOOKAHEAD_TICKS = 65, PICKER_SILENCE_TICKS = 3 * WAVE_RATE_HZ };

struct picker {
    struct upstrokes upstrokes;
    struct rhythm rhythm;
    size_t judged;        /* upstrokes so far */
    struct upstroke last; /* the last beat; of strength 0 before the first */
    bool has_skipped;     /* a likely premature beat, since the last cycle was given */
    double skipped_delay; /* of the last such, after its beat */
    double usual_strength;
    double clutter, cycle_clutter; /* the strongest upstroke between beats, as a share of a beat */
};

void picker_start(struct picker *picker, int64_t tick, struct slope_filter filter);

/* The next beat, if the wave shows one yet. If it is `ending`, nothing is waited for. Its interval
 * is from `last_tick`, unless that is NaN or a silence away. */
bool picker_next(struct picker *picker, const struct wave *wave, bool ending, double last_tick,
                 struct cycle *cycle);

/* The beats that are still being judged, as far as the wave shows them now. */
struct provisional_beats picker_provisional(const struct picker *picker, const struct wave *wave);
