#include "exercise/results.h"

#include "base/os/file.h"
#include "exercise/grading.h"

static const double DISPLAY_LAG_S = 3, CLEAR_FALL_PER_MIN = 5;
static const double BASELINE_PER_MIN = 5; /* a rest that is higher by more has not come back */

/* The minimum or peak may lie in the poor seconds beside the one that was seen. */
static void add_extreme(struct results *results, const char *quantity, double value, bool hidden,
                        bool at_least)
{
    result_set_bound(results_add(results, quantity, value, WORD_SIGNAL_LOST), !hidden ? BOUND_NONE
                                                                              : at_least
                                                                                  ? BOUND_AT_LEAST
                                                                                  : BOUND_AT_MOST);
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

static void add_pulse(struct test_outcome *outcome, const struct course *test)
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

static struct result add_recovery_of(struct test_outcome *outcome, const struct test_times *times,
                                     const char *quantity, enum channel channel)
{
    bool is_spo2 = channel == CHANNEL_SPO2;
    struct response response =
        is_spo2 ? outcome->spo2 : response_measure(times, channel, DIRECTION_UP);
    bool seen = !isnan(response.extreme - response.rest);
    bool stayed = seen && is_spo2 && !response_dropped(response);
    const char *instead = !outcome->complete ? WORD_STOPPED
                          : stayed           ? WORD_NO_DROP
                                             : WORD_NOT_RECOVERED;
    if (!seen || (outcome->complete && !stayed && isnan(response.recovered)))
        instead = WORD_SIGNAL_LOST;
    double time_s = seen && !stayed ? response_recovery_s(times, channel, response.rest) : NAN;
    return *results_add(&outcome->results, quantity, time_s, instead);
}

/* The time for both is the later one; the pulse's alone, where SpO2 has nothing to say. */
static void add_recovery(struct test_outcome *outcome, const struct test_times *times)
{
    struct result spo2 = add_recovery_of(outcome, times, "spo2_recovery_time", CHANNEL_SPO2);
    struct result hr = add_recovery_of(outcome, times, "hr_recovery_time", CHANNEL_HR);
    bool spo2_is_later =
        response_dropped(outcome->spo2) && !isnan(hr.value) && !(spo2.value <= hr.value);
    const struct result *later = spo2_is_later ? &spo2 : &hr;
    results_add(&outcome->results, "recovery_time", later->value, later->word);
}

/* NaN if there is none of that kind. */
static double longest_effort_s(const struct course *test, enum phase_kind kind)
{
    double longest_s = NAN;
    FOR_EACH (phase, &test->phases)
        if (phase->kind == kind)
            longest_s = fmax(longest_s, course_run_end_s(test, phase) - phase->from_s);
    return longest_s;
}

static void add_response(struct test_outcome *outcome, const struct course *test)
{
    struct response amplitude = outcome->amplitude;
    results_add(&outcome->results, "hold_time", longest_effort_s(test, PHASE_HOLD), NULL);
    results_add(&outcome->results, "load_time", longest_effort_s(test, PHASE_LOAD), NULL);
    add_spo2(outcome);
    add_pulse(outcome, test);
    if (!isnan(amplitude.rest))
        results_add(&outcome->results, "amplitude_change",
                    percent_change(amplitude.extreme, amplitude.rest), WORD_SIGNAL_LOST);
    if (outcome->to_s > outcome->effort_to_s || !outcome->complete)
        add_recovery(outcome, &test->times);
}

/* The subject had not got over the effort of an earlier attempt, so the changes come out small. */
static void add_baseline(struct test_outcome *outcome)
{
    if (outcome->hr.rest > outcome->baseline_hr + BASELINE_PER_MIN ||
        spo2_is_below(outcome->baseline_spo2, outcome->spo2.rest)) {
        results_add(&outcome->results, "baseline", NAN, WORD_NOT_REACHED);
        results_add(&outcome->results, "hr_baseline", outcome->baseline_hr, NULL);
    }
}

static void add_stage(struct results *results, const struct trend *trend, const char *name,
                      double from_s, double to_s)
{
    double hr = trend_mean(trend, CHANNEL_HR, from_s, to_s);
    double spo2 = trend_mean(trend, CHANNEL_SPO2, from_s, to_s);
    result_name_after(results_add(results, "duration", to_s - from_s, NULL), "time", name);
    result_name_after(results_add(results, "hr_mean", hr, WORD_SIGNAL_LOST), "hr", name);
    result_name_after(results_add(results, "spo2_mean", spo2, WORD_SIGNAL_LOST), "spo2", name);
}

static bool is_first_of_its_name(const struct course *test, const struct course_phase *phase)
{
    const struct course_phase *first = test->phases.items;
    while (!text_equal(first->name, phase->name))
        first++;
    return first == phase;
}

static void add_results(struct test_outcome *outcome, const struct course *test,
                        const struct beats *beats)
{
    struct results *results = &outcome->results;
    const char *no_rest =
        isnan(test->times.effort_from_s) && !outcome->complete ? WORD_STOPPED : WORD_SIGNAL_LOST;
    results_add(results, "status", NAN, test->ending)->headline = !outcome->complete;
    results_add(results, "spo2_rest", outcome->spo2.rest, no_rest);
    results_add(results, "hr_rest", outcome->hr.rest, no_rest);
    results_add(results, "amplitude_rest", outcome->amplitude.rest, NULL);
    add_baseline(outcome);
    if (!isnan(test->times.effort_from_s))
        add_response(outcome, test);
    FOR_EACH (phase, &test->phases)
        if (phase_name_is_own(phase->name) && is_first_of_its_name(test, phase))
            add_stage(results, test->times.trend, phase->name, phase->from_s, phase->to_s);
    grading_add_results(results, outcome->exercise, test);
    FOR_EACH (phase, &test->phases)
        if (phase->kind != PHASE_PREPARE && is_first_of_its_name(test, phase))
            results_add_variability(
                results, variability_between(beats, phase->from_s, course_run_end_s(test, phase)),
                phase->name);
}

/* The pulse often falls in a hold and rises after it. Which goes further is chance, and would
 * cancel out in a class, so a clear fall comes first. */
static struct response pulse_response(const struct course *test)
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
static struct response amplitude_response(const struct course *test)
{
    const struct test_times *times = &test->times;
    if (test->effort == PHASE_LOAD && times->to_s > times->effort_to_s)
        return response_after_effort(*times, CHANNEL_AMPLITUDE, DIRECTION_EITHER);
    return response_measure(times, CHANNEL_AMPLITUDE, DIRECTION_EITHER);
}

/* `earlier` is the attempt that this one does again; NULL for the first. */
static struct test_outcome outcome_of(const struct event *start, const struct test_outcome *earlier,
                                      const struct trend *trend, const struct events *events,
                                      const struct beats *beats)
{
    struct exercise *exercise = exercise_recall(start->text);
    struct course test = course_read(exercise, trend, events, start);
    const struct test_times *times = &test.times;
    struct test_outcome outcome = {
        .exercise = exercise,
        .title = exercise->title,
        .method = exercise->method,
        .theory = exercise->theory,
        .scale = exercise->scale,
        .complete = text_equal(test.ending, ENDING_DONE),
        .attempt = earlier ? earlier->attempt + 1 : 1,
        .from_s = start->time_s,
        .to_s = times->to_s,
        .effort_from_s = times->effort_from_s,
        .effort_to_s = times->effort_to_s,
        .baseline_spo2 = earlier ? earlier->baseline_spo2 : NAN,
        .baseline_hr = earlier ? earlier->baseline_hr : NAN,
        .spo2 = response_measure(times, CHANNEL_SPO2, DIRECTION_DOWN),
        .hr = pulse_response(&test),
        .amplitude = amplitude_response(&test),
        .rebound = response_after_effort(*times, CHANNEL_HR, DIRECTION_UP),
    };
    outcome.hr_is_peak = test.effort == PHASE_LOAD || outcome.hr.extreme > outcome.hr.rest;
    if (isnan(outcome.baseline_hr) && !isnan(outcome.effort_from_s)) {
        outcome.baseline_spo2 = outcome.spo2.rest;
        outcome.baseline_hr = outcome.hr.rest;
    }
    add_results(&outcome, &test, beats);
    course_free(&test);
    return outcome;
}

/* Of the attempts that end with `last`, the last finished one is kept; if none is, the last. */
static void keep_one_attempt(struct test_outcome *last)
{
    struct test_outcome *first = last - (last->attempt - 1), *kept = first;
    for (struct test_outcome *attempt = first; attempt <= last; attempt++)
        kept = attempt->complete || !kept->complete ? attempt : kept;
    for (struct test_outcome *attempt = first; attempt <= last; attempt++) {
        attempt->discarded = attempt != kept;
        if (attempt->discarded && attempt->complete) {
            AUTO_FREE struct results status = {0};
            attempt->results.items[0] = *results_add(&status, "status", NAN, ENDING_REDONE);
        }
    }
}

static void give_names(struct test_outcomes *outcomes)
{
    FOR_EACH (outcome, outcomes) {
        outcome->repeat = 1 + text_equal(outcome->stem, RESULTS_WHOLE_SESSION);
        for (const struct test_outcome *other = outcomes->items; other < outcome; other++)
            outcome->repeat +=
                other->discarded == outcome->discarded && text_equal(other->stem, outcome->stem);
        snprintf(outcome->name, sizeof outcome->name, "%.*s%s%.0d", (int)sizeof outcome->stem,
                 outcome->stem,
                 outcome->discarded    ? "#discarded"
                 : outcome->repeat > 1 ? "#"
                                       : "",
                 outcome->repeat > 1 ? outcome->repeat : 0);
    }
}

static void add_test(struct test_outcomes *outcomes, const struct event *start, bool follows_redo,
                     const struct trend *trend, const struct events *events,
                     const struct beats *beats)
{
    AUTO_FREE char *name = file_stem(start->text);
    char stem[sizeof outcomes->items->stem];
    text_copy(stem, sizeof stem, name);
    const struct test_outcome *last =
        outcomes->count ? &outcomes->items[outcomes->count - 1] : NULL;
    bool is_again = last && follows_redo && text_equal(last->stem, stem);
    struct test_outcome outcome = outcome_of(start, is_again ? last : NULL, trend, events, beats);
    memcpy(outcome.stem, stem, sizeof stem);
    ARRAY_PUSH(outcomes, outcome);
    keep_one_attempt(&outcomes->items[outcomes->count - 1]);
}

void results_add_tests(struct test_outcomes *outcomes, size_t count, const struct trend *trend,
                       const struct events *events, const struct beats *beats)
{
    size_t begun = 0;
    bool follows_redo = false;
    FOR_EACH (event, events) {
        if (event->kind == EVENT_TEST && ++begun > outcomes->count && begun <= count)
            add_test(outcomes, event, follows_redo, trend, events, beats);
        if (event->kind == EVENT_TEST || event->kind == EVENT_END)
            follows_redo = event->kind == EVENT_END && text_equal(event->text, ENDING_REDONE);
    }
    give_names(outcomes);
}

struct test_outcomes results_of_tests(const struct trend *trend, const struct events *events,
                                      const struct beats *beats)
{
    struct test_outcomes outcomes = {0};
    results_add_tests(&outcomes, SIZE_MAX, trend, events, beats);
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
