/* oxibench learn: a profile from a wire log, or from a guided run on a port. */

#include "learn/learn.h"
#include "base/core/charset.h"
#include "base/data.h"
#include "base/ini_file.h"
#include "base/os/console.h"
#include "base/os/file.h"
#include "cli/commands.h"
#include "cli/source_options.h"
#include "cli/target.h"
#include "live/learning.h"
#include "ui/loop.h"
#include "ui/screens/learn_screen.h"

enum { EXPLANATION_COLUMNS = 79 };

static const struct command_option OPTIONS[] = {
    {.name = "out", .argument = "PROFILE", .help = N_("write the profile learned from FILE here")},
    {.name = "name",
     .argument = "NAME",
     .help = N_("save it as your own device of this name, keeping its published limits")},
    {.name = "guess", .help = N_("write the best guess even if FILE cannot decide")},
    {.name = "extend",
     .argument = "DEVICE",
     .help =
         N_("prove a higher pulse for this learned profile from FILE, which needs no readings")},
    {.name = "port",
     .argument = "PATH",
     .help = N_("start a guided run with the device on this port")},
    {.name = "line", .argument = "LINE", .help = N_("its line settings; else they are found")},
    {.name = "log",
     .argument = "DIR",
     .help = N_("where the run's log is kept; ./sessions by default")},
    {.name = "demo", .help = N_("practise the run on the simulated subject")},
    {.name = "speed", .argument = "N", .help = N_("run the demo N times faster, or 'max'")},
    {0},
};

static char *save_profile(const struct learn_result *result, const struct arguments *arguments,
                          struct error *error)
{
    const char *out = arguments_text(arguments, "out"), *name = arguments_text(arguments, "name");
    AUTO_FREE char *stem = file_stem(out ? out : name);
    return learning_save_profile(result, name ? name : stem, out, error);
}

static char *save_extended(const struct learn_result *result, const char *path,
                           const struct arguments *arguments, struct error *error)
{
    path = arguments_has(arguments, "out") ? arguments_text(arguments, "out") : path;
    return learning_replace_file(path, &result->format, error) ? text_duplicate(path) : NULL;
}

/* `extended` is the path of the profile to extend, or NULL. */
static bool study_log(const char *path, const char *extended, struct learn_result *result,
                      struct error *error)
{
    struct learn_input input = {0};
    AUTO_FREE struct buffer text = {0};
    bool is_studied = learn_input_load(&input, path, error) &&
                      (!extended || (file_read(extended, INI_FILE_LIMIT, &text, error) &&
                                     learn_extension(extended, &text, &input, result, error)));
    if (is_studied && !extended)
        *result = learn(&input);
    learn_input_free(&input);
    return is_studied;
}

static enum exit_status learn_from_log(const char *path, const struct arguments *arguments,
                                       struct error *error)
{
    const char *device = arguments_text(arguments, "extend");
    AUTO_FREE char *extended = device ? data_find("devices", device, ".ini", error) : NULL;
    struct learn_result result;
    if ((device && !extended) || !study_log(path, extended, &result, error))
        return EXIT_FAULT;
    bool is_sure = result.outcome == LEARN_SUCCEEDED;
    bool stdout_is_data = text_equal(arguments_text(arguments, "out"), "-");
    if (!stdout_is_data)
        console_convert(&stdout);
    FILE *report = !is_sure || stdout_is_data ? stderr : stdout;
    AUTO_FREE struct buffer explanation = {0};
    learn_result_explain(&result, EXPLANATION_COLUMNS, &explanation);
    fputs(buffer_text(&explanation), report);

    bool is_wanted = is_sure || (result.format.size > 0 && arguments_has(arguments, "guess"));
    if (!is_wanted)
        error_set(error,
                  result.format.size > 0
                      ? _("%s: no profile was written; --guess writes the best guess")
                      : _("%s: no profile was written"),
                  path);
    AUTO_FREE char *saved = !is_wanted ? NULL
                            : extended ? save_extended(&result, extended, arguments, error)
                                       : save_profile(&result, arguments, error);
    AUTO_FREE char *shown = charset_printable(saved ? saved : path, "");
    if (saved)
        fprintf(report, _("The profile is in %s\n"), shown);
    else if (!is_wanted && !extended)
        fprintf(report, _("To name the fields by eye: oxibench explore %s\n"), shown);
    learn_result_free(&result);
    return saved && is_sure ? EXIT_DONE : EXIT_FAULT;
}

static enum exit_status learn_from_run(const struct source_choice *choice,
                                       const struct arguments *arguments, struct error *error)
{
    struct app *app = app_new();
    const char *folder = arguments_text(arguments, "log");
    if (folder)
        text_copy(app->sessions_folder, sizeof app->sessions_folder, folder);
    bool is_done =
        app_connect(app, choice, error) &&
        (terminal_is_present(error) ||
         FAIL(
             error,
             _("the guided run needs a terminal; without one, record with 'oxibench capture' and learn from that file"))) &&
        learn_screen_open(app, arguments_text(arguments, "name"), choice->line.baud != 0, error) &&
        loop_run(app, error);
    app_free(app);
    return is_done ? EXIT_DONE : EXIT_FAULT;
}

static bool refuse_options(const struct arguments *arguments, const char *const *names,
                           const char *format, struct error *error)
{
    for (; *names; names++)
        if (arguments_has(arguments, *names))
            return FAIL(error, format, *names);
    return true;
}

static bool check_usage(const struct arguments *arguments, bool is_run, struct error *error)
{
    static const char *const FILE_OPTIONS[] = {"out", "guess", "extend", NULL};
    static const char *const RUN_OPTIONS[] = {"line", "log", "speed", NULL};
    const char *out = arguments_text(arguments, "out"), *name = arguments_text(arguments, "name");
    if (is_run == (arguments->operands.count > 0))
        return FAIL(error, _("give either a wire log or --port PATH"));
    if (name && !profile_name_check(name, error))
        return false;
    if (is_run)
        return refuse_options(arguments, FILE_OPTIONS,
                              _("--%s goes with a wire log; a run saves its profile under --name"),
                              error);
    if (!refuse_options(arguments, RUN_OPTIONS, _("--%s goes with a guided run"), error))
        return false;
    bool extends = arguments_has(arguments, "extend");
    if (extends && name)
        return FAIL(
            error, _("--extend rewrites the profile that it names; give --out to write elsewhere"));
    if (!out && !name && !extends)
        return FAIL(error, _("say where the profile goes: --out PROFILE, or --name eloks-01"));
    return !out || !file_is_same(out, arguments->operands.items[0]) ||
           FAIL(error, _("%s is the log itself; give --out another file"), out);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    if (!target_check_contents(arguments, error))
        return EXIT_FAULT;
    struct source_choice choice;
    if (!source_options(arguments, &choice, error) ||
        !check_usage(arguments, source_is_chosen(&choice), error))
        return EXIT_USAGE;
    return source_is_chosen(&choice)
               ? learn_from_run(&choice, arguments, error)
               : learn_from_log(arguments->operands.items[0], arguments, error);
}

const struct command COMMAND_LEARN = {
    .name = "learn",
    .usage = "FILE --out PROFILE | FILE --extend DEVICE | --port PATH",
    .summary = N_("work out the profile of an unknown oximeter"),
    .example = "learn log.csv --out mine.ini",
    .options = {OPTIONS, REFERENCE_OPTIONS},
    .most_operands = 1,
    .guards_operands = true,
    .run = run,
};
