/* The options of every command that takes an INPUT. */
#pragma once

#include "cli/command.h"
#include "store/recording.h"

extern const struct command_option INPUT_OPTIONS[];

struct recording_options input_options(const struct arguments *arguments);
