/* What the learning screen shows at each stage of the run. */
#pragma once

#include "live/learning.h"
#include "ui/widgets/pleth_plot.h"
#include "ui/widgets/text_field.h"

struct learn_panels {
    struct text_field field;
    struct error input_error; /* about what was last typed */
    struct pleth_plot sweep;
    int scrolled; /* lines of the explanation */
};

void learn_panels_draw(struct learn_panels *panels, const struct learning *run, struct area area);
