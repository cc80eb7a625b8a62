/* Gives a waveform even sample times where a file's own are rounded or jitter. */
#pragma once

#include "model/sample.h"

struct row_spacing {
    double period_s; /* NaN if time never moves on */
    double gap_s;    /* a longer step than this is a gap */
};

/* From the first samples of a file, which are in order of time. */
struct row_spacing spacing_measure(const struct samples *samples);

/* Start with the first three members. Times that are even already pass unchanged. */
struct time_grid {
    struct row_spacing spacing;
    sample_handler *on_sample;
    void *context;

    struct samples piece; /* held back until a line can be fitted to them */
    double last_given_s, last_sent_s, shift_s;
    bool started, continues;
    size_t misfits; /* the latest samples, in a row, that came at another rate */
};

/* False once the rate has clearly changed. */
bool grid_push(struct time_grid *grid, const struct sample *sample);

/* Sends what is held back, and frees the grid. */
void grid_finish(struct time_grid *grid);
