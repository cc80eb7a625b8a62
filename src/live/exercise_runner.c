#include "live/exercise_runner.h"

#include "exercise/response.h"

/* Some people's pulse never holds still, so after a while any good signal will do. */
static const double STEADY_S = 5, STEADY_SPO2 = 2, STEADY_HR_SHARE = 0.12, PATIENCE_S = 45;
static const double BASELINE_PER_MIN = 3, BASELINE_PATIENCE_S = 180;

const struct exercise *runner_exercise(const struct exercise_runner *runner)
{
    return runner->state == RUNNER_IDLE ? NULL : runner->tests.items[runner->test];
}

const struct exercise_phase *runner_phase(const struct exercise_runner *runner)
{
    return runner->state == RUNNER_RUNNING ? &runner_exercise(runner)->phases.items[runner->phase]
                                           : NULL;
}

bool runner_has_next(const struct exercise_runner *runner)
{
    return runner->test + 1 < runner->tests.count;
}

double runner_count(const struct exercise_runner *runner, double now_s)
{
    const struct exercise_phase *phase = runner_phase(runner);
    return phase ? (now_s - runner->since_s) / phase->seconds * phase->count : 0;
}

static void enter(struct exercise_runner *runner, enum runner_state state, double now_s)
{
    runner->state = state;
    runner->since_s = now_s;
}

static void tell(const struct exercise_runner *runner, double time_s, enum event_kind kind,
                 const char *text)
{
    runner->on_event(runner->context, &(struct event){time_s, kind, (char *)text});
}

static void end_test(struct exercise_runner *runner, const char *how, double now_s)
{
    if (runner->state == RUNNER_RUNNING)
        tell(runner, now_s, EVENT_END, how);
    enter(runner, RUNNER_ENDED, now_s);
}

static void begin_phase(struct exercise_runner *runner, size_t phase, double now_s)
{
    if (phase == runner_exercise(runner)->phases.count) {
        end_test(runner, ENDING_DONE, now_s);
        return;
    }
    runner->phase = phase;
    enter(runner, RUNNER_RUNNING, now_s);
    tell(runner, now_s, EVENT_PHASE, runner_phase(runner)->name);
}

static void begin_test(struct exercise_runner *runner, double now_s)
{
    runner->rest_spo2 = runner->rest_hr = NAN;
    tell(runner, now_s, EVENT_TEST, runner_exercise(runner)->reference);
    FOR_EACH (answer, &runner->answers) {
        AUTO_FREE char *name = text_format("%.*s", (int)strcspn(*answer, "="), *answer);
        if (exercise_question(runner_exercise(runner), name))
            tell(runner, now_s, EVENT_ANSWER, *answer);
    }
    begin_phase(runner, 0, now_s);
}

void runner_clear(struct exercise_runner *runner, double now_s)
{
    end_test(runner, ENDING_STOPPED, now_s);
    exercises_free(&runner->tests);
    names_free(&runner->answers);
    runner->state = RUNNER_IDLE;
    runner->test = 0;
}

bool runner_choose(struct exercise_runner *runner, const char *name, double now_s,
                   struct error *error)
{
    struct exercises tests = {0};
    if (!exercises_load(name, &tests, error))
        return false;
    runner_clear(runner, now_s);
    runner->tests = tests;
    enter(runner, RUNNER_CAUTION, now_s);
    return true;
}

bool runner_answer(struct exercise_runner *runner, const char *name, const char *typed,
                   struct error *error)
{
    FOR_EACH (test, &runner->tests) {
        const struct exercise_question *question = exercise_question(*test, name);
        if (!question)
            continue;
        char *answer = *typed ? question_answer(question, typed, error) : text_format("%s=", name);
        if (answer)
            ARRAY_PUSH(&runner->answers, answer);
        return answer != NULL;
    }
    return FAIL(error, _("the test does not ask for '%s'"), name);
}

const struct exercise_question *runner_open_question(const struct exercise_runner *runner)
{
    if (runner->state == RUNNER_CAUTION)
        FOR_EACH (question, &runner_exercise(runner)->questions)
            if (!question_find_answer(question, &runner->answers))
                return question;
    return NULL;
}

void runner_proceed(struct exercise_runner *runner, double now_s)
{
    if (runner->state == RUNNER_CAUTION) {
        runner->baseline_spo2 = runner->baseline_hr = 0;
        enter(runner, RUNNER_SETTLING, now_s);
    } else if (runner->state == RUNNER_SETTLING) {
        begin_test(runner, now_s);
    } else if (runner->state == RUNNER_RUNNING) {
        if (runner_phase(runner)->kind == PHASE_HOLD)
            begin_phase(runner, runner->phase + 1, now_s);
    } else if (runner_has_next(runner)) {
        runner->test++;
        enter(runner, RUNNER_CAUTION, now_s);
    } else {
        runner_clear(runner, now_s);
    }
}

void runner_stop(struct exercise_runner *runner, double now_s)
{
    if (runner->state == RUNNER_RUNNING)
        end_test(runner, ENDING_STOPPED, now_s);
    else
        runner_clear(runner, now_s);
}

void runner_redo(struct exercise_runner *runner, double now_s)
{
    if (runner->state != RUNNER_RUNNING && runner->state != RUNNER_ENDED)
        return;
    tell(runner, now_s, EVENT_END, ENDING_REDONE); /* also of a test that has ended already */
    if (!runner->baseline_hr && runner->rest_hr > 0) {
        runner->baseline_spo2 = runner->rest_spo2;
        runner->baseline_hr = runner->rest_hr;
    }
    enter(runner, RUNNER_SETTLING, now_s);
}

static bool is_steady(const struct trend *trend, double now_s, bool leniently)
{
    struct trend_row lowest = trend_row_empty(0, STATUS_OK), highest = lowest;
    size_t first = trend_index(trend, now_s - STEADY_S - 1);
    for (size_t i = first; i < trend->count; i++) {
        const struct trend_row *row = &trend->items[i];
        if (row->status > STATUS_POOR || (trend_row_is_poor(row) && !leniently))
            return false;
        lowest.spo2 = fmin(lowest.spo2, row->spo2);
        highest.spo2 = fmax(highest.spo2, row->spo2);
        lowest.hr = fmin(lowest.hr, row->hr);
        highest.hr = fmax(highest.hr, row->hr);
    }
    bool moves = highest.spo2 - lowest.spo2 > STEADY_SPO2 ||
                 highest.hr - lowest.hr > STEADY_HR_SHARE * lowest.hr;
    return (double)(trend->count - first) >= STEADY_S && (leniently || !moves);
}

/* A rest that is taken in the recovery from the last attempt would be no rest. */
static bool is_back_at_baseline(const struct exercise_runner *runner, const struct trend *trend,
                                double now_s)
{
    double spo2 = trend_mean(trend, CHANNEL_SPO2, now_s - STEADY_S, now_s);
    double hr = trend_mean(trend, CHANNEL_HR, now_s - STEADY_S, now_s);
    return !runner->baseline_hr || now_s - runner->since_s > BASELINE_PATIENCE_S ||
           (hr <= runner->baseline_hr + BASELINE_PER_MIN &&
            !spo2_is_below(runner->baseline_spo2, spo2));
}

static double phase_end_s(const struct exercise_runner *runner)
{
    const struct exercise_phase *phase = runner_phase(runner);
    bool cut_short = phase->kind == PHASE_HOLD && runner->hold_s > 0;
    return runner->since_s + (cut_short ? fmin(runner->hold_s, phase->seconds) : phase->seconds);
}

void runner_step(struct exercise_runner *runner, const struct trend *trend, double now_s)
{
    if (runner->state == RUNNER_SETTLING && is_back_at_baseline(runner, trend, now_s) &&
        is_steady(trend, now_s, now_s - runner->since_s > PATIENCE_S))
        begin_test(runner, now_s);

    /* Phases end on schedule, however late this is called. */
    while (runner->state == RUNNER_RUNNING && now_s >= phase_end_s(runner)) {
        double end_s = phase_end_s(runner);
        if (runner->phase == 0) {
            runner->rest_spo2 = trend_mean(trend, CHANNEL_SPO2, runner->since_s, end_s);
            runner->rest_hr = trend_mean(trend, CHANNEL_HR, runner->since_s, end_s);
        }
        begin_phase(runner, runner->phase + 1, end_s);
    }
}
