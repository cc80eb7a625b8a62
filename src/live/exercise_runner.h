/* Leads the subject through functional tests, phase by phase. Idle when zeroed. */
#pragma once

#include "exercise/exercise.h"
#include "signal/trend.h"

enum runner_state {
    RUNNER_IDLE,
    RUNNER_CAUTION, /* the test is chosen, and waits for runner_proceed() */
    RUNNER_SETTLING,
    RUNNER_RUNNING,
    RUNNER_ENDED, /* done or stopped; runner_proceed() goes to the next test, if there is one */
};

struct exercise_runner {
    event_handler *on_event;
    void *context;

    enum runner_state state;
    struct exercises tests;
    size_t test, phase;
    double since_s;                    /* the start of the phase, or of settling */
    double hold_s;                     /* if not 0, a hold ends by itself after this long */
    double rest_spo2, rest_hr;         /* NaN until the rest is over */
    double baseline_spo2, baseline_hr; /* what a redo waits for; 0 if nothing */
    struct names answers;              /* to the questions of the chosen tests: "sex=female" */
};

/* Takes the place of whatever was going on. `name` may be a sequence of tests. */
bool runner_choose(struct exercise_runner *runner, const char *name, double now_s,
                   struct error *error);

/* Answers the question of this name, in any of the chosen tests. "" declines to. */
bool runner_answer(struct exercise_runner *runner, const char *name, const char *typed,
                   struct error *error);

/* The present test's first question that has not been put, or NULL. */
const struct exercise_question *runner_open_question(const struct exercise_runner *runner);

/* The subject's one key: past the caution, past the wait, out of a hold, on to the next test. */
void runner_proceed(struct exercise_runner *runner, double now_s);
void runner_stop(struct exercise_runner *runner, double now_s);
void runner_redo(struct exercise_runner *runner, double now_s);

/* Stops, and forgets the tests. */
void runner_clear(struct exercise_runner *runner, double now_s);

void runner_step(struct exercise_runner *runner, const struct trend *trend, double now_s);

/* NULL while idle; the phase, unless one is running. */
const struct exercise *runner_exercise(const struct exercise_runner *runner);
const struct exercise_phase *runner_phase(const struct exercise_runner *runner);
bool runner_has_next(const struct exercise_runner *runner);

/* Squats made since the phase began, with a fraction: down in its first half, up in the second. */
double runner_count(const struct exercise_runner *runner, double now_s);
