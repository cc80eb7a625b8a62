/* The range and the round ticks of a chart's axis, and where on the page a value falls. */
#pragma once

#include "base/ticks.h"
#include "document/chart.h"

struct axis {
    double low, high;  /* values */
    double start, end; /* where they are drawn */
    struct ticks ticks;
};

struct axis axis_of_x(const struct chart *chart, double left, double right);
struct axis axis_of_y(const struct chart_panel *panel, double bottom, double top);

double axis_place(const struct axis *axis, double value);
double axis_place_of_tick(const struct axis *axis, int index);

/* The plot of one panel. */
struct plot_frame {
    struct axis x, y;
};
