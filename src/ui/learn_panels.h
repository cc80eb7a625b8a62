/* What the learning screen shows at each stage of the run. */
#pragma once

#include "live/learning.h"
#include "ui/entry.h"
#include "ui/sweep.h"

struct learn_panels {
    struct entry entry;
    struct error complaint; /* about what was last typed */
    struct sweep sweep;
    int scrolled; /* lines of the explanation */
};

void learn_panels_draw(struct learn_panels *panels, const struct learning *run, struct area area);
