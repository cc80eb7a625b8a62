/* A calibration curve SpO2(R), from a file in lab/curves/. */
#pragma once

#include "base/core/core.h"

#define CURVE_DEFAULT "guide"

struct curve_point {
    double ratio, spo2;
};

struct curve {
    char *name;
    struct curve_points ARRAY_OF(struct curve_point) points; /* R rising, SpO2 falling */
};

/* `name` may be a path. The file is CSV with the columns `r,spo2`. */
struct curve *curve_load(const char *name, struct error *error);
void curve_free(struct curve *curve);

/* Straight between the points, and continued past the ends; SpO2 stays within 0 to 100. */
double curve_spo2(const struct curve *curve, double ratio);
double curve_ratio(const struct curve *curve, double spo2);

/* Whether R is so far past an end that the curve says nothing of it. False for NaN. */
bool curve_is_exceeded(const struct curve *curve, double ratio);
