/* Amplitude spectra, through KISS FFT. */
#pragma once

#include "base/core/core.h"

enum { SPECTRUM_SIZE_LIMIT = 4096 };

/* For up to `size` values, an even number. Bin k is at k / size of their rate. Free it. */
struct spectrum *spectrum_new(size_t size);

/* The values lose their straight trend and pass a Hann window. Gives size / 2 + 1 squared
 * amplitudes, in the values' units, which are valid until the next call. */
const double *spectrum_power(struct spectrum *spectrum, const double *values, size_t count);

/* The highest local peak from bin `low` (at least 1) to `high`, between bins; NaN if none. */
double spectrum_peak(const double *power, size_t low, size_t high);
