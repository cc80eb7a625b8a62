#include "exercise/course.h"

/* Without the exercise's file the name must tell, and a test begins with its rest. */
static enum phase_kind kind_of(const struct exercise *exercise, const char *name, bool is_first)
{
    FOR_EACH (phase, &exercise->phases)
        if (text_equal(phase->name, name))
            return phase->kind;
    return is_first && phase_kind_of(name) == PHASE_KINDS ? PHASE_REST : phase_kind_of(name);
}

static void end_phase(struct course *course, double time_s)
{
    if (course->phases.count)
        course->phases.items[course->phases.count - 1].to_s = time_s;
}

static void find_times(struct course *course)
{
    struct test_times *times = &course->times;
    FOR_EACH (phase, &course->phases) {
        if (phase->kind == PHASE_REST && isnan(times->rest_from_s) && isnan(times->effort_from_s)) {
            times->rest_from_s = phase->from_s;
            times->rest_to_s = course_run_end_s(course, phase);
        } else if (phase_is_effort(phase->kind)) {
            times->effort_from_s = fmin(times->effort_from_s, phase->from_s);
            times->effort_to_s = phase->to_s;
            course->effort = phase->kind;
        }
    }
}

struct course course_read(const struct exercise *exercise, const struct trend *trend,
                          const struct events *events, const struct event *start)
{
    double last_s = fmax(start->time_s, trend->count ? trend->items[trend->count - 1].time_s : 0);
    struct course course = {.ending = ENDING_STOPPED,
                            .effort = PHASE_LOAD,
                            .times = {trend, NAN, NAN, NAN, NAN, last_s}};
    for (const struct event *event = start + 1; event < events->items + events->count; event++) {
        if (event->kind == EVENT_TEST || event->kind == EVENT_END) {
            course.times.to_s = event->time_s;
            course.ending = event->kind == EVENT_END ? event->text : course.ending;
            break;
        }
        if (event->kind == EVENT_ANSWER)
            ARRAY_PUSH(&course.answers, text_duplicate(event->text));
        if (event->kind != EVENT_PHASE)
            continue;
        end_phase(&course, event->time_s);
        enum phase_kind kind = kind_of(exercise, event->text, !course.phases.count);
        ARRAY_PUSH(&course.phases, (struct course_phase){event->text, kind, event->time_s, NAN});
    }
    end_phase(&course, course.times.to_s);
    find_times(&course);
    return course;
}

void course_free(struct course *course)
{
    free(course->phases.items);
    names_free(&course->answers);
}

/* By its name, since a test that was marked on a recording may lack some phases. */
const struct course_phase *course_find(const struct course *course, const struct exercise *exercise,
                                       size_t number)
{
    const char *name = exercise->phases.items[number].name;
    size_t namesakes = 0;
    for (size_t i = 0; i < number; i++)
        namesakes += text_equal(exercise->phases.items[i].name, name);
    FOR_EACH (phase, &course->phases)
        if (text_equal(phase->name, name) && namesakes-- == 0)
            return phase;
    return NULL;
}

double course_run_end_s(const struct course *course, const struct course_phase *first)
{
    const struct course_phase *last = first, *end = course->phases.items + course->phases.count;
    while (last + 1 < end && text_equal(last[1].name, first->name))
        last++;
    return last->to_s;
}
