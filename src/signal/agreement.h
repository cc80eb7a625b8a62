/* How well two oximeters agree, after Bland and Altman (1986, 2007). */
#pragma once

#include "signal/trend.h"

enum { AGREEMENT_LONGEST_LAG_S = 30 };

struct reading_pair {
    double test, reference;
    size_t subject;
};

/* Those of one subject stand together. */
struct reading_pairs ARRAY_OF(struct reading_pair);

/* Adds a pair for each t at which the reference has a value, and the test has one at t + lag. */
void agreement_add_pairs(struct reading_pairs *pairs, const struct trend *test,
                         const struct trend *reference, enum channel channel, double lag_s,
                         size_t subject);

/* Of test - reference. NaN where there are too few pairs. */
struct agreement {
    size_t count, subjects;
    double bias, sd, arms;
    double limits_sd; /* allows for repeated measures on several subjects; else it is `sd` */
};

/* Of the pairs whose reference is at least `from`, and under `to`. */
struct agreement agreement_within(const struct reading_pairs *pairs, double from, double to);
struct agreement agreement_of(const struct reading_pairs *pairs);

/* How far the limits of agreement lie from the bias. */
static inline double agreement_margin(double sd)
{
    return 1.96 * sd;
}

/* The whole seconds by which the test is late: where the SD of the differences is least. It goes
 * by SpO2, or by the pulse where SpO2 does not move. NaN if neither tells. */
double agreement_best_lag_s(const struct trend *test, const struct trend *reference);
