/* Care for the files that --out and --report name. */
#pragma once

#include "cli/command.h"

/* Refuses, before the command runs, an output that is an input or a session's file. */
bool target_check(const struct command *command, const struct arguments *arguments,
                  struct error *error);

/* Refuses one that holds data before a long run, and not only when it comes to be written. */
bool target_check_contents(const struct arguments *arguments, struct error *error);

/* Refuses a path that an option names as an input. */
bool target_check_options(const struct arguments *arguments, const char *path, struct error *error);

/* Warns on stderr where its name promises another kind of file than `suffix`, such as ".html". */
void target_warn_of_suffix(const struct arguments *arguments, const char *suffix);
