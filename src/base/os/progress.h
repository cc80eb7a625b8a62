/* A line of progress on stderr, shown only on a terminal and only once the work proves long. */
#pragma once

#include "base/core/core.h"

struct progress {
    const char *label; /* borrowed; NULL shows nothing */
    double next_s;
    bool shown;
};

struct progress progress_begin(const char *label);

/* `fraction` is 0 to 1. It reads the clock, so call it once a block and not once a sample. */
void progress_update(struct progress *progress, double fraction);
void progress_end(struct progress *progress);
