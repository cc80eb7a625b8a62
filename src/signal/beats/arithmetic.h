/* Small sums of the inner loops. Unlike fmin() and fmax(), these compile to one instruction. */
#pragma once

#include "base/core/core.h"

static inline double lesser(double a, double b)
{
    return a < b ? a : b;
}

static inline double greater(double a, double b)
{
    return a > b ? a : b;
}

/* Where a parabola through three evenly spaced values peaks, in steps from the middle one. */
static inline double peak_offset(double before, double middle, double after)
{
    double bend = before - 2 * middle + after;
    return bend < 0 ? number_clamp((before - after) / (2 * bend), -0.5, 0.5) : 0;
}

/* Goertzel's recurrence for the amplitude of one Fourier term; `cosine` is that of its step. */
static inline double harmonic(const double *values, int count, double cosine)
{
    double last = 0, before = 0;
    for (int i = 0; i < count; i++) {
        double next = values[i] - before + 2 * cosine * last;
        before = last;
        last = next;
    }
    return sqrt(greater(0, last * last + before * before - 2 * cosine * last * before));
}
