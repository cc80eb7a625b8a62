#include "cli/command.h"

#include "base/core/charset.h"

const struct command_option COMMON_OPTIONS[] = {
    {.name = "lang", .argument = "en|ru", .help = N_("language, instead of the locale's")},
    {.name = "help", .help = N_("show this help")},
    {.name = "version", .help = N_("show the version")},
    {0},
};

static bool is_in_lists(const struct command_option *const *lists, size_t count, const char *name)
{
    for (size_t i = 0; i < count; i++)
        for (const struct command_option *option = lists[i]; option && option->name; option++)
            if (text_equal(option->name, name))
                return true;
    return false;
}

const struct command_option *command_option_at(const struct command *command, size_t index)
{
    for (size_t i = 0; i < COMMAND_OPTION_LISTS; i++)
        for (const struct command_option *option = command->options[i]; option && option->name;
             option++)
            if (!is_in_lists(command->options, i, option->name) && index-- == 0)
                return option;
    return NULL;
}

/* Whether `word` is "--name" or "--name=value". */
static bool spells(const char *word, const struct command_option *option)
{
    return text_starts_with(word, "--") && text_starts_with(word + 2, option->name) &&
           strcspn(word + 2, "=") == strlen(option->name);
}

static const struct command_option *find_option(const struct command *command, const char *word)
{
    const struct command_option *option;
    for (option = COMMON_OPTIONS; option->name; option++)
        if (spells(word, option))
            return option;
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        if (spells(word, option))
            return option;
    return NULL;
}

static bool refuse_option(const struct command *command, const char *word, struct error *error)
{
    const char *start = word + strspn(word, "-");
    AUTO_FREE char *name = text_format("%.*s", (int)strcspn(start, "="), start);
    const struct command_option *option;
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        if (*name && (text_starts_with(option->name, name) ||
                      text_is_within_typos(option->name, name, strlen(name) > 4 ? 2 : 1)))
            break;
    return option ? FAIL(error, _("unknown option %s; the nearest: --%s"), word, option->name)
                  : FAIL(error, _("unknown option %s"), word);
}

static bool is_among(const char *word, const char *choices)
{
    AUTO_FREE char *fenced_word = text_format("|%s|", word), *fenced = text_format("|%s|", choices);
    return !strchr(word, '|') && strstr(fenced, fenced_word);
}

/* Seconds may be given as the screen shows them: 1:30. */
static bool parse_number(const char *text, double *number)
{
    if (!strchr(text, ':'))
        return number_parse(text, number);
    AUTO_FREE char *copy = text_duplicate(text);
    char *rest = copy;
    bool good = true;
    *number = 0;
    while (good && rest) {
        double part = 0;
        good = number_parse(strsep(&rest, ":"), &part) && !signbit(part);
        *number = 60 * *number + part;
    }
    return good;
}

static bool check_value(const struct command_option *option, const char *value, struct error *error)
{
    if (!option->argument)
        return !value || FAIL(error, _("--%s takes no value"), option->name);
    if (!value || !*value)
        return FAIL(error, _("--%s needs a value: %s"), option->name, option->argument);
    if (strchr(option->argument, '|') && !is_among(value, option->argument))
        return FAIL(error, _("--%s takes %s, not '%s'"), option->name, option->argument, value);
    double number;
    if (option->low < option->high &&
        !(parse_number(value, &number) && number >= option->low && number <= option->high))
        return FAIL(error, _("--%s takes a number from %.10g to %.10g, not '%s'"), option->name,
                    option->low, option->high, value);
    return true;
}

static bool check_complete(const struct command *command, const struct arguments *arguments,
                           struct error *error)
{
    if (arguments->operands.count > command->most_operands)
        return FAIL(error, _("unexpected '%s'"), arguments->operands.items[command->most_operands]);
    if (arguments->operands.count < command->fewest_operands)
        return FAIL(error, _("too few arguments"));
    const struct command_option *option;
    for (size_t i = 0; (option = command_option_at(command, i)); i++)
        if (option->required && !arguments_has(arguments, option->name))
            return FAIL(error, _("--%s %s is required"), option->name, option->argument);
    return true;
}

/* Not getopt_long: it accepts abbreviations, which any new option could take from a script. */
bool arguments_parse(const struct command *command, int count, char **words,
                     struct arguments *arguments, struct error *error)
{
    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (options_ended || word[0] != '-' || !word[1]) {
            ARRAY_PUSH(&arguments->operands, word);
            continue;
        }
        if ((options_ended = text_equal(word, "--")))
            continue;
        const struct command_option *option = find_option(command, word);
        if (!option)
            return refuse_option(command, word, error);
        const char *equals = strchr(word, '='), *value = equals ? equals + 1 : NULL;
        if (!value && option->argument && i + 1 < count && !find_option(command, words[i + 1]))
            value = words[++i];
        if (!check_value(option, value, error))
            return false;
        if (value && is_among(option->argument, "LABEL|TEXT")) {
            char *decoded = charset_decode(value);
            ARRAY_PUSH(&arguments->decoded, decoded);
            value = decoded;
        }
        ARRAY_PUSH(&arguments->options, (struct given_option){option->name, value ? value : ""});
    }
    return check_complete(command, arguments, error);
}

void arguments_free(struct arguments *arguments)
{
    names_free(&arguments->decoded);
    free(arguments->operands.items);
    free(arguments->options.items);
}

const char *arguments_text(const struct arguments *arguments, const char *name)
{
    const char *value = NULL;
    FOR_EACH (option, &arguments->options)
        if (text_equal(option->name, name))
            value = option->value;
    return value;
}

bool arguments_has(const struct arguments *arguments, const char *name)
{
    return arguments_text(arguments, name) != NULL;
}

double arguments_number(const struct arguments *arguments, const char *name, double otherwise)
{
    const char *text = arguments_text(arguments, name);
    double number;
    return text && parse_number(text, &number) ? number : otherwise;
}
