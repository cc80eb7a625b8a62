/* Finds how the device says that it has no reading: by codes in place of the values, by a flag,
 * or by sending another packet. */
#pragma once

#include "learn/vitals.h"

enum { MOST_CODES = 6, MOST_SIGNS = 3 };

struct none_codes {
    double codes[MOST_CODES]; /* as they stand on the wire */
    size_t count;
};

/* True where the slice equals `value`. With no width it is the very coming of this kind. */
struct absence_sign {
    const struct digest *digest;
    struct slice slice;
    unsigned value;
};

struct absence {
    struct none_codes none[VITAL_COUNT];
    struct absence_sign signs[MOST_SIGNS];
    size_t sign_count;
    bool was_seen; /* the log has a time without a reading */
};

struct absence absence_find(const struct digests *digests, const struct finding *vitals,
                            const struct cadence *cadence, const struct evidence *evidence);
