#include "signal/light_check.h"

#include "signal/curve.h"

/* A finger going in makes one such jump. A pulse that straddles the limit makes two a beat. */
enum { SPAN = UINT16_MAX + 1, LEAST_JUMP = 60000, FEWEST_WRAPS = 3 };
enum { MOST_EVIDENCE = 10 };

static const double UNLIKELY_SPO2 = 66, HEALTHY_SPO2 = 93, AGREEING_POINTS = 5;

void light_check_unwrap(struct light_check *check, double *ir, double *red)
{
    double *lights[] = {ir, red};
    for (size_t i = 0; i < COUNT_OF(lights) && !check->is_wide; i++) {
        double jump = *lights[i] - check->last[i];
        check->is_wide = *lights[i] >= SPAN;
        check->last[i] = *lights[i];
        if (fabs(jump) > LEAST_JUMP && ++check->wraps >= FEWEST_WRAPS)
            check->carried[i] -= copysign(SPAN, jump);
        *lights[i] += check->carried[i];
    }
}

/* Saturation can truly be so low, but not from the first beat on: once R has been usual, a high one
 * is believed. So is one that the device's own reading confirms. */
void light_check_add(struct light_check *check, const struct curve *curve, double ratio,
                     double device_spo2)
{
    if (isnan(ratio) || check->swap_evidence <= -MOST_EVIDENCE)
        return;
    double spo2 = curve_spo2(curve, ratio);
    bool looks_swapped = spo2 < UNLIKELY_SPO2 && !(fabs(spo2 - device_spo2) < AGREEING_POINTS) &&
                         curve_spo2(curve, 1 / ratio) > HEALTHY_SPO2 &&
                         !curve_is_exceeded(curve, ratio);
    check->swap_evidence += looks_swapped ? check->swap_evidence < MOST_EVIDENCE : -1;
}

enum quality light_check_fault(const struct light_check *check)
{
    if (check->wraps >= FEWEST_WRAPS && !check->is_wide)
        return QUALITY_WRAPPED;
    return check->swap_evidence > 0 ? QUALITY_SWAPPED : QUALITY_GOOD;
}
