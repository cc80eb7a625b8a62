/* How the simulated person's circulation answers a breath-hold or a load. At rest when zeroed. */
#pragma once

#include "base/core/core.h"

enum activity {
    ACTIVITY_REST,
    ACTIVITY_HOLD_FULL,
    ACTIVITY_HOLD_EMPTY,
    ACTIVITY_SQUATS,
    ACTIVITY_STANDING
};

enum { BODY_TRANSIT_STAGES = 5 };

struct body {
    double held_s;
    double deficit[BODY_TRANSIT_STAGES]; /* points of saturation, from the lungs to the finger */
    double rate_change, wave_change;     /* as shares of the resting pulse and pulse wave */
    double breath_change, movement;      /* -1 is no breathing; movement is 0 to 1 */
};

void body_advance(struct body *body, enum activity activity, double step_s);

/* A first-order lag that is stable at any step. */
void approach(double *value, double target, double lag_s, double step_s);
