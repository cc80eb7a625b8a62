/* What the command tables say, written for people and for their shell. */
#pragma once

#include "cli/command.h"

/* A line of the help that is no option: a term, and its meaning marked with N_(). */
struct help_term {
    const char *name, *meaning;
};

/* Each list ends with `{0}`. */
extern const struct help_term HELP_WORDS[], HELP_EXIT_STATUSES[];

/* What the program is, and what it is not; translated. */
const char *help_purpose(void);

/* "oxibench record SOURCE --out DIR". The caller frees it. */
char *help_synopsis(const struct command *command);

/* The help of the commands that go by `name`, or with "" of the program. False if none does. */
bool help_print(const char *name);

/* For stderr, after wrong usage. `command` is NULL if there is no such command. */
void help_print_hint(const struct command *command);

void manual_print(void);
void completion_print(void);

/* The names that completion offers from a folder of lab/, one on a line. */
void completion_print_names(const char *kind);
