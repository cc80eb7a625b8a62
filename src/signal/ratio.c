#include "signal/ratio.h"

#include "signal/beats/arithmetic.h"

enum { POINT_LIMIT = 33, FEWEST_STEPS = 8 };

/* A cycle's change of absorbance, -ln(light), at both wavelengths. By Beer and Lambert's law it is
 * AC / DC, and it is free of the lamps' brightness. */
struct absorbance {
    int count; /* of steps; there is one point more */
    double red[POINT_LIMIT], ir[POINT_LIMIT];
};

/* ln(before / after) for two close values, without the cost of a logarithm. */
static double log_step(double before, double after)
{
    return 2 * (before - after) / (before + after);
}

/* The line from the cycle's start to its end is drift, not pulse. */
static void remove_drift(double *values, int count)
{
    double drift = values[count] / count;
    for (int i = 1; i <= count; i++)
        values[i] -= drift * i;
}

static bool read_absorbance(const struct wave *wave, const struct cycle *cycle,
                            struct absorbance *curves)
{
    int length = (int)(cycle->to - cycle->from);
    curves->count = length < POINT_LIMIT ? length : POINT_LIMIT - 1;
    curves->red[0] = curves->ir[0] = 0;
    const struct wave_point *before = wave_at(wave, cycle->from);
    bool lit = before->red > 0 && before->smooth > 0;
    for (int i = 1; i <= curves->count && lit; i++) {
        const struct wave_point *point = wave_at(wave, cycle->from + i * length / curves->count);
        lit = point->red > 0 && point->smooth > 0;
        curves->red[i] = curves->red[i - 1] + log_step(before->red, point->red);
        curves->ir[i] = curves->ir[i - 1] + log_step(before->smooth, point->smooth);
        before = point;
    }
    if (!lit || curves->count < FEWEST_STEPS)
        return false;
    remove_drift(curves->red, curves->count);
    remove_drift(curves->ir, curves->count);
    return true;
}

/* An extreme point is partly noise, so its neighbours are taken with it. */
static double around(const double *values, int count, int middle)
{
    double sum = 0;
    for (int away = -count / 12; away <= count / 12; away++)
        sum += values[(middle + away + count) % count];
    return sum;
}

/* The infrared has the stronger pulse, so it says where the peak and the trough are. */
static double peak_and_trough(const struct absorbance *curves)
{
    int peak = 0, trough = 0;
    for (int i = 1; i < curves->count; i++) {
        peak = curves->ir[i] > curves->ir[peak] ? i : peak;
        trough = curves->ir[i] < curves->ir[trough] ? i : trough;
    }
    return (around(curves->red, curves->count, peak) - around(curves->red, curves->count, trough)) /
           (around(curves->ir, curves->count, peak) - around(curves->ir, curves->count, trough));
}

/* Each quarter of the cycle, wherever it starts, has its own R: red step over infrared step. They
 * are weighed by the square of the infrared step, since a small step is mostly noise. Their root
 * mean square is taken, because noise in the infrared would pull a plain mean down. */
static double split_wave(const struct absorbance *curves, double *spread)
{
    int span = curves->count / 4;
    double red_red = 0, red_ir = 0, ir_ir = 0;
    for (int i = 0; i < curves->count; i++) {
        int end = i + span < curves->count ? i + span : i + span - curves->count;
        double red = curves->red[end] - curves->red[i], ir = curves->ir[end] - curves->ir[i];
        red_red += red * red;
        red_ir += red * ir;
        ir_ir += ir * ir;
    }
    double ratio = sqrt(red_red / ir_ir), mean = red_ir / ir_ir;
    *spread = sqrt(greater(0, 1 - mean * fabs(mean) / (ratio * ratio)));
    return ratio;
}

static double first_harmonics(const struct absorbance *curves)
{
    double cosine = cos(2 * M_PI / curves->count);
    return harmonic(curves->red, curves->count, cosine) /
           harmonic(curves->ir, curves->count, cosine);
}

struct ratios ratios_measure(const struct wave *wave, const struct cycle *cycle)
{
    struct ratios ratios = {{NAN, NAN, NAN}, NAN, NAN};
    struct absorbance curves;
    /* A cycle cut by the start of the wave is incomplete, and the filter has yet to settle. */
    if (cycle->from == wave->start || !read_absorbance(wave, cycle, &curves))
        return ratios;
    ratios.perfusion = 100 * cycle->amplitude / cycle->level;
    ratios.by_method[RATIO_PEAK_TROUGH] = peak_and_trough(&curves);
    ratios.by_method[RATIO_SPLIT_WAVE] = split_wave(&curves, &ratios.spread);
    ratios.by_method[RATIO_FOURIER] = first_harmonics(&curves);
    for (int method = 0; method < RATIO_METHOD_COUNT; method++)
        if (!(ratios.by_method[method] > 1e-3 && ratios.by_method[method] < 1e3))
            ratios.by_method[method] = NAN;
    return ratios;
}

double ratio_of_harmonics(const struct wave *wave, const struct cycle *cycle)
{
    int length = (int)(cycle->to - cycle->from), count = length < 16 ? length : 16;
    if (count < 5)
        return NAN;
    double values[POINT_LIMIT], first = wave_at(wave, cycle->from)->smooth;
    for (int i = 0; i <= count; i++)
        values[i] = wave_at(wave, cycle->from + (i * length + count / 2) / count)->smooth - first;
    remove_drift(values, count);
    double cosine = cos(2 * M_PI / count);
    return harmonic(values, count, cosine) / harmonic(values, count, 2 * cosine * cosine - 1);
}
