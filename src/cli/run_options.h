/* What `verify`, `curve` and `interlab` share: the options of a guided run, the run itself, on the
 * screen or in plain lines, and the printing of results. */
#pragma once

#include "cli/command.h"
#include "live/device.h"
#include "metrology/run/plan.h"
#include "table/row.h"

extern const struct command_option RUN_OPTIONS[];

struct run_options {
    char *path; /* the file that is read, or that the run is saved in */
    const struct arguments *arguments;
    bool is_wanted; /* a SOURCE or --keyboard is given, or no file is */
    struct source_choice source;
};

/* `file` may be NULL: the run is then saved under `name` and the time. A failure is wrong usage.
 * The caller frees `path`. */
bool run_options_choose(struct run_options *options, const struct arguments *arguments,
                        const char *file, const char *name, struct error *error);

/* Takes over the plan. A run that the operator leaves early is no failure. */
bool run_options_follow(const struct run_options *options, struct plan plan, struct error *error);

/* From the file, or by a run if one is wanted. */
bool run_options_gather_sweep(const struct run_options *options, struct sweep *sweep,
                              struct sweep_method method, struct error *error);

/* The table goes to stdout and the remarks to stderr. Both are freed. */
void print_results(struct rows *rows, struct buffer *remarks);
