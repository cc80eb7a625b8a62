#include "base/os/progress.h"

#include <unistd.h>

#include "base/os/clock.h"

static const double QUIET_S = 0.5, INTERVAL_S = 0.1;

struct progress progress_begin(const char *label)
{
    return (struct progress){.label = isatty(STDERR_FILENO) ? label : NULL,
                             .next_s = clock_monotonic_s() + QUIET_S};
}

void progress_update(struct progress *progress, double fraction)
{
    if (!progress->label || clock_monotonic_s() < progress->next_s)
        return;
    fprintf(stderr, "\r%s %3.0f %%", progress->label, 100 * fraction);
    progress->next_s = clock_monotonic_s() + INTERVAL_S;
    progress->shown = true;
}

void progress_end(struct progress *progress)
{
    if (progress->shown)
        fputs("\r\033[K", stderr);
    progress->shown = false;
}
