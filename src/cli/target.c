#include "cli/target.h"

#include "base/data.h"
#include "base/os/file.h"
#include "store/output.h"

/* Some take the name of a file in a folder of lab/, as well as a path. */
static const struct {
    const char *option, *folder, *suffix;
} INPUT_FILE_OPTIONS[] = {
    {.option = "replay"},
    {.option = "port"},
    {"reference-device", "devices", ".ini"},
    {.option = "limits"},
    {"device", "devices", ".ini"},
    {"curve", "curves", ".csv"},
    {"exercise", "exercises", ".ini"},
};

static bool check_input(const char *path, const char *input, struct error *error)
{
    return output_check_input(path, text_equal(input, "-") ? "/dev/stdin" : input, error);
}

bool target_check_options(const struct arguments *arguments, const char *path, struct error *error)
{
    bool good = true;
    for (size_t i = 0; good && i < COUNT_OF(INPUT_FILE_OPTIONS); i++) {
        const char *name = arguments_text(arguments, INPUT_FILE_OPTIONS[i].option);
        const char *folder = INPUT_FILE_OPTIONS[i].folder;
        struct error ignored; /* the command tells of it */
        AUTO_FREE char *found =
            name && folder ? data_find(folder, name, INPUT_FILE_OPTIONS[i].suffix, &ignored) : NULL;
        const char *input = folder ? found : name;
        good = !input || check_input(path, input, error);
    }
    return good;
}

static bool names_output_file(const struct command_option *option)
{
    return (text_equal(option->name, "out") || text_equal(option->name, "report")) &&
           !text_equal(option->argument, "DIR");
}

bool target_check_contents(const struct arguments *arguments, struct error *error)
{
    const char *out = arguments_text(arguments, "out"),
               *report = arguments_text(arguments, "report");
    return (!out || output_check(out, error)) && (!report || output_check(report, error));
}

bool target_check(const struct command *command, const struct arguments *arguments,
                  struct error *error)
{
    const struct command_option *option;
    for (size_t i = 0; (option = command_option_at(command, i)); i++) {
        const char *path =
            names_output_file(option) ? arguments_text(arguments, option->name) : NULL;
        if (!path)
            continue;
        if (!output_check_place(path, error))
            return false;
        FOR_EACH (operand, &arguments->operands)
            if (!command->guards_operands && !check_input(path, *operand, error))
                return false;
        if (!target_check_options(arguments, path, error))
            return false;
    }
    return true;
}

void target_warn_of_suffix(const struct arguments *arguments, const char *suffix)
{
    static const char *const TELLING[] = {".csv", ".doc", ".docx", ".edf", ".html", ".jpg",
                                          ".pdf", ".png", ".svg",  ".xls", ".xlsx"};
    const char *path = arguments_text(arguments, "out"), *given = path ? strrchr(path, '.') : NULL;
    if (given && text_equal(suffix, ".html") &&
        (strcasecmp(given, ".docx") == 0 || strcasecmp(given, ".pdf") == 0))
        return; /* a document takes these forms too */
    for (size_t i = 0; given && i < COUNT_OF(TELLING); i++)
        if (strcasecmp(given, TELLING[i]) == 0 && strcasecmp(given, suffix) != 0)
            fprintf(stderr,
                    _("oxibench: the file is written as %s, although its name ends in %s\n"),
                    suffix, TELLING[i]);
}
