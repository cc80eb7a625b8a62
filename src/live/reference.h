/* A second oximeter on the same subject, against which the first is judged. */
#pragma once

#include "live/live.h"

struct timed_controls {
    double time_s;
    struct subject_controls controls;
};

/* There is none when zeroed. */
struct reference {
    struct device *device; /* the live bench's */

    /* In the demo it is the first device's twin, to which everything happens `delay_s` later. */
    double spo2_bias, delay_s;
    struct controls_queue ARRAY_OF(struct timed_controls) to_come;
};

/* Connects it after the first device, if the choice has one. */
bool reference_connect(struct reference *reference, struct live *live,
                       const struct source_choice *choice, struct error *error);
void reference_clear(struct reference *reference);

/* Before each step of the devices. */
void reference_follow(struct reference *reference, const struct device *first, double now_s);
