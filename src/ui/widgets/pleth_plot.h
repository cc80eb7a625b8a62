/* The pulse wave, swept from left to right over the previous pass, with a mark on each beat. */
#pragma once

#include "live/device.h"
#include "ui/widgets/plot.h"

/* Set `span_s`; the rest starts as zero. */
struct pleth_plot {
    double span_s;
    struct area area;
    struct range scale;
    double drawn_s; /* the newest sample on the screen */
};

/* Draws it all, and scales it anew if the wave has outgrown the area or shrunk within it. */
void pleth_plot_draw(struct pleth_plot *sweep, const struct device *device, struct area area);

/* Draws only the columns that new samples have reached. */
void pleth_plot_advance(struct pleth_plot *sweep, const struct device *device);

/* For any plot of a wave: the curve, marks in a row of its width, and the first sample to show. */
void pleth_plot_add_wave(struct plot *plot, const struct samples *wave, enum channel channel);
void pleth_plot_mark_beats(const struct plot *plot, const struct beats *beats, struct area row);
size_t pleth_plot_first_after(const struct samples *wave, double time_s);
