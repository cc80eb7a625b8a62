/* What each functional test showed, worked out from the trend, the events and the beats alone. */
#pragma once

#include "exercise/exercise.h"
#include "exercise/quantity.h"
#include "exercise/response.h"
#include "exercise/trend_stats.h"

struct test_outcome {
    char name[64]; /* "breath-hold"; a repeat is "breath-hold#2" */
    struct exercise *exercise;
    const char *title, *method, *theory, *scale; /* the exercise's */
    bool complete;                               /* it was neither stopped nor redone */
    double from_s, to_s;
    double effort_from_s, effort_to_s; /* the hold or the load; NaN if it was not reached */
    struct response spo2, hr, amplitude;
    bool hr_is_peak;         /* the pulse's extreme is its highest, not its lowest */
    struct response rebound; /* the highest pulse after the effort */
    struct results results;
};

struct test_outcomes ARRAY_OF(struct test_outcome);

/* An exercise whose file is gone still gets its figures, without texts and grade. */
struct test_outcomes results_of_tests(const struct trend *trend, const struct events *events,
                                      const struct beats *beats);
void test_outcomes_free(struct test_outcomes *outcomes);

/* The rows of results.csv. Those of the whole recording stand under RESULTS_WHOLE_SESSION. */
#define RESULTS_HEADING "exercise,quantity,value,unit"
#define RESULTS_WHOLE_SESSION "session"
void results_write(struct rows *rows, const char *exercise, const struct results *results);
