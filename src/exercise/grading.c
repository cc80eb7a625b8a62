#include "exercise/grading.h"

static bool is_complete(const struct course *course)
{
    return text_equal(course->ending, ENDING_DONE);
}

/* Without a number, `instead` tells why. */
static double window_pulse(const struct course *course, const struct course_phase *phase,
                           const struct pulse_window *window, const char **instead)
{
    *instead = is_complete(course) ? WORD_TOO_SHORT : WORD_STOPPED;
    bool from_end = window->from_s < 0;
    if (!phase || (from_end && phase->to_s == course->times.to_s && !is_complete(course)))
        return NAN;
    double origin_s = from_end ? phase->to_s : phase->from_s;
    double from_s = origin_s + window->from_s, to_s = origin_s + window->to_s;
    if (from_s < phase->from_s - 1 ||
        to_s > (window->runs_on ? course->times.to_s : phase->to_s) + 1)
        return NAN;
    *instead = WORD_SIGNAL_LOST;
    return trend_mean(course->times.trend, CHANNEL_HR, from_s, to_s);
}

static void add_window(struct results *results, const struct exercise *exercise,
                       const struct course *course, const struct pulse_window *window)
{
    const struct test_times *times = &course->times;
    const char *instead;
    double pulse =
        window_pulse(course, course_find(course, exercise, window->phase), window, &instead);
    result_rename(results_add(results, "hr_mean", pulse, instead), window->name, window->label);

    double rest = trend_mean(times->trend, CHANNEL_HR, times->rest_from_s, times->rest_to_s);
    AUTO_FREE char *name = text_format("%s_change", window->name);
    AUTO_FREE char *label = text_format(_("%s, change"), window->label);
    struct result *change = results_add(results, "hr_change", percent_change(pulse, rest), instead);
    result_rename(change, name, label);
    change->headline = false;
}

/* A term that has no number passes its word on, and a bound makes the index one. */
static void add_index(struct results *results, const struct exercise *exercise)
{
    double sum = 0;
    int bound = BOUND_NONE;
    struct result lacking = {.word = WORD_SIGNAL_LOST};
    FOR_EACH (name, &exercise->index_terms) {
        int sign = **name == '-' ? -1 : 1;
        const struct result *term = results_find(results, *name + (sign < 0));
        sum += term && bound * sign * term->bound >= 0 ? sign * result_number(term) : NAN;
        if (term && term->bound)
            bound = sign * term->bound;
        if (term && !isfinite(result_number(term)))
            lacking = *term;
    }
    double index = (sum - exercise->index_subtract) / exercise->index_divide;
    struct result *result =
        results_add(results, "index", isfinite(index) ? index : NAN, lacking.word);
    result_set_bound(result, (enum bound)bound);
}

static bool holds_for(const struct condition *condition, double value)
{
    return value < condition->value   ? condition->below
           : value > condition->value ? condition->above
                                      : condition->equal;
}

/* Why the result leaves the condition open; NULL if it settles it. */
static const char *doubt_about(const struct condition *condition, const struct result *result)
{
    if (result && text_equal(result->word, WORD_NOT_ANSWERED))
        return WORD_NOT_ANSWERED;
    if (!result || (!condition->word && isnan(result_number(result))))
        return WORD_SIGNAL_LOST;
    bool is_open = result->bound && holds_for(condition, result->value) !=
                                        holds_for(condition, copysign(INFINITY, result->bound));
    return is_open ? WORD_SIGNAL_LOST : NULL;
}

static bool grade_may_hold(const struct grade *grade, const struct results *results,
                           const char **doubt)
{
    FOR_EACH (condition, &grade->conditions) {
        const struct result *result = results_find(results, condition->quantity);
        if (doubt_about(condition, result))
            *doubt = doubt_about(condition, result);
        else if (condition->word ? !text_equal(result->word, condition->word)
                                 : !holds_for(condition, result_number(result)))
            return false;
    }
    return true;
}

static void add_grade(struct results *results, const struct exercise *exercise)
{
    FOR_EACH (grade, &exercise->grades) {
        const char *doubt = NULL;
        if (!grade_may_hold(grade, results, &doubt))
            continue;
        struct result *result = results_add(results, "grade", NAN, doubt ? doubt : grade->word);
        if (!text_equal(doubt, WORD_SIGNAL_LOST))
            text_copy(result->shown, sizeof result->shown,
                      doubt ? _("depends on an answer that was not given") : grade->label);
        return;
    }
}

void grading_add_results(struct results *results, const struct exercise *exercise,
                         const struct course *course)
{
    FOR_EACH (question, &exercise->questions)
        question_add_result(question, &course->answers, results);
    if (isnan(course->times.effort_from_s) && !is_complete(course))
        return;
    FOR_EACH (window, &exercise->windows)
        add_window(results, exercise, course, window);
    if (exercise->index_terms.count)
        add_index(results, exercise);
    if (is_complete(course))
        add_grade(results, exercise);
}
