/* A calibration line SpO2(R) for a sensor, fitted to a reference oximeter. */
#pragma once

#include "signal/agreement.h"
#include "signal/curve.h"

/* Adds a pair for each of the reference's readings that has good beats about it. Its `test` is R.
 */
void curve_fit_add_pairs(struct reading_pairs *pairs, const struct beats *beats,
                         const struct trend *reference, double lag_s, size_t subject);

struct curve_fit {
    double intercept, slope;
    struct curve_point ends[2]; /* of the range that the pairs cover, R rising */
    double error;               /* RMS, in points, of the pairs that were left out of each fit */
    bool leaves_out_subjects;   /* and not stretches of time */
    size_t count;
};

/* Fails where the pairs are too few, cover too little, or do not follow a falling line. */
bool curve_fit(const struct reading_pairs *pairs, struct curve_fit *fit, struct error *error);
