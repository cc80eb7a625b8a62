/* A command as a table: parsing, --help, the man page and completion all come from it. */
#pragma once

#include "base/core/core.h"

enum exit_status { EXIT_DONE = 0, EXIT_FAULT = 1, EXIT_USAGE = 2, EXIT_NOT_VERIFIED = 3 };

/* A list of options ends with `{0}`. Help texts are marked with N_(). */
struct command_option {
    const char *name;     /* without the dashes */
    const char *argument; /* "FILE"; "a|b|c" allows only those words; NULL for a switch */
    const char *help;
    double low, high; /* where they differ, the argument is a number within them */
    bool required;
};

struct given_option {
    const char *name, *value;
};

/* Checked against the command's table. The strings are argv's, but the value of a LABEL or
 * a TEXT is decoded from the locale's charset. */
struct arguments {
    struct operands ARRAY_OF(const char *) operands;
    struct given_options ARRAY_OF(struct given_option) options; /* in order, with repeats */
    struct names decoded;
};

enum { COMMAND_OPTION_LISTS = 5, OPERANDS_UNLIMITED = 1 << 20 };

struct command {
    const char *name;  /* one word, or two: "interlab fit"; "" for the dashboard */
    const char *usage; /* what follows the name */
    const char *summary;
    const char *example; /* what follows "oxibench " */
    const struct command_option *options[COMMAND_OPTION_LISTS];
    size_t fewest_operands, most_operands;
    bool guards_operands; /* it refuses an operand as its output by itself, as wrong usage */
    /* An error that is set is printed. The caller also checks that stdout was written. */
    enum exit_status (*run)(const struct arguments *arguments, struct error *error);
};

bool arguments_parse(const struct command *command, int count, char **words,
                     struct arguments *arguments, struct error *error);
void arguments_free(struct arguments *arguments);

/* The last value given, or NULL. */
const char *arguments_text(const struct arguments *arguments, const char *name);
bool arguments_has(const struct arguments *arguments, const char *name);
double arguments_number(const struct arguments *arguments, const char *name, double otherwise);

/* Options that every command takes. */
extern const struct command_option COMMON_OPTIONS[];

/* A command's own options, through all its lists and each name once; NULL past the last. */
const struct command_option *command_option_at(const struct command *command, size_t index);
