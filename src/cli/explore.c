/* oxibench explore: the field explorer, on a saved log or on a port. */
#include "cli/commands.h"
#include "cli/source_options.h"
#include "learn/learn.h"
#include "ui/explorer/explorer.h"
#include "ui/loop.h"
#include "ui/views/tabs.h"

static void show_monitor(void *app)
{
    ((struct app *)app)->tab = TAB_MONITOR;
}

/* The Wire view lies under it, for the line's controls. */
static bool open_on_port(struct app *app, const struct source_choice *choice, const char *name,
                         struct error *error)
{
    tabs_open(app);
    app->tab = TAB_WIRE;
    if (!app_connect(app, choice, error))
        return false;
    explorer_open_live(
        app, (struct learn_input){.line = device_receiver(app->bench->device)->source->line}, 0,
        (struct explorer_setup){name, show_monitor, app});
    return true;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *name = arguments_text(arguments, "name");
    struct source_choice choice;
    if (!source_options(arguments, &choice, error) || (name && !profile_name_check(name, error)))
        return EXIT_USAGE;
    if (source_is_chosen(&choice) == (arguments->operands.count > 0)) {
        error_set(error, _("give either a wire log or --port PATH"));
        return EXIT_USAGE;
    }
    struct app *app = app_new();
    bool is_open = source_is_chosen(&choice)
                       ? open_on_port(app, &choice, name, error)
                       : explorer_open_file(app, arguments->operands.items[0],
                                            (struct explorer_setup){.name = name}, error);
    bool is_done = is_open && loop_run(app, error);
    app_free(app);
    return is_done ? EXIT_DONE : EXIT_FAULT;
}

static const struct command_option OPTIONS[] = {
    {"port", "PATH", .help = N_("read a serial port, a pty or a pipe")},
    {"line", "LINE", .help = N_("its line settings; else they are found")},
    {"demo", .help = N_("use the simulated subject")},
    {"name", "NAME", .help = N_("the name to offer for the profile")},
    {0},
};

const struct command COMMAND_EXPLORE = {
    .name = "explore",
    .usage = "FILE | --port PATH",
    .summary = N_("find the fields of an unknown format by eye, and save its profile"),
    .example = "explore log.csv",
    .options = {OPTIONS},
    .most_operands = 1,
    .run = run,
};
