/* Runs another program, with no shell between, on files for its three streams. */
#pragma once

#include "base/core/core.h"

struct process_setup {
    const char *const *arguments; /* the program first, and NULL last */
    FILE *input, *output, *errors;
    double longest_s, most_bytes; /* past these it is killed, with all that it has started */
};

struct process_end {
    enum process_outcome {
        PROCESS_EXITED,
        PROCESS_CRASHED,
        PROCESS_TOO_SLOW,
        PROCESS_TOO_MUCH_OUTPUT,
        PROCESS_INTERRUPTED /* by a signal to this program */
    } outcome;
    int code; /* its exit status, or the signal that it crashed by */
};

/* False if it cannot be started. */
bool process_run(const struct process_setup *setup, struct process_end *end, struct error *error);
