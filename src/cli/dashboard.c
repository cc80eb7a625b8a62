#include "cli/commands.h"
#include "cli/source_options.h"
#include "ui/app/recording_control.h"
#include "ui/loop.h"
#include "ui/screens/start_screen.h"
#include "ui/views/tabs.h"

static bool prepare(struct app *app, const struct source_choice *choice,
                    const struct arguments *arguments, struct error *error)
{
    const char *folder = arguments_text(arguments, "out");
    const char *subject = arguments_text(arguments, "subject");
    const char *exercise = arguments_text(arguments, "exercise");
    if (folder)
        text_copy(app->sessions_folder, sizeof app->sessions_folder, folder);
    if (!bench_set_subject(app->bench, subject ? subject : "", error))
        return false;
    app->defaults = *choice;
    app->defaults.port = app->defaults.replay = NULL;
    app->defaults.demo = false;
    tabs_open(app);
    if (!source_is_chosen(choice)) {
        start_screen_open(app, PRESS_NONE);
        return true;
    }
    if (!app_connect(app, choice, error) || !terminal_is_present(error) ||
        (exercise && !recording_control_start_test(app, exercise, error)) ||
        !answer_options(arguments, &app->bench->runner, error))
        return false;
    if (arguments_has(arguments, "record"))
        recording_control_start(app);
    return true;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct source_choice choice;
    if (!source_options(arguments, &choice, error))
        return EXIT_USAGE;
    if (!source_is_chosen(&choice) &&
        (arguments_has(arguments, "exercise") || arguments_has(arguments, "record"))) {
        error_set(error, _("give one of --port, --replay and --demo"));
        return EXIT_USAGE;
    }
    struct app *app = app_new();
    enum exit_status status = EXIT_USAGE;
    if (alarm_options(arguments, &app->bench->alarms.limits, error))
        status = prepare(app, &choice, arguments, error) && loop_run(app, error) ? EXIT_DONE
                                                                                 : EXIT_FAULT;
    app_free(app);
    return status;
}

static const struct command_option OPTIONS[] = {
    {.name = "out",
     .argument = "DIR",
     .help = N_("where sessions are kept; ./sessions by default")},
    {.name = "record", .help = N_("start recording at once")},
    {0},
};

const struct command COMMAND_DASHBOARD = {
    .name = "",
    .usage = "[SOURCE] [--out DIR]",
    .summary = N_("open the dashboard"),
    .example = "--demo",
    .options = {OPTIONS, SOURCE_OPTIONS, REFERENCE_OPTIONS, MONITOR_OPTIONS, INPUT_OPTIONS},
    .run = run,
};
