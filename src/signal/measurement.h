/* What a student reads off between two moments of the pulse wave or of the trends. */
#pragma once

#include "model/events.h"
#include "signal/trend.h"

enum measured {
    MEASURED_SPAN,
    MEASURED_CYCLES,
    MEASURED_RATE,
    MEASURED_PEAK_TO_PEAK,
    MEASURED_SLOPE,
    MEASURED_RED_AC,
    MEASURED_RED_DC,
    MEASURED_IR_AC,
    MEASURED_IR_DC,
    MEASURED_RATIO,
    MEASURED_SPO2_MEAN, /* a mean, its SD and its change follow each other */
    MEASURED_SPO2_SD,
    MEASURED_SPO2_CHANGE,
    MEASURED_HR_MEAN,
    MEASURED_HR_SD,
    MEASURED_HR_CHANGE,
    MEASURED_COUNT
};

struct measurement {
    double from_s;
    double values[MEASURED_COUNT]; /* NaN for what it does not have */
};

/* From one sample to another of the same array, both included. */
struct measurement measurement_of_wave(const struct sample *first, const struct sample *last,
                                       const struct beats *beats);

/* Both ends are included. Poor rows are left out, and give no change if they stand at an end. */
struct measurement measurement_of_trend(const struct trend *trend, double from_s, double to_s);

/* Translated: "Rate", and "71.4 /min". */
const char *measured_label(enum measured quantity);
struct measured_text {
    char text[64];
};
struct measured_text measured_text(enum measured quantity, double value);

/* As an event, "dt=0.84 rate=71.4; at rest". The caller frees its text. */
struct event measurement_to_event(const struct measurement *measurement, const char *note);

/* The note is borrowed from the event. */
struct measurement measurement_from_event(const struct event *event, const char **note);
