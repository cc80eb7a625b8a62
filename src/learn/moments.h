/* How rough and how lively any number made of a lane's bits would be, without making it.
 *
 * Both are sums of squared differences, so they are quadratic in the weights given to the bits:
 * one pass over the samples answers for every guess at once. */
#pragma once

#include "learn/formula.h"
#include "learn/lanes.h"

enum { MOMENT_SAMPLES = 5000 }; /* about so many are looked at */

struct moments;

/* For the columns from `first` to `last` of the lane's first sample. */
struct moments *moments_measure(const struct kind *kind, struct lane lane, int first, int last);
void moments_free(struct moments *moments);

/* The energy of the second differences of the formula's bits from `low` up to before `high`, each
 * with its weight in the whole. */
double moments_roughness(const struct moments *moments, const struct formula *formula, int low,
                         int high);

/* The energy of the differences across the rise of a pulse, over that of the second differences. */
double moments_smoothness(const struct moments *moments, const struct formula *formula);

/* How much one bit flickers; 0 if it was not measured. */
double moments_flicker(const struct moments *moments, int column, int bit);
