/* Two faults of home-made sensors that spoil every R while the beats look sound: red and infrared
 * exchanged, and light cut to 16 bits. */
#pragma once

#include "signal/analyzer.h"

/* What it has seen of this sensor, on any finger. Nothing when zeroed. */
struct light_check {
    double last[2], carried[2]; /* infrared and red: as last sent, and what the cut took from it */
    unsigned wraps;
    bool is_wide;      /* it has sent what 16 bits cannot hold */
    int swap_evidence; /* good beats that speak for it, less those against */
};

/* Mends the two lights in place, once they are known to wrap around at 16 bits. Their level stays
 * unknown, but the beats can be found. `red` may be NaN. */
void light_check_unwrap(struct light_check *check, double *ir, double *red);

/* Learns from a good beat. `device_spo2` is NaN unless the device sends its own. */
void light_check_add(struct light_check *check, const struct curve *curve, double ratio,
                     double device_spo2);

/* QUALITY_WRAPPED, QUALITY_SWAPPED or QUALITY_GOOD. */
enum quality light_check_fault(const struct light_check *check);
