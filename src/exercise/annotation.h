/* Tests that are put into a recording afterwards, and corrections to their times. */
#pragma once

#include "exercise/exercise.h"

/* Whether it has a hold or a load, which a stretch of a recording can be called. */
bool annotation_suits(const struct exercise *exercise);

struct added_test {
    const struct exercise *exercise;
    double from_s, to_s;    /* of its effort */
    double first_s, last_s; /* of the recording */
};

/* Lays the exercise's other phases around the effort, shortened where there is no room. The test
 * replaces those whose efforts it overlaps, and shares the time between with its neighbours. */
bool annotation_add_test(struct events *events, struct added_test annotation, struct error *error);

/* The nearest time at which a test or a phase begins or ends; NaN if there is none. */
double annotation_nearest_boundary(const struct events *events, double time_s);

/* Refuses to reach or pass another boundary. */
bool annotation_move_boundary(struct events *events, double from_s, double to_s,
                              struct error *error);
