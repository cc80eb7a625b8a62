#include "base/os/clock.h"

#include <time.h>

double clock_monotonic_s(void)
{
    struct timespec now;
    clock_gettime(CLOCK_BOOTTIME, &now);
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

double clock_wait_s(struct clock *clock, double until_s)
{
    if (isinf(clock->speed)) {
        clock->skipped_s = fmax(clock->skipped_s, until_s);
        return 0;
    }
    return fmax(until_s - clock_now(clock), 0) / clock->speed;
}
