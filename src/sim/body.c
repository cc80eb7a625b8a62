#include "sim/body.h"

/* Where an activity takes the body, and how fast. */
static const struct effect {
    double reserve_s, fall_per_s; /* saturation falls once the lungs' reserve is spent */
    double rate_change, rate_lag_s, wave_change, breath_change, movement;
} EFFECTS[] = {
    [ACTIVITY_REST] = {0, 0, 0, 22, 0, 0, 0},
    [ACTIVITY_HOLD_FULL] = {18, 0.24, -0.12, 15, -0.35, -1, 0},
    [ACTIVITY_HOLD_EMPTY] = {6, 0.32, -0.12, 12, -0.40, -1, 0},
    [ACTIVITY_SQUATS] = {0, 0, 0.65, 14, -0.25, 0.7, 0.4},
    [ACTIVITY_STANDING] = {0, 0, 0.2, 6, -0.25, 0, 0},
};

static const double DEEPEST_DEFICIT = 35, REFILL_LAG_S = 7, TRANSIT_LAG_S = 5.5;
static const double REBOUND_PER_POINT = 0.05; /* the heart races while the debt is repaid */

void approach(double *value, double target, double lag_s, double step_s)
{
    double gap = target - *value;
    /* Arriving exactly keeps the arithmetic out of slow subnormal numbers. */
    *value = fabs(gap) < 1e-9 ? target : *value + gap * step_s / (lag_s + step_s);
}

void body_advance(struct body *body, enum activity activity, double step_s)
{
    const struct effect *effect = &EFFECTS[activity];
    double rate_change = effect->rate_change;

    if (effect->fall_per_s > 0) {
        body->held_s += step_s;
        if (body->held_s > effect->reserve_s)
            body->deficit[0] =
                fmin(body->deficit[0] + effect->fall_per_s * step_s, DEEPEST_DEFICIT);
    } else {
        body->held_s = 0;
        approach(&body->deficit[0], 0, REFILL_LAG_S, step_s);
        rate_change += fmin(REBOUND_PER_POINT * body->deficit[1], 0.4);
    }
    for (int stage = 1; stage < BODY_TRANSIT_STAGES; stage++)
        approach(&body->deficit[stage], body->deficit[stage - 1], TRANSIT_LAG_S, step_s);

    approach(&body->rate_change, rate_change, effect->rate_lag_s, step_s);
    approach(&body->wave_change, effect->wave_change, 12, step_s);
    approach(&body->breath_change, effect->breath_change, activity == ACTIVITY_REST ? 4 : 1,
             step_s);
    approach(&body->movement, effect->movement, 0.5, step_s);
}
