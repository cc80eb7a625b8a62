/* Secondary filtering: the beats of the last seconds, without their outliers, as one reading. */
#pragma once

#include "signal/analyzer.h"

enum { AVERAGE_KEPT = 32 };

struct measured_beat {
    double time_s, values[MEASURE_COUNT];
    enum quality quality;
};

/* Empty when zeroed. */
struct average {
    struct measured_beat beats[AVERAGE_KEPT];
    size_t first, end;    /* those in the window, counted from the first ever added */
    enum quality quality; /* good if most of them are, else the commonest reason */
};

void average_add(struct average *average, const struct measured_beat *beat);

struct counted_rate {
    double rate;       /* per minute; NaN without an interval */
    double regularity; /* the share of the time in intervals near the usual one */
};

/* Leaves out intervals far from the usual one, as those of missed or extra beats are. */
struct counted_rate average_rate(const struct average *average,
                                 const struct provisional_beats *provisional);

/* The mean of the middle half; of the good beats alone while the quality is good. NaN if none. */
double average_of(const struct average *average, enum measure measure);
