#include "base/os/clock.h"

#include <time.h>

#include "base/core/number.h"

enum { LONGEST_WAIT_MS = 60000 };

double clock_monotonic_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

struct clock clock_start(double speed)
{
    return (struct clock){.speed = speed, .origin_s = clock_monotonic_s()};
}

double clock_now(const struct clock *clock)
{
    if (isinf(clock->speed))
        return clock->skipped_s;
    return (clock_monotonic_s() - clock->origin_s) * clock->speed;
}

int clock_wait_ms(struct clock *clock, double until_s)
{
    if (isinf(clock->speed)) {
        clock->skipped_s = fmax(clock->skipped_s, until_s);
        return 0;
    }
    double wait_ms = ceil((until_s - clock_now(clock)) / clock->speed * 1000);
    return (int)number_clamp(wait_ms, 0, LONGEST_WAIT_MS);
}
