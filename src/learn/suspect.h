/* Weighs one guess at the SpO2 or the pulse field against all the evidence. The weight is in bits
 * of surprise: at missed readings, at leaps, at beats of another rate, and at an odd layout. */
#pragma once

#include "learn/cadence.h"
#include "learn/digest.h"
#include "learn/formula.h"

#define SHORTEST_CODE_S 1.9

struct inquiry {
    enum vital vital;
    const struct evidence *evidence;
    const struct cadence *cadence;
    bool trusts_beats;
    size_t readings; /* that have this vital */
};

struct suspect {
    const struct digest *digest;
    struct formula formula;
    size_t exact, near, missed; /* readings */
    double missed_s;            /* when the last that it missed was typed */
    size_t leaps;
    double lowest, highest;         /* of its plausible values */
    double lowest_hit, highest_hit; /* of the readings that it equals */
    double surprise_bits;
    double layout_bits; /* the part of it that is owed to the layout alone */
};

/* How near a reading a value must be to pass for it, the display being an average. */
double vital_tolerance(enum vital vital, double typed);

/* False if it misses too many readings to be worth weighing. */
bool suspect_weigh(struct suspect *suspect, const struct inquiry *inquiry);

/* The highest value that the formula can hold. */
double formula_capacity(const struct formula *formula);

/* Whether `b` gives the values of `a`, or else none, nearly all through the log. */
bool suspects_agree(const struct suspect *a, const struct suspect *b,
                    const struct inquiry *inquiry);
