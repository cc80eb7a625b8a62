#include "signal/spectrum.h"

#include <kiss_fftr.h>

#include "signal/beats/arithmetic.h"

struct spectrum {
    size_t size, window_count;
    kiss_fft_scalar input[SPECTRUM_SIZE_LIMIT];
    kiss_fft_cpx output[SPECTRUM_SIZE_LIMIT / 2 + 1];
    double window[SPECTRUM_SIZE_LIMIT], power[SPECTRUM_SIZE_LIMIT / 2 + 1];
    kiss_fftr_cfg plan; /* lies right after this struct */
};

struct spectrum *spectrum_new(size_t size)
{
    size_t plan_bytes = 0;
    kiss_fftr_alloc((int)size, 0, NULL, &plan_bytes);
    struct spectrum *spectrum = memory_zeroed(1, sizeof *spectrum + plan_bytes);
    spectrum->plan = kiss_fftr_alloc((int)size, 0, spectrum + 1, &plan_bytes);
    spectrum->size = size;
    return spectrum;
}

/* Scaled so that a sine of amplitude 1 gives 1. */
static void shape_window(struct spectrum *spectrum, size_t count)
{
    for (size_t i = 0; i < count; i++)
        spectrum->window[i] =
            2 * (1 - cos(2 * M_PI * ((double)i + 0.5) / (double)count)) / (double)count;
    spectrum->window_count = count;
}

static void fill_input(struct spectrum *spectrum, const double *values, size_t count)
{
    double n = (double)count, middle = (n - 1) / 2, sum = 0, moment = 0;
    for (size_t i = 0; i < count; i++) {
        sum += values[i];
        moment += values[i] * ((double)i - middle);
    }
    double mean = sum / n, slope = count > 1 ? 12 * moment / (n * (n * n - 1)) : 0;
    for (size_t i = 0; i < count; i++) {
        double trend = mean + slope * ((double)i - middle);
        spectrum->input[i] = (kiss_fft_scalar)((values[i] - trend) * spectrum->window[i]);
    }
    for (size_t i = count; i < spectrum->size; i++)
        spectrum->input[i] = 0;
}

const double *spectrum_power(struct spectrum *spectrum, const double *values, size_t count)
{
    if (count != spectrum->window_count)
        shape_window(spectrum, count);
    fill_input(spectrum, values, count);
    kiss_fftr(spectrum->plan, spectrum->input, spectrum->output);
    for (size_t bin = 0; bin <= spectrum->size / 2; bin++) {
        double real = spectrum->output[bin].r, imaginary = spectrum->output[bin].i;
        spectrum->power[bin] = real * real + imaginary * imaginary;
    }
    return spectrum->power;
}

double spectrum_peak(const double *power, size_t low, size_t high)
{
    size_t best = 0;
    for (size_t bin = low; bin <= high; bin++) {
        bool is_peak = power[bin] > power[bin - 1] && power[bin] >= power[bin + 1];
        if (is_peak && (best == 0 || power[bin] > power[best]))
            best = bin;
    }
    if (best == 0)
        return NAN;
    return (double)best + peak_offset(power[best - 1], power[best], power[best + 1]);
}
