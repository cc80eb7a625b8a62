#include "cli/help.h"

#include "base/os/console.h"
#include "cli/commands.h"

enum { WIDTH = 79, MEANING_COLUMN = 23, USAGE_INDENT = 8 };

const struct help_term HELP_WORDS[] = {
    {"SOURCE", N_("--port PATH, --replay FILE or --demo")},
    {"INPUT", N_("a session folder, a wire log, a table, or another program's export")},
    {"NAME", N_("a file of the bench's own or of yours, by its name or by its path")},
    {0},
};

const struct help_term HELP_EXIT_STATUSES[] = {
    {"0", N_("success")},
    {"1", N_("bad input, or a fault")},
    {"2", N_("wrong usage")},
    {"3", N_("the oximeter failed verification")},
    {0},
};

const char *help_purpose(void)
{
    return _("A terminal bench for pulse oximeters: watch, record, analyse and verify. It is a "
             "teaching tool, not a medical device.");
}

char *help_synopsis(const struct command *command)
{
    return text_format("oxibench%s%s%s%s", *command->name ? " " : "", command->name,
                       *command->usage ? " " : "", command->usage);
}

/* In characters, which in both languages take a column each. */
static int width_of(const char *text, size_t size)
{
    int width = 0;
    for (const char *end = text + size; text < end; width++)
        text_next_character(&text);
    return width;
}

/* Goes on from `column`, breaks lines between words, and ends the last. */
static void print_wrapped(FILE *stream, const char *text, int column, int indent)
{
    for (bool first = true; *text; first = false) {
        size_t size = strcspn(text, " ");
        int width = width_of(text, size);
        if (!first && column + 1 + width > WIDTH)
            column = fprintf(stream, "\n%*s", indent, "") - 1;
        else if (!first)
            column += fprintf(stream, " ");
        fwrite(text, 1, size, stream);
        column += width;
        text += size + strspn(text + size, " ");
    }
    fputc('\n', stream);
}

static void print_term(const char *name, const char *meaning)
{
    int column = printf("  %s", name);
    if (column + 2 > MEANING_COLUMN)
        printf("\n%*s", MEANING_COLUMN, "");
    else
        printf("%*s", MEANING_COLUMN - column, "");
    print_wrapped(stdout, _(meaning), MEANING_COLUMN, MEANING_COLUMN);
}

static void print_option(const struct command_option *option)
{
    AUTO_FREE char *name = text_format("--%s%s%s", option->name, option->argument ? " " : "",
                                       option->argument ? option->argument : "");
    print_term(name, option->help);
}

static void print_usage(FILE *stream, const struct command *command)
{
    AUTO_FREE char *synopsis = help_synopsis(command),
                   *line = text_format(_("Usage: %s"), synopsis);
    print_wrapped(stream, line, 0, USAGE_INDENT);
}

static void print_options_and_example(const struct command *command)
{
    const struct command_option *option;
    printf("\n%s\n", _("Options:"));
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        print_option(option);
    for (option = COMMON_OPTIONS; option->name; option++)
        print_option(option);
    printf("\n%s\n  oxibench %s\n", _("Example:"), command->example);
}

static void print_command(const struct command *command)
{
    print_usage(stdout, command);
    fputs("\n  ", stdout);
    print_wrapped(stdout, _(command->summary), 2, 2);
    bool first = true;
    for (const struct help_term *word = HELP_WORDS; word->name; word++) {
        if (!strstr(command->usage, word->name))
            continue;
        fputs(first ? "\n" : "", stdout);
        print_term(word->name, word->meaning);
        first = false;
    }
    print_options_and_example(command);
}

static void print_program(void)
{
    const struct command *dashboard = command_at(0), *command;
    print_usage(stdout, dashboard);
    printf("%s\n\n", _("   or: oxibench COMMAND [ARGUMENT]..."));
    print_wrapped(stdout, help_purpose(), 0, 0);
    printf("\n%s\n", _("Commands:"));
    for (size_t i = 0; (command = command_at(i)); i++)
        print_term(*command->name ? command->name : "oxibench", command->summary);
    print_options_and_example(dashboard);
    printf("\n%s\n", _("Exit status:"));
    for (const struct help_term *status = HELP_EXIT_STATUSES; status->name; status++)
        printf("  %s  %s\n", status->name, _(status->meaning));
    printf("\n%s\n", _("'oxibench COMMAND --help' explains a command."));
}

bool help_print(const char *name)
{
    console_convert(&stdout);
    if (!*name) {
        print_program();
        return true;
    }
    const struct command *command;
    bool found = false;
    for (size_t i = 0; (command = command_at(i)); i++) {
        if (!command_goes_by(command, name))
            continue;
        fputs(found ? "\n" : "", stdout);
        print_command(command);
        found = true;
    }
    return found;
}

void help_print_hint(const struct command *command)
{
    if (command)
        print_usage(stderr, command);
    if (command && *command->name)
        fprintf(stderr, _("'oxibench %s --help' has the options and an example.\n"), command->name);
    else
        fprintf(stderr, "%s\n", _("'oxibench --help' lists the commands and options."));
}

static enum exit_status help(const struct arguments *arguments, struct error *error)
{
    AUTO_FREE struct buffer name = {0};
    FOR_EACH (word, &arguments->operands)
        buffer_add_item(&name, " ", *word);
    enum exit_status status = EXIT_DONE;
    if (arguments_has(arguments, "man")) {
        manual_print();
    } else if (arguments_has(arguments, "completion")) {
        completion_print();
    } else if (arguments_has(arguments, "names")) {
        completion_print_names(arguments_text(arguments, "names"));
    } else if (!help_print(buffer_text(&name))) {
        command_explain_unknown(buffer_text(&name), error);
        status = EXIT_USAGE;
    }
    return status;
}

static const struct command_option OPTIONS[] = {
    {"names", "devices|exercises|procedures|curves", .help = N_("list the names of this kind")},
    {"man", .help = N_("print the manual page, in roff")},
    {"completion", .help = N_("print the completion script for bash")},
    {0},
};

const struct command COMMAND_HELP = {
    .name = "help",
    .usage = "[COMMAND]",
    .summary = N_("explain the program or a command"),
    .example = "help export",
    .options = {OPTIONS},
    .most_operands = 2,
    .run = help,
};
