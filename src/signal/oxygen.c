#include "signal/oxygen.h"

static const double HIGHEST_SATURATION = 99.5;
static const double BOUND_ML_PER_G = 1.34, DISSOLVED_ML_PER_MMHG = 0.003;

double oxygen_saturation(double po2_mmhg)
{
    double cubic = po2_mmhg * (po2_mmhg * po2_mmhg + 150);
    return 100 * cubic / (cubic + 23400);
}

/* Cardano's root of P^3 + 150 P = 23400 S / (100 - S). */
double oxygen_pressure_mmhg(double saturation)
{
    if (!(saturation >= 0 && saturation <= HIGHEST_SATURATION))
        return NAN;
    double half = 11700 * saturation / (100 - saturation), root = sqrt(half * half + 50 * 50 * 50);
    return cbrt(half + root) + cbrt(half - root);
}

double oxygen_content(double saturation, double haemoglobin_g_per_l)
{
    double po2_mmhg = oxygen_pressure_mmhg(fmin(saturation, HIGHEST_SATURATION));
    return BOUND_ML_PER_G * haemoglobin_g_per_l / 10 * saturation / 100 +
           DISSOLVED_ML_PER_MMHG * po2_mmhg;
}
