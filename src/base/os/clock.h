/* The bench's time in seconds, from 0. The wall clock never bends it, and it runs on while the
 * computer sleeps. */
#pragma once

#include "base/core/core.h"

struct clock {
    double speed; /* bench seconds in a real one; INFINITY moves on only by clock_wait_s() */
    double origin_s, skipped_s;
};

struct clock clock_start(double speed);
double clock_now(const struct clock *clock);

/* How many real seconds it is until `until_s`. An infinitely fast clock jumps there. */
double clock_wait_s(struct clock *clock, double until_s);

/* Real seconds from an arbitrary moment. */
double clock_monotonic_s(void);
