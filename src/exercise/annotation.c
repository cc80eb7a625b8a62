#include "exercise/annotation.h"

/* Of the time between two efforts, the recovery gets this much before the next rest may begin. */
static const double RECOVERY_SHARE = 2.0 / 3;

/* A test that keeps less of its recovery counts as stopped: it may have missed the response. */
static const double LEAST_RECOVERY_KEPT = 0.5;

static const struct exercise_phase *effort_of(const struct exercise *exercise)
{
    FOR_EACH (phase, &exercise->phases)
        if (phase_is_effort(phase->kind))
            return phase;
    return NULL;
}

bool annotation_suits(const struct exercise *exercise)
{
    return effort_of(exercise) != NULL;
}

/* A test among the events. One that never reached an effort has its whole length for that. */
struct stored_test {
    struct event *first, *last;
    double effort_from_s, effort_to_s;
};

struct stored_tests ARRAY_OF(struct stored_test);

static struct stored_tests find_tests(const struct events *events)
{
    struct stored_tests tests = {0};
    struct stored_test *test = NULL;
    bool has_effort = false;
    FOR_EACH (event, events) {
        if (!event_is_of_test(event))
            continue;
        if (!test || event->kind == EVENT_TEST || test->last->kind == EVENT_END) {
            ARRAY_PUSH(&tests, (struct stored_test){event, event, event->time_s, event->time_s});
            test = &tests.items[tests.count - 1];
            has_effort = false;
        }
        if (!has_effort || phase_is_effort(phase_kind_of(test->last->text)))
            test->effort_to_s = event->time_s;
        if (!has_effort && phase_is_effort(phase_kind_of(event->text))) {
            test->effort_from_s = test->effort_to_s = event->time_s;
            has_effort = true;
        }
        test->last = event;
    }
    return tests;
}

static bool overlaps(const struct stored_test *test, struct added_test annotation)
{
    return test->effort_from_s < annotation.to_s && test->effort_to_s > annotation.from_s;
}

static double between(double effort_end_s, double next_effort_s)
{
    return effort_end_s + RECOVERY_SHARE * (next_effort_s - effort_end_s);
}

/* Narrows the recording to what the neighbours leave for the new test. */
static void find_room(const struct stored_tests *tests, struct added_test *new)
{
    FOR_EACH (test, tests) {
        if (test->effort_to_s <= new->from_s)
            new->first_s = fmax(new->first_s,
                                fmin(test->last->time_s, between(test->effort_to_s, new->from_s)));
        else if (!overlaps(test, *new))
            new->last_s = fmin(new->last_s,
                               fmax(test->first->time_s, between(new->to_s, test->effort_from_s)));
    }
}

/* With its times kept within `low_s` and `high_s`. */
static void copy_test(const struct stored_test *test, double low_s, double high_s,
                      struct events *out)
{
    for (const struct event *event = test->first; event <= test->last; event++) {
        bool is_cut =
            event->kind == EVENT_END && text_equal(event->text, ENDING_DONE) &&
            high_s - test->effort_to_s < LEAST_RECOVERY_KEPT * (event->time_s - test->effort_to_s);
        if (event_is_of_test(event))
            events_add(out, number_clamp(event->time_s, low_s, high_s), event->kind,
                       is_cut ? ENDING_STOPPED : event->text);
    }
}

static double seconds_of(const struct exercise_phase *first, const struct exercise_phase *end)
{
    double seconds = 0;
    for (; first < end; first++)
        seconds += first->seconds;
    return seconds;
}

/* What comes before the effort shrinks in proportion. What comes after it is cut off. */
static struct events lay_out(struct added_test new)
{
    const struct exercise_phases *phases = &new.exercise->phases;
    const struct exercise_phase *effort = effort_of(new.exercise);
    double before_s = seconds_of(phases->items, effort);
    double after_s = seconds_of(effort + 1, phases->items + phases->count);
    double start_s = fmax(new.first_s, new.from_s - before_s);
    double end_s = fmin(new.last_s, new.to_s + after_s);
    double scale = before_s > 0 ? (new.from_s - start_s) / before_s : 0;
    struct events test = {0};
    events_add(&test, start_s, EVENT_TEST, new.exercise->reference);
    FOR_EACH (phase, phases) {
        double time_s = phase < effort    ? start_s + scale * seconds_of(phases->items, phase)
                        : phase == effort ? new.from_s
                                          : new.to_s + seconds_of(effort + 1, phase);
        if (phase < effort ? scale > 0 : time_s < end_s)
            events_add(&test, time_s, EVENT_PHASE, phase->name);
    }
    events_add(&test, end_s, EVENT_END,
               end_s - new.to_s >= LEAST_RECOVERY_KEPT *after_s ? ENDING_DONE : ENDING_STOPPED);
    return test;
}

static bool check(struct added_test new, struct error *error)
{
    if (!annotation_suits(new.exercise))
        return FAIL(error, _("the exercise '%s' has no hold or load of its own to put there"),
                    new.exercise->reference);
    if (new.to_s - new.from_s < 1)
        return FAIL(error, _("an effort must end at least a second after it begins"));
    return (new.from_s >= new.first_s &&new.to_s <= new.last_s) ||
           FAIL(error, _("the effort %s..%s lies outside the recording, which covers %s..%s s"),
                number_short(new.from_s, 3).text, number_short(new.to_s, 3).text,
                number_short(new.first_s, 3).text, number_short(new.last_s, 3).text);
}

bool annotation_add_test(struct events *events, struct added_test annotation, struct error *error)
{
    if (!check(annotation, error))
        return false;
    AUTO_FREE struct stored_tests tests = find_tests(events);
    find_room(&tests, &annotation);
    struct events added = lay_out(annotation), all = {0};
    /* Events of one time stay in the order in which they are added. */
    FOR_EACH (test, &tests)
        if (test->effort_to_s <= annotation.from_s)
            copy_test(test, -INFINITY, added.items[0].time_s, &all);
    events_add_all(&all, &added);
    FOR_EACH (test, &tests)
        if (test->effort_to_s > annotation.from_s && !overlaps(test, annotation))
            copy_test(test, added.items[added.count - 1].time_s, INFINITY, &all);
    FOR_EACH (event, events)
        if (!event_is_of_test(event))
            events_add(&all, event->time_s, event->kind, event->text);
    events_free(&added);
    events_free(events);
    *events = all;
    return true;
}

double annotation_nearest_boundary(const struct events *events, double time_s)
{
    double nearest_s = NAN;
    FOR_EACH (event, events)
        if (event_is_of_test(event) && !(fabs(event->time_s - time_s) >= fabs(nearest_s - time_s)))
            nearest_s = event->time_s;
    return nearest_s;
}

bool annotation_move_boundary(struct events *events, double from_s, double to_s,
                              struct error *error)
{
    FOR_EACH (event, events)
        if (event_is_of_test(event) && event->time_s != from_s &&
            event->time_s >= fmin(from_s, to_s) && event->time_s <= fmax(from_s, to_s))
            return FAIL(error, _("the boundary at %s is in the way"),
                        number_clock(event->time_s).text);
    struct events moved = {0};
    FOR_EACH (event, events)
        events_add(&moved,
                   event_is_of_test(event) && event->time_s == from_s ? to_s : event->time_s,
                   event->kind, event->text);
    events_free(events);
    *events = moved;
    return true;
}
