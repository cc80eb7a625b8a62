/* The bench's time in seconds, from 0. It is monotonic: the wall clock never bends it. */
#pragma once

struct clock {
    double speed; /* bench seconds in a real one; INFINITY moves on only by clock_wait_ms() */
    double origin_s, skipped_s;
};

struct clock clock_start(double speed);
double clock_now(const struct clock *clock);

/* The timeout for poll() that lasts until `until_s`. An infinitely fast clock jumps there. */
int clock_wait_ms(struct clock *clock, double until_s);

/* Real seconds from an arbitrary moment. */
double clock_monotonic_s(void);
