#include "live/volunteer.h"

#include "base/random.h"

static const double HOLD_FULL_S = 55, HOLD_EMPTY_S = 38;

struct subject_controls volunteer_choose(struct volunteer *volunteer, uint64_t seed)
{
    struct subject_controls controls = subject_default_controls();
    *volunteer = (struct volunteer){.stamina = 1, .asked = ACTIVITY_REST};
    if (seed != USUAL_SEED) {
        struct random random = {.state = seed};
        controls.hr *= random_uniform(&random, 0.85, 1.2);
        controls.spo2 += random_uniform(&random, -1.5, 1);
        controls.perfusion *= random_uniform(&random, 0.6, 1.6);
        volunteer->stamina = random_uniform(&random, 0.6, 1.3);
    }
    return controls;
}

static enum activity activity_in(const struct exercise_phase *phase)
{
    if (phase && phase->kind == PHASE_HOLD)
        return phase->lungs_full ? ACTIVITY_HOLD_FULL : ACTIVITY_HOLD_EMPTY;
    if (phase && text_equal(phase->name, "standing"))
        return ACTIVITY_STANDING;
    return phase && phase->kind == PHASE_LOAD ? ACTIVITY_SQUATS : ACTIVITY_REST;
}

static bool is_out_of_breath(const struct volunteer *volunteer,
                             const struct exercise_runner *runner, double now_s)
{
    const struct exercise_phase *phase = runner_phase(runner);
    return phase && phase->kind == PHASE_HOLD &&
           now_s >= runner->since_s +
                        volunteer->stamina * (phase->lungs_full ? HOLD_FULL_S : HOLD_EMPTY_S);
}

void volunteer_step(struct volunteer *volunteer, struct subject_controls *controls,
                    struct exercise_runner *runner, double now_s)
{
    /* Between tests the activity is left to whoever else plays with the controls. */
    enum activity activity = activity_in(runner_phase(runner));
    if (activity != volunteer->asked)
        controls->activity = volunteer->asked = activity;
    if (!runner->hold_s && is_out_of_breath(volunteer, runner, now_s))
        runner_proceed(runner, now_s);
}
