/* Budgets of uncertainty, with independent parts and a coverage factor of 2. */
#pragma once

#include "metrology/procedure/step.h"

enum { COVERAGE_FACTOR = 2 };

/* The standard uncertainty of an error that may lie anywhere within a range this wide. */
double uncertainty_of_width(double width);

/* A channel's budget at one point, in standard uncertainties. */
struct budget {
    double repeatability, resolution; /* only the larger enters: it contains the other */
    double combined, expanded;
};

/* Only the resolution is known for a channel without a budget, or without a standard deviation. */
struct budget uncertainty_budget(const struct measurand *channel, double sd, size_t readings);

/* As a certificate states it: two significant digits, rounded up. Sets `decimals` to match. */
double uncertainty_stated(double expanded, int *decimals);
