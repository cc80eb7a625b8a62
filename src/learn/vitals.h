/* Searches every slow run of bits, in every coding, for the field of the SpO2 or of the pulse. */
#pragma once

#include "learn/suspect.h"

/* A suspect's digest is NULL where there is none. */
struct finding {
    struct suspect best;
    struct suspect rival; /* fits about as well, and gives other values */
};

struct finding vital_find(const struct digests *digests, const struct inquiry *inquiry);
