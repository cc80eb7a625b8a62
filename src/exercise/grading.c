#include "exercise/grading.h"

#include "base/core/language.h"
#include "base/core/text.h"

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
    char *change_label = text_format(_("%s, change"), label);
    text_copy(result->label, sizeof result->label, change_label);
    free(change_label);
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

void grading_add(struct test_outcome *outcome, const struct test_times *times,
                 const struct exercise *exercise)
{
    FOR_EACH (window, &exercise->windows)
        add_window(outcome, times, window);
    if (exercise->index_terms.count)
        add_index(&outcome->results, exercise);
    if (outcome->complete)
        add_grade(&outcome->results, exercise);
}
