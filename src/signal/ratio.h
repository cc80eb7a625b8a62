/* R of one beat, by each of the three methods, and the harmonics that the Fourier method sees. */
#pragma once

#include "signal/analyzer.h"
#include "signal/beats/cycle.h"

/* NaN where the light is not above 0, or has no pulse in it. */
struct ratios {
    double by_method[RATIO_METHOD_COUNT];
    double spread;    /* of the split wave's local R, as a share of R */
    double perfusion; /* AC / DC of the infrared, % */
};

struct ratios ratios_measure(const struct wave *wave, const struct cycle *cycle);

/* The amplitude of the first harmonic over that of the second. It needs no red light. */
double ratio_of_harmonics(const struct wave *wave, const struct cycle *cycle);
