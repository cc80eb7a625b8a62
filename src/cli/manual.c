/* The man page. */
#include "cli/commands.h"
#include "cli/help.h"

static const struct help_term ENVIRONMENT[] = {
    {"OXIBENCH_DATA", N_("a folder of devices, exercises, procedures and curves to use instead of "
                         "the installed one")},
    {"XDG_CONFIG_HOME", N_("where your own files are kept, in oxibench/; ~/.config by default")},
    {"NO_COLOR", N_("if set, the screen uses no colour")},
    {0},
};

static const struct help_term FILES[] = {
    {PKGDATADIR, N_("the devices, exercises, procedures and curves that come with the bench")},
    {"~/.config/oxibench", N_("your own, in the same folders, which win over those; and what the "
                              "dashboard remembers")},
    {DOCDIR, N_("the student's handout, the full manual and sample sessions")},
    {0},
};

/* Characters beyond ASCII go by number, so that the page needs no encoding to be guessed. */
static void print_escaped(const char *text)
{
    if (*text == '.')
        fputs("\\&", stdout);
    for (uint32_t character; *text && (character = text_next_character(&text));) {
        if (character == '-')
            fputs("\\-", stdout);
        else if (character == '\'')
            fputs("\\(aq", stdout);
        else if (character == '\\')
            fputs("\\e", stdout);
        else if (character > '~')
            printf("\\[u%04X]", (unsigned)character);
        else
            putchar((int)character);
    }
}

static void print_line(const char *before, const char *text, const char *after)
{
    fputs(before, stdout);
    print_escaped(text);
    printf("%s\n", after);
}

static void print_section(const char *heading)
{
    print_line(".SH ", heading, "");
}

static void print_terms(const struct help_term *terms)
{
    for (; terms->name; terms++) {
        print_line(".TP\n\\fB", terms->name, "\\fR");
        print_line("", _(terms->meaning), "");
    }
}

static void print_option(const struct command_option *option)
{
    fputs(".TP\n\\fB\\-\\-", stdout);
    print_escaped(option->name);
    print_line(option->argument ? "\\fR \\fI" : "", option->argument ? option->argument : "",
               "\\fR");
    print_line("", _(option->help), "");
}

static void print_command(const struct command *command)
{
    AUTO_FREE char *synopsis = help_synopsis(command);
    print_line(".SS ", synopsis, "");
    print_line("", _(command->summary), "");
    const struct command_option *option;
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        print_option(option);
    print_line(".PP\n", _("Example:"), "");
    print_line(".RS\n\\fBoxibench ", command->example, "\\fR\n.RE");
}

void manual_print(void)
{
    puts(".TH OXIBENCH 1 \"\" \"" PACKAGE_STRING "\"\n.nh\n.ad l");
    print_section(_("NAME"));
    print_line("oxibench \\- ", _("terminal bench for pulse oximeters"), "");
    print_section(_("SYNOPSIS"));
    const struct command *command = command_at(0);
    print_line("\\fBoxibench\\fR ", command->usage,
               "\n.br\n\\fBoxibench\\fR COMMAND [ARGUMENT]...");
    print_section(_("DESCRIPTION"));
    print_line("", help_purpose(), "");
    print_terms(HELP_WORDS);
    print_section(_("OPTIONS"));
    for (const struct command_option *option = COMMON_OPTIONS; option->name; option++)
        print_option(option);
    print_section(_("COMMANDS"));
    for (size_t i = 0; (command = command_at(i)); i++)
        print_command(command);
    print_section(_("EXIT STATUS"));
    print_terms(HELP_EXIT_STATUSES);
    print_section(_("ENVIRONMENT"));
    print_terms(ENVIRONMENT);
    print_section(_("FILES"));
    print_terms(FILES);
}
