/* How rough and how large any number made of a sample's bits would be, without making it.
 *
 * Both are sums of squared differences, so they are quadratic in the weights given to the bits:
 * one pass over the samples answers for every guess at once. */
#pragma once

#include "learn/waveform/wave_candidates.h"

enum { SMOOTHNESS_SAMPLES = 5000 }; /* about so many are looked at */

struct smoothness_sums;

/* For the columns from `first` to `last` of the first sample. The caller frees it. */
struct smoothness_sums *smoothness_measure(const struct frame_table *table,
                                           struct sample_positions positions, int first, int last);

/* The energy of the second differences of the layout's bits from `low` up to before `high`, each
 * with its weight in the whole. */
double smoothness_roughness(const struct smoothness_sums *sums, const struct field_layout *layout,
                            int low, int high);

/* The energy of the differences across the rise of a pulse, over that of the second differences. */
double smoothness_ratio(const struct smoothness_sums *sums, const struct field_layout *layout);

/* How much one bit flickers; 0 if it was not measured. */
double smoothness_flicker(const struct smoothness_sums *sums, int column, int bit);
