#include "base/data.h"
#include "base/os/console.h"
#include "cli/commands.h"
#include "cli/help.h"
#include "cli/target.h"

struct words {
    char **items;
    int count;
};

/* Where the option stands, with or without "=value"; the count if it is not there. */
static int find_option(struct words words, const char *option)
{
    for (int i = 0; i < words.count && !text_equal(words.items[i], "--"); i++)
        if (text_starts_with(words.items[i], option) &&
            strcspn(words.items[i], "=") == strlen(option))
            return i;
    return words.count;
}

static bool has_option(struct words words, const char *option)
{
    return find_option(words, option) < words.count;
}

static void remove_words(struct words *words, int at, int count)
{
    words->count -= count;
    memmove(words->items + at, words->items + at + count,
            (size_t)(words->count - at) * sizeof *words->items);
}

/* Takes --lang out from wherever it stands, since even a complaint about the rest needs it. */
static const char *take_language(struct words *words)
{
    const char *code = NULL;
    for (int at; (at = find_option(*words, "--lang")) < words->count;) {
        const char *equals = strchr(words->items[at], '=');
        bool value_follows = !equals && at + 1 < words->count;
        code = equals ? equals + 1 : value_follows ? words->items[at + 1] : "";
        remove_words(words, at, 1 + value_follows);
    }
    return code;
}

/* Takes the command's name off the front. NULL if the first word names none. */
static const struct command *take_command(struct words *words)
{
    if (words->count == 0 || words->items[0][0] == '-')
        return command_at(0);
    AUTO_FREE char *two =
        words->count > 1 ? text_format("%s %s", words->items[0], words->items[1]) : NULL;
    const struct command *command;
    for (size_t i = 0; (command = command_at(i)); i++)
        if (text_equal(command->name, words->items[0]) || text_equal(command->name, two))
            break;
    if (command)
        remove_words(words, 0, strchr(command->name, ' ') ? 2 : 1);
    return command;
}

static enum exit_status run(const struct command *command, struct words words, const char *language,
                            struct error *error)
{
    AUTO_FREE char *catalogs = data_catalog_folder();
    bool has_language = language_select(language, catalogs, error);
    /* Data in a pipe or a file stays UTF-8. */
    console_convert(&stderr);
    if (console_is_terminal(stdout))
        console_convert(&stdout);
    if (!has_language)
        return EXIT_USAGE;
    if (has_option(words, "--version")) {
        puts(PACKAGE_STRING);
        return EXIT_DONE;
    }
    if ((has_option(words, "--help") || has_option(words, "-h")) &&
        help_print(command ? command->name : words.items[0]))
        return EXIT_DONE;
    if (!command) {
        command_explain_unknown(words.items[0], error);
        return EXIT_USAGE;
    }
    struct arguments arguments = {0};
    if (language)
        ARRAY_PUSH(&arguments.options, (struct given_option){"lang", language});
    enum exit_status status = EXIT_USAGE;
    if (arguments_parse(command, words.count, words.items, &arguments, error))
        status =
            target_check(command, &arguments, error) ? command->run(&arguments, error) : EXIT_FAULT;
    arguments_free(&arguments);
    return status;
}

int main(int argc, char **argv)
{
    struct words words = {argv + 1, argc - 1};
    struct error error = {""};
    const char *language = take_language(&words);
    const struct command *command = take_command(&words);
    enum exit_status status = run(command, words, language, &error);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        error_set_errno(&error, _("standard output"));
        status = EXIT_FAULT;
    }
    if (status != EXIT_DONE && error.text[0])
        fprintf(stderr, "oxibench: %s\n", error.text);
    if (status == EXIT_USAGE)
        help_print_hint(command);
    return (int)status;
}
