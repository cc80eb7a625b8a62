/* A vertical scale on which the middle of each row is a round value, so that the labels of a plot
 * that is only a few rows high are exact. */
#pragma once

#include "ui/widgets/plot.h"

struct row_scale {
    int rows;
    double lowest, step; /* the bottom row's value, and what each row adds */
    int label_every;     /* rows */
};

/* The finest that holds the values. Rows to spare lie above them, or below a `ceiling`. */
struct row_scale row_scale_for(struct range values, int rows, bool ceiling);

struct range row_scale_range(struct row_scale scale);

/* In an area of the scale's height. */
void row_scale_draw(struct row_scale scale, struct area area);
