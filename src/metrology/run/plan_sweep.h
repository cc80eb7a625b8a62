/* The plans that step a simulator through R: for a curve, and for an interlaboratory comparison. */
#pragma once

#include "metrology/run/plan.h"
#include "metrology/sweep/sweep.h"
#include "signal/curve.h"

/* A series goes from `first_ratio` by `step` until SpO2 passes the end that it is heading for. */
struct sweep_method {
    const char *title; /* marked with N_() */
    bool has_passes;   /* up and then down; else down alone */
    size_t series;     /* 0 to ask after each whether there is another unit */
    double first_ratio, step, least_ratio, most_ratio;
    double low_spo2, high_spo2;
    double hr, settling_s;
};

/* Appendix B of MI 3280. */
struct sweep_method sweep_method_curve(void);

/* Around `spo2`, on an oximeter with this curve. */
struct sweep_method sweep_method_interlab(double spo2, const struct curve *curve);

/* The sweep is borrowed. */
struct plan plan_sweep(struct sweep *sweep, struct sweep_method method);
