/* One test as the events tell it: its phases, its answers and how it ended. */
#pragma once

#include "exercise/exercise.h"
#include "exercise/response.h"

struct course_phase {
    const char *name; /* borrowed from its event */
    enum phase_kind kind;
    double from_s, to_s;
};

struct course {
    struct course_phases ARRAY_OF(struct course_phase) phases;
    struct names answers;
    const char *ending;
    enum phase_kind effort; /* of the last one; a load if there was none */

    /* The rest is the one at the start. The effort runs from the first to the end of the last. */
    struct test_times times;
};

/* `start` is one of the events. The exercise tells the kinds of its own stages. */
struct course course_read(const struct exercise *exercise, const struct trend *trend,
                          const struct events *events, const struct event *start);
void course_free(struct course *course);

/* What became of the exercise's phase of this number; NULL if it was not reached. */
const struct course_phase *course_find(const struct course *course, const struct exercise *exercise,
                                       size_t number);

/* Where the phases of one name that begin with `first` end. */
double course_run_end_s(const struct course *course, const struct course_phase *first);
