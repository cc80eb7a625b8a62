/* An experiment on the demo, as events: each turn of a knob, and from the first on the true
 * saturation, which no oximeter sends. */
#pragma once

#include "model/events.h"
#include "sim/knobs.h"

/* Ready when zeroed. */
struct experiment {
    bool knows_subject, has_begun;
    struct subject_controls usual, told;
    double true_spo2, told_s; /* as last told */
};

void experiment_step(struct experiment *experiment, struct subject *subject, double now_s,
                     event_handler *on_event, void *context);

/* For a new recording: the next step tells again what is not as usual. */
void experiment_retell(struct experiment *experiment);
