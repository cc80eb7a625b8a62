/* The demo's knobs: one for each thing that a student can do to the simulated subject. */
#pragma once

#include "sim/subject.h"

enum { KNOB_COUNT = 8, KNOB_SETTING_LIMIT = 20 };

struct knob {
    const char *key;                     /* in a session's events: "cohb=20" */
    const char *name, *hint;             /* marked with N_() */
    double scale;                        /* from the control's value to the one shown */
    double settings[KNOB_SETTING_LIMIT]; /* as shown, rising */
};

/* In the order of the controls' levels. */
extern const struct knob KNOBS[KNOB_COUNT];

/* The knob that an event's text sets, and its value; NULL if there is none such. */
const struct knob *knob_parse(const char *text, double *value);
