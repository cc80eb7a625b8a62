/* The options of every command that takes a SOURCE, and those of a monitored subject. */
#pragma once

#include "cli/input_options.h"
#include "live/alarms.h"
#include "live/device.h"

extern const struct command_option SOURCE_OPTIONS[], REFERENCE_OPTIONS[], MONITOR_OPTIONS[];

/* A failure of either is wrong usage. It is none to name no source: see source_is_chosen(). */
bool source_options(const struct arguments *arguments, struct source_choice *choice,
                    struct error *error);

/* Changes the limits that are given. */
bool alarm_options(const struct arguments *arguments, struct alarm_limits *limits,
                   struct error *error);

/* Gives the chosen test what --answer says. */
bool answer_options(const struct arguments *arguments, struct exercise_runner *runner,
                    struct error *error);
