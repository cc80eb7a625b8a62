/* What each functional test showed, worked out from the trend, the events and the beats alone. */
#pragma once

#include "exercise/exercise.h"
#include "exercise/quantity.h"
#include "exercise/response.h"
#include "exercise/trend_stats.h"

struct test_outcome {
    char stem[64];  /* of its exercise's file: "squats" */
    char name[96];  /* the same, or "squats#2" for a repeat, or "squats#discarded" */
    int repeat;     /* from 1; discarded attempts are counted apart */
    int attempt;    /* from 1; a test that is redone has several */
    bool discarded; /* another attempt is the test */
    struct exercise *exercise;
    const char *title, *method, *theory, *scale; /* the exercise's */
    bool complete;                               /* it was neither stopped nor redone */
    double from_s, to_s;
    double effort_from_s, effort_to_s; /* the hold or the load; NaN if it was not reached */
    double baseline_spo2, baseline_hr; /* the rest before the first effort of all attempts */
    struct response spo2, hr, amplitude;
    bool hr_is_peak;         /* the pulse's extreme is its highest, not its lowest */
    struct response rebound; /* the highest pulse after the effort */
    struct results results;
};

struct test_outcomes ARRAY_OF(struct test_outcome);

/* An exercise whose file is gone still gets its figures, without texts and grade. */
struct test_outcomes results_of_tests(const struct trend *trend, const struct events *events,
                                      const struct beats *beats);

/* Goes on until there are `count`; the trend and the beats need cover only the new tests. A new
 * attempt renames the earlier ones. */
void results_add_tests(struct test_outcomes *outcomes, size_t count, const struct trend *trend,
                       const struct events *events, const struct beats *beats);
void test_outcomes_free(struct test_outcomes *outcomes);

/* The rows of results.csv. Those of the whole recording stand under RESULTS_WHOLE_SESSION. */
#define RESULTS_HEADING "exercise,quantity,value,unit"
#define RESULTS_WHOLE_SESSION "session"
void results_write(struct rows *rows, const char *exercise, const struct results *results);
