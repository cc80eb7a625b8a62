#include "cli/commands.h"

static const struct command *const COMMANDS[] = {
    &COMMAND_DASHBOARD,      &COMMAND_RECORD,   &COMMAND_PORTS,   &COMMAND_DEVICES,
    &COMMAND_DECODE,         &COMMAND_CAPTURE,  &COMMAND_DETECT,  &COMMAND_LEARN,
    &COMMAND_EXPLORE,        &COMMAND_SIMULATE, &COMMAND_ANALYZE, &COMMAND_ANNOTATE,
    &COMMAND_EXPORT,         &COMMAND_REPORT,   &COMMAND_COMPARE, &COMMAND_EVALUATE,
    &COMMAND_VERIFY,         &COMMAND_JOURNAL,  &COMMAND_CURVE,   &COMMAND_INTERLAB_FIT,
    &COMMAND_INTERLAB_SCORE, &COMMAND_HELP,
};

const struct command *command_at(size_t index)
{
    return index < COUNT_OF(COMMANDS) ? COMMANDS[index] : NULL;
}

bool command_goes_by(const struct command *command, const char *name)
{
    return text_equal(command->name, name) ||
           (text_starts_with(command->name, name) && command->name[strlen(name)] == ' ');
}

void command_explain_unknown(const char *name, struct error *error)
{
    AUTO_FREE struct buffer likely = {0};
    const struct command *command;
    for (size_t i = 0; (command = command_at(i)); i++)
        if (*command->name &&
            (command_goes_by(command, name) || text_is_within_typos(command->name, name, 2)))
            buffer_add_item(&likely, ", ", command->name);
    if (likely.size)
        error_set(error, _("there is no command '%s'; the nearest: %s"), name, likely.data);
    else
        error_set(error, _("there is no command '%s'"), name);
}
