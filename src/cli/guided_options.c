#include "cli/guided_options.h"

#include <unistd.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/dated_path.h"
#include "cli/guided_lines.h"
#include "cli/source_options.h"
#include "cli/target.h"
#include "ui/loop.h"
#include "ui/screens/guided_screen.h"

const struct command_option GUIDED_OPTIONS[] = {
    {"keyboard", .help = N_("a guided run with typed readings, for a device without a port")},
    {"plain", .help = N_("guide in plain lines, without the screen")},
    {"redo", "POINT",
     .help = N_("take a point of a saved run again: 'spo2 95', or its number in a sweep")},
    {"settling", "S", N_("seconds to wait before each reading"), .low = 0, .high = 3600},
    {"bias", "N", N_("the demo shows SpO2 so much too high"), -GUIDED_BIAS_LIMIT,
     .high = GUIDED_BIAS_LIMIT},
    {"hr-bias", "N", N_("the same for its pulse"), -GUIDED_BIAS_LIMIT, .high = GUIDED_BIAS_LIMIT},
    {0},
};

static bool check_usage(const struct guidance *guidance, struct error *error)
{
    const struct arguments *arguments = guidance->arguments;
    for (const struct command_option *option = GUIDED_OPTIONS; option->name; option++)
        if (!guidance->is_wanted && arguments_has(arguments, option->name))
            return FAIL(error, _("--%s is for a guided run: give a SOURCE or --keyboard"),
                        option->name);
    if ((arguments_has(arguments, "bias") || arguments_has(arguments, "hr-bias")) &&
        !guidance->source.demo)
        return FAIL(error, _("a bias goes with --demo"));
    if (arguments_has(arguments, "keyboard") && source_is_chosen(&guidance->source))
        return FAIL(error, _("give either a SOURCE or --keyboard"));
    return !guidance->is_wanted || !text_equal(guidance->path, "-") ||
           FAIL(error, _("a guided run needs a file to be saved in, not '-'"));
}

bool guidance_choose(struct guidance *guidance, const struct arguments *arguments, const char *file,
                     const char *name, struct error *error)
{
    *guidance =
        (struct guidance){.arguments = arguments,
                          .path = file ? text_duplicate(file) : dated_path_new("", name, ".csv")};
    if (!source_options(arguments, &guidance->source, error))
        return false;
    guidance->is_wanted =
        !file || source_is_chosen(&guidance->source) || arguments_has(arguments, "keyboard");
    return check_usage(guidance, error);
}

/* The demo can stand in for a device whose limits are known but whose wire format is not. */
static bool connect_source(struct live *live, struct source_choice source, struct error *error)
{
    if (source.demo && source.device) {
        struct profile *device = profile_load(source.device, error);
        if (device && !device->format)
            source.device = NULL;
        profile_free(device);
    }
    return !source_is_chosen(&source) || live_connect(live, &source, error);
}

static bool prepare(const struct arguments *arguments, struct guided *run, struct error *error)
{
    struct subject_controls *demo = live_demo_controls(run->live);
    if (demo) {
        demo->spo2_bias = arguments_number(arguments, "bias", 0);
        demo->hr_bias = arguments_number(arguments, "hr-bias", 0);
    }
    FOR_EACH (option, &arguments->options)
        if (text_equal(option->name, "redo") && !guided_redo(run, option->value))
            return FAIL(error, "%s: %s", run->path, run->note.text);
    return true;
}

static bool converse(const struct guidance *guidance, struct app *app, struct guided *run,
                     struct error *error)
{
    const struct source_choice *source = &guidance->source;
    if (arguments_has(guidance->arguments, "plain") || !isatty(STDIN_FILENO) ||
        !isatty(STDOUT_FILENO)) {
        guided_lines_run(run, source->port ? source->port : source->replay);
    } else {
        guided_screen_open(app, run, NULL, NULL);
        if (!loop_run(app, error))
            return false;
    }
    if (!guided_save(run, error))
        return false;
    if (access(run->path, F_OK) == 0)
        fprintf(stderr,
                run->stage == STAGE_DONE ? _("The readings are in %s\n")
                                         : _("To go on, give the same command with the file %s\n"),
                run->path);
    return true;
}

bool guidance_run(const struct guidance *guidance, struct plan plan, struct error *error)
{
    if (!target_check_contents(guidance->arguments, error)) {
        plan.actions->close(plan.state);
        return false;
    }
    struct app *app = app_new();
    struct guided *run = NULL;
    if (connect_source(app->live, guidance->source, error))
        run = guided_start(plan, app->live, guidance->path, error);
    else
        plan.actions->close(plan.state);
    bool done =
        run && prepare(guidance->arguments, run, error) && converse(guidance, app, run, error);
    guided_free(run);
    app_free(app);
    return done;
}

bool guidance_gather_sweep(const struct guidance *guidance, struct sweep *sweep,
                           struct sweep_method method, struct error *error)
{
    const char *path = guidance->path;
    method.settling_s = arguments_number(guidance->arguments, "settling", method.settling_s);
    if (!(guidance->is_wanted ? guidance_run(guidance, plan_sweep(sweep, method), error)
                              : sweep_load(sweep, path, method.has_passes, error)))
        return false;
    return sweep->readings.count || FAIL(error, _("%s: there are no readings in it"), path);
}
