/* Every command of the program, each defined in the file of its name. */
#pragma once

#include "cli/command.h"

extern const struct command COMMAND_DASHBOARD, COMMAND_RECORD, COMMAND_PORTS, COMMAND_DEVICES,
    COMMAND_DECODE, COMMAND_CAPTURE, COMMAND_DETECT, COMMAND_LEARN, COMMAND_EXPLORE,
    COMMAND_SIMULATE, COMMAND_ANALYZE, COMMAND_ANNOTATE, COMMAND_EXPORT, COMMAND_REPORT,
    COMMAND_COMPARE, COMMAND_EVALUATE, COMMAND_VERIFY, COMMAND_JOURNAL, COMMAND_CURVE,
    COMMAND_INTERLAB_FIT, COMMAND_INTERLAB_SCORE, COMMAND_HELP;

/* In the order of the help, the dashboard first; NULL past the last. */
const struct command *command_at(size_t index);

/* Whether the command is `name`, or one of the group of that name, such as "interlab". */
bool command_goes_by(const struct command *command, const char *name);

/* Says that there is no such command, and what may have been meant. */
void command_explain_unknown(const char *name, struct error *error);
