/* The range and the round ticks of a chart's axis, and where on the page a value falls. */
#pragma once

#include "document/chart.h"

struct axis {
    double low, high;  /* values */
    double start, end; /* where they are drawn */
    double first_tick, step;
    int ticks, decimals;
};

struct axis axis_of_x(const struct chart *chart, double left, double right);
struct axis axis_of_y(const struct chart_panel *panel, double bottom, double top);

/* The least of 1, 2 and 5 times a power of ten that is not below `rough`. */
double axis_round_step(double rough);

double axis_place(const struct axis *axis, double value);
double axis_tick(const struct axis *axis, int index);

/* The plot of one panel. */
struct frame {
    struct axis x, y;
};
