#include "exercise/results.h"

#include "base/os/file.h"

static const double DISPLAY_LAG_S = 3, CLEAR_FALL_PER_MIN = 5;

static void add_window(struct test_outcome *outcome, const struct test_times *times,
                       const struct pulse_window *window)
{
    double from_s = times->effort_to_s + window->from_s, to_s = times->effort_to_s + window->to_s;
    bool reached = to_s <= times->to_s + 1;
    double pulse = reached ? trend_mean(times->trend, CHANNEL_HR, from_s, to_s) : NAN;
    const char *instead = reached ? WORD_SIGNAL_LOST : WORD_STOPPED;
    const char *label = *window->label ? window->label : window->name;

    struct result *result = results_add(&outcome->results, "hr_mean", pulse, instead);
    text_copy(result->quantity, sizeof result->quantity, window->name);
    text_copy(result->label, sizeof result->label, label);
    result = results_add(&outcome->results, "hr_change", percent_change(pulse, outcome->hr.rest),
                         instead);
    snprintf(result->quantity, sizeof result->quantity, "%s_change", window->name);
    AUTO_FREE char *change_label = text_format(_("%s, change"), label);
    text_copy(result->label, sizeof result->label, change_label);
    result->headline = false;
}

/* A term that has no number passes its word on. */
static void add_index(struct results *results, const struct exercise *exercise)
{
    double sum = 0;
    struct result lacking = {.word = WORD_SIGNAL_LOST};
    FOR_EACH (name, &exercise->index_terms) {
        const struct result *term = results_find(results, *name);
        sum += term ? result_number(term) : NAN;
        if (term && !isfinite(result_number(term)))
            lacking = *term;
    }
    double index = (sum - exercise->index_subtract) / exercise->index_divide;
    results_add(results, "index", isfinite(index) ? index : NAN, lacking.word);
}

/* Sets `unknown` where a lost signal leaves the answer open. */
static bool grade_may_hold(const struct grade *grade, const struct results *results, bool *unknown)
{
    FOR_EACH (condition, &grade->conditions) {
        const struct result *result = results_find(results, condition->quantity);
        double value = result ? result_number(result) : NAN;
        *unknown |= isnan(value);
        if (!isnan(value) && !(value < condition->value   ? condition->below
                               : value > condition->value ? condition->above
                                                          : condition->equal))
            return false;
    }
    return true;
}

static void add_grade(struct results *results, const struct exercise *exercise)
{
    FOR_EACH (grade, &exercise->grades) {
        bool unknown = false;
        if (!grade_may_hold(grade, results, &unknown))
            continue;
        struct result *result =
            results_add(results, "grade", NAN, unknown ? WORD_SIGNAL_LOST : grade->word);
        if (!unknown)
            text_copy(result->shown, sizeof result->shown, grade->label);
        return;
    }
}

/* The results that the exercise's file defines. They come last, since they rest on the others. */
static void add_grading(struct test_outcome *outcome, const struct test_times *times,
                        const struct exercise *exercise)
{
    FOR_EACH (window, &exercise->windows)
        add_window(outcome, times, window);
    if (exercise->index_terms.count)
        add_index(&outcome->results, exercise);
    if (outcome->complete)
        add_grade(&outcome->results, exercise);
}

/* One test, as the events tell it. */
struct test {
    const char *reference, *ending;
    double from_s;
    double phase_from_s[PHASE_KINDS], phase_to_s[PHASE_KINDS];
    enum phase_kind effort;
    struct test_times times;
};

static struct test read_test(const struct trend *trend, const struct events *events,
                             const struct event *start)
{
    struct test test = {
        .reference = start->text, .ending = ENDING_STOPPED, .from_s = start->time_s};
    for (enum phase_kind kind = PHASE_REST; kind < PHASE_KINDS; kind++)
        test.phase_from_s[kind] = test.phase_to_s[kind] = NAN;
    double to_s = fmax(start->time_s, trend->count ? trend->items[trend->count - 1].time_s : 0);
    enum phase_kind open = PHASE_KINDS;
    for (const struct event *event = start + 1; event < events->items + events->count; event++) {
        if (event->kind == EVENT_TEST || event->kind == EVENT_END) {
            to_s = event->time_s;
            test.ending = event->kind == EVENT_END ? event->text : test.ending;
            break;
        }
        if (event->kind != EVENT_PHASE || phase_kind_of(event->text) == PHASE_KINDS)
            continue;
        if (open != PHASE_KINDS)
            test.phase_to_s[open] = event->time_s;
        open = phase_kind_of(event->text);
        test.phase_from_s[open] = fmin(test.phase_from_s[open], event->time_s);
    }
    if (open != PHASE_KINDS)
        test.phase_to_s[open] = to_s;
    test.effort = isnan(test.phase_from_s[PHASE_HOLD]) ? PHASE_LOAD : PHASE_HOLD;
    test.times = (struct test_times){trend,
                                     test.phase_from_s[PHASE_REST],
                                     test.phase_to_s[PHASE_REST],
                                     test.phase_from_s[test.effort],
                                     test.phase_to_s[test.effort],
                                     to_s};
    return test;
}

/* The minimum or peak may lie in the poor seconds beside the one that was seen. */
static void add_extreme(struct results *results, const char *quantity, double value, bool hidden,
                        bool at_least)
{
    struct result *result = results_add(results, quantity, value, WORD_SIGNAL_LOST);
    if (hidden)
        result_show_as_bound(result, at_least);
}

/* A test that was cut short may have missed the drop or the recovery, so it denies neither. */
static void add_spo2(struct test_outcome *outcome)
{
    struct results *results = &outcome->results;
    struct response spo2 = outcome->spo2;
    bool dropped = response_dropped(spo2), hidden = dropped && spo2.hidden_s;
    const char *instead = outcome->complete ? WORD_NO_DROP : WORD_STOPPED;
    if (isnan(spo2.rest - spo2.extreme))
        instead = WORD_SIGNAL_LOST;
    add_extreme(results, "spo2_min", spo2.extreme, hidden, false);
    if (dropped)
        add_extreme(results, "spo2_drop", spo2.rest - spo2.extreme, hidden, true);
    else
        results_add(results, "spo2_drop", NAN, instead);
    results_add(results, "spo2_delay", dropped ? spo2.extreme_s - outcome->effort_to_s : NAN,
                instead);
    results_add(results, "spo2_hidden", hidden ? (double)spo2.hidden_s : NAN, NULL);
}

static void add_pulse(struct test_outcome *outcome, const struct test *test)
{
    struct results *results = &outcome->results;
    struct response hr = outcome->hr;
    add_extreme(results, "hr_extreme", hr.extreme, hr.hidden_s, outcome->hr_is_peak);
    add_extreme(results, "hr_change", percent_change(hr.extreme, hr.rest), hr.hidden_s,
                outcome->hr_is_peak);
    results_add(results, "hr_hidden", hr.hidden_s ? (double)hr.hidden_s : NAN, NULL);
    if (test->effort == PHASE_HOLD && outcome->to_s > outcome->effort_to_s)
        results_add(results, "hr_rebound", outcome->rebound.extreme, NULL);
}

static void add_recovery(struct test_outcome *outcome, const struct test_times *times)
{
    struct response hr = response_measure(times, CHANNEL_HR, DIRECTION_UP); /* it comes last */
    bool seen = !isnan(hr.extreme - hr.rest);
    const char *instead = outcome->complete ? WORD_NOT_RECOVERED : WORD_STOPPED;
    if (!seen || (outcome->complete && isnan(hr.recovered)))
        instead = WORD_SIGNAL_LOST;
    results_add(&outcome->results, "recovery_time",
                seen ? response_recovery_s(times, outcome->spo2, hr) : NAN, instead);
}

static void add_response(struct test_outcome *outcome, const struct test *test)
{
    struct response amplitude = outcome->amplitude;
    results_add(&outcome->results, test->effort == PHASE_HOLD ? "hold_time" : "load_time",
                outcome->effort_to_s - outcome->effort_from_s, NULL);
    add_spo2(outcome);
    add_pulse(outcome, test);
    if (!isnan(amplitude.rest))
        results_add(&outcome->results, "amplitude_change",
                    percent_change(amplitude.extreme, amplitude.rest), WORD_SIGNAL_LOST);
    if (outcome->to_s > outcome->effort_to_s || !outcome->complete)
        add_recovery(outcome, &test->times);
}

static void add_results(struct test_outcome *outcome, const struct test *test,
                        const struct beats *beats)
{
    struct results *results = &outcome->results;
    const char *no_rest =
        isnan(test->times.effort_from_s) && !outcome->complete ? WORD_STOPPED : WORD_SIGNAL_LOST;
    results_add(results, "status", NAN, test->ending)->headline = !outcome->complete;
    results_add(results, "spo2_rest", outcome->spo2.rest, no_rest);
    results_add(results, "hr_rest", outcome->hr.rest, no_rest);
    results_add(results, "amplitude_rest", outcome->amplitude.rest, NULL);
    if (!isnan(test->times.effort_from_s)) {
        add_response(outcome, test);
        add_grading(outcome, &test->times, outcome->exercise);
    }
    for (enum phase_kind kind = PHASE_REST; kind < PHASE_KINDS; kind++)
        if (kind != PHASE_PREPARE && !isnan(test->phase_from_s[kind]))
            results_add_variability(
                results,
                variability_between(beats, test->phase_from_s[kind], test->phase_to_s[kind]),
                phase_kind_name(kind));
}

/* The pulse often falls in a hold and rises after it. Which goes further is chance, and would
 * cancel out in a class, so a clear fall comes first. */
static struct response pulse_response(const struct test *test)
{
    if (test->effort == PHASE_LOAD)
        return response_measure(&test->times, CHANNEL_HR, DIRECTION_UP);
    struct response whole = response_measure(&test->times, CHANNEL_HR, DIRECTION_EITHER);
    struct test_times hold = test->times;
    hold.to_s = fmin(hold.to_s, hold.effort_to_s + DISPLAY_LAG_S);
    struct response fall = response_measure(&hold, CHANNEL_HR, DIRECTION_DOWN);
    fall.recovered = whole.recovered;
    return fall.rest - fall.extreme >= CLEAR_FALL_PER_MIN && !isnan(whole.extreme) ? fall : whole;
}

static struct response response_after_effort(struct test_times times, enum channel channel,
                                             enum direction direction)
{
    times.effort_from_s = times.effort_to_s;
    return response_measure(&times, channel, direction);
}

/* Slow movement changes the size of beats that still look sound, so a load is judged after it. */
static struct response amplitude_response(const struct test *test)
{
    const struct test_times *times = &test->times;
    if (test->effort == PHASE_LOAD && times->to_s > times->effort_to_s)
        return response_after_effort(*times, CHANNEL_AMPLITUDE, DIRECTION_EITHER);
    return response_measure(times, CHANNEL_AMPLITUDE, DIRECTION_EITHER);
}

static bool name_is_taken(const struct test_outcomes *outcomes, const char *name)
{
    FOR_EACH (outcome, outcomes)
        if (text_equal(outcome->name, name))
            return true;
    return text_equal(name, RESULTS_WHOLE_SESSION);
}

static void give_name(struct test_outcome *outcome, const char *name,
                      const struct test_outcomes *earlier)
{
    text_copy(outcome->name, sizeof outcome->name - sizeof "#99999", name);
    size_t length = strlen(outcome->name);
    for (int repeat = 2; name_is_taken(earlier, outcome->name); repeat++)
        snprintf(outcome->name + length, sizeof outcome->name - length, "#%d", repeat);
}

static struct test_outcome outcome_of(const struct test *test, const struct test_outcomes *earlier,
                                      const struct beats *beats)
{
    struct exercise *exercise = exercise_recall(test->reference);
    AUTO_FREE char *name = file_stem(test->reference);
    const struct test_times *times = &test->times;
    struct test_outcome outcome = {
        .exercise = exercise,
        .title = exercise->title,
        .method = exercise->method,
        .theory = exercise->theory,
        .scale = exercise->scale,
        .complete = text_equal(test->ending, ENDING_DONE),
        .from_s = test->from_s,
        .to_s = times->to_s,
        .effort_from_s = times->effort_from_s,
        .effort_to_s = times->effort_to_s,
        .spo2 = response_measure(times, CHANNEL_SPO2, DIRECTION_DOWN),
        .hr = pulse_response(test),
        .amplitude = amplitude_response(test),
        .rebound = response_after_effort(*times, CHANNEL_HR, DIRECTION_UP),
    };
    outcome.hr_is_peak = test->effort == PHASE_LOAD || outcome.hr.extreme > outcome.hr.rest;
    give_name(&outcome, name, earlier);
    add_results(&outcome, test, beats);
    return outcome;
}

struct test_outcomes results_of_tests(const struct trend *trend, const struct events *events,
                                      const struct beats *beats)
{
    struct test_outcomes outcomes = {0};
    FOR_EACH (event, events) {
        if (event->kind != EVENT_TEST)
            continue;
        struct test test = read_test(trend, events, event);
        struct test_outcome outcome = outcome_of(&test, &outcomes, beats);
        ARRAY_PUSH(&outcomes, outcome);
    }
    return outcomes;
}

void test_outcomes_free(struct test_outcomes *outcomes)
{
    FOR_EACH (outcome, outcomes) {
        exercise_free(outcome->exercise);
        free(outcome->results.items);
    }
    free(outcomes->items);
    *outcomes = (struct test_outcomes){0};
}

void results_write(struct rows *rows, const char *exercise, const struct results *results)
{
    FOR_EACH (result, results) {
        row_text(rows, exercise);
        row_text(rows, result->quantity);
        if (isnan(result->value))
            row_text(rows, result->word);
        else
            row_number(rows, result->value, 4);
        row_text(rows, result->unit);
        row_end(rows);
    }
}
