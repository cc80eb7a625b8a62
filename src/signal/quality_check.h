/* The lab guide's expert system: several checks of a beat become one quality with its reason. */
#pragma once

#include "signal/ratio.h"

/* What it has learnt of this finger. Start with quality_checker_new(). */
struct quality_checker {
    double pleth_low, pleth_high;         /* full scale; NaN if not known */
    double usual_harmonics;               /* first to second */
    double usual_red, usual_ir, usual_ac; /* light and pulse without ambient light, in counts */
    double stepped_beats;                 /* since the light rose */
    double last_interval, intervals;
    double unevenness, unlikeness; /* of neighbouring beats, in interval and in shape; averaged */
    bool is_irregular;
};

struct quality_checker quality_checker_new(double pleth_low, double pleth_high);

/* `ratios` is all NaN without red light. */
enum quality quality_check(struct quality_checker *checker, const struct wave *wave,
                           const struct cycle *cycle, const struct ratios *ratios,
                           double harmonics);
