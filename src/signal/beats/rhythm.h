/* The usual interval between beats, found before any beat is chosen, so that a wrong choice cannot
 * confirm itself: pairs of upstrokes with nothing as strong between them vote for their distance.
 */
#pragma once

#include "signal/beats/upstroke.h"

/* 300 and 25 per minute, which leaves room for a pulse of 250 or 30 to vary. */
enum { RHYTHM_SHORTEST_TICKS = 10, RHYTHM_LONGEST_TICKS = 120, RHYTHM_BINS = 32 };

struct rhythm {
    double period; /* in ticks */
    double voted_tick;
    float votes[RHYTHM_BINS]; /* by the logarithm of the interval */
};

void rhythm_start(struct rhythm *rhythm, double tick);

/* Takes the votes of the newest upstroke. `clutter` is how strong those between beats usually
 * are, as a share of a beat. */
void rhythm_vote(struct rhythm *rhythm, const struct upstrokes *upstrokes, double clutter);
