#include "live/experiment.h"

static const double TRUE_SPO2_STEP = 0.5, SHORTEST_STEP_S = 0.5;

void experiment_retell(struct experiment *experiment)
{
    experiment->told = experiment->usual;
    experiment->has_begun = false;
}

void experiment_step(struct experiment *experiment, struct subject *subject, double now_s,
                     event_handler *on_event, void *context)
{
    if (!subject)
        return;
    struct subject_controls *controls = subject_controls(subject);
    if (!experiment->knows_subject)
        *experiment = (struct experiment){true, .usual = *controls, .told = *controls};
    bool had_begun = experiment->has_begun;
    for (const struct knob *knob = KNOBS; knob < KNOBS + KNOB_COUNT; knob++) {
        double value = controls->levels[knob - KNOBS];
        if (value == experiment->told.levels[knob - KNOBS])
            continue;
        AUTO_FREE char *text =
            text_format("%s=%s", knob->key, number_short(value * knob->scale, 2).text);
        on_event(context, &(struct event){now_s, EVENT_KNOB, text});
        experiment->has_begun = true;
    }
    experiment->told = *controls;

    double true_spo2 = subject_fractional_saturation(subject);
    if (had_begun ? fabs(true_spo2 - experiment->true_spo2) >= TRUE_SPO2_STEP &&
                        now_s >= experiment->told_s + SHORTEST_STEP_S
                  : experiment->has_begun) {
        experiment->true_spo2 = true_spo2;
        experiment->told_s = now_s;
        on_event(context, &(struct event){now_s, EVENT_TRUTH, number_short(true_spo2, 1).text});
    }
}
