/* Care for the files that --out and --report name. */
#pragma once

#include "cli/command.h"

/* Refuses, before the command runs, an output that would replace data or one of its inputs. */
bool target_check(const struct command *command, const struct arguments *arguments,
                  struct error *error);

/* Refuses a path that an option names as an input. */
bool target_check_options(const struct arguments *arguments, const char *path, struct error *error);

/* Warns on stderr where its name promises another kind of file than `suffix`, such as ".html". */
void target_warn_of_suffix(const struct arguments *arguments, const char *suffix);
