/* A student's program and the bench's own algorithm, run on a signal whose truth is known. */
#pragma once

#include "base/os/process.h"
#include "signal/agreement.h"
#include "sim/test_signal.h"

/* Seconds before this are not scored: any algorithm needs some beats first. */
enum { EVALUATION_FROM_S = 10 };

enum algorithm { ALGORITHM_YOURS, ALGORITHM_BENCH, ALGORITHM_COUNT };

struct evaluation {
    const struct test_signal *signal;
    struct trend truth, answers[ALGORITHM_COUNT]; /* a row a second */
    struct error fault;   /* of the program, whose answer is then empty; "" if there was none */
    struct buffer errors; /* the end of what it wrote to stderr, made printable */
};

struct evaluations ARRAY_OF(struct evaluation);

/* Adds one. Of `program`, the arguments and the time limit are used. False where no other signal
 * can be run either: the program cannot be started, or the user has interrupted it. */
bool evaluations_run(struct evaluations *all, const struct test_signal *signal,
                     struct process_setup program, struct error *error);
void evaluations_free(struct evaluations *all);

struct evaluation_score {
    double shown; /* % of the scored seconds with a value */
    double bias, arms;
};

struct evaluation_score evaluation_score(const struct evaluation *evaluation,
                                         enum algorithm algorithm, enum channel channel);
