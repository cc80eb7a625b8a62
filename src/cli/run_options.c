#include "cli/run_options.h"

#include "base/core/charset.h"
#include "base/os/console.h"
#include "base/os/file.h"
#include "cli/source_options.h"
#include "cli/target.h"
#include "cli/verification_prompts.h"
#include "ui/loop.h"
#include "ui/screens/guided_screen.h"

const struct command_option RUN_OPTIONS[] = {
    {"keyboard", .help = N_("a guided run with typed readings, for a device without a port")},
    {"plain", .help = N_("guide in plain lines, without the screen")},
    {"redo", "POINT",
     .help = N_("take again 'spo2 95', its reading 'spo2 95 #2', an answer, or a sweep's number")},
    {"settling", "S", N_("seconds to wait before each reading"), .low = 0, .high = 3600},
    {"bias", "N", N_("the demo shows SpO2 too high by N"), -DEMO_BIAS_LIMIT,
     .high = DEMO_BIAS_LIMIT},
    {"hr-bias", "N", N_("the same for its pulse"), -DEMO_BIAS_LIMIT, .high = DEMO_BIAS_LIMIT},
    {0},
};

static bool check_usage(const struct run_options *options, struct error *error)
{
    const struct arguments *arguments = options->arguments;
    for (const struct command_option *option = RUN_OPTIONS; option->name; option++)
        if (!options->is_wanted && arguments_has(arguments, option->name))
            return FAIL(error, _("--%s is for a guided run: give a SOURCE or --keyboard"),
                        option->name);
    if ((arguments_has(arguments, "bias") || arguments_has(arguments, "hr-bias")) &&
        !options->source.demo)
        return FAIL(error, _("a bias goes with --demo"));
    if (arguments_has(arguments, "keyboard") && source_is_chosen(&options->source))
        return FAIL(error, _("give either a SOURCE or --keyboard"));
    return !options->is_wanted || !text_equal(options->path, "-") ||
           FAIL(error, _("a guided run needs a file to be saved in, not '-'"));
}

bool run_options_choose(struct run_options *options, const struct arguments *arguments,
                        const char *file, const char *name, struct error *error)
{
    *options = (struct run_options){.arguments = arguments,
                                    .path = file ? text_duplicate(file)
                                                 : dated_path_new("", name, ".csv")};
    if (!source_options(arguments, &options->source, error))
        return false;
    options->is_wanted =
        !file || source_is_chosen(&options->source) || arguments_has(arguments, "keyboard");
    return check_usage(options, error);
}

/* The demo can stand in for a device whose limits are known but whose wire format is not. */
static bool connect_source(struct bench *bench, struct source_choice source, struct error *error)
{
    if (source.demo && source.device) {
        struct profile *device = profile_load(source.device, error);
        if (device && !device->format)
            source.device = NULL;
        profile_free(device);
    }
    return !source_is_chosen(&source) || bench_connect(bench, &source, error);
}

static bool prepare(const struct arguments *arguments, struct verification_run *run,
                    struct error *error)
{
    struct subject_controls *demo = device_demo_controls(run->device);
    if (demo) {
        demo->spo2_bias = arguments_number(arguments, "bias", 0);
        demo->hr_bias = arguments_number(arguments, "hr-bias", 0);
    }
    FOR_EACH (option, &arguments->options)
        if (text_equal(option->name, "redo") && !verification_run_redo(run, option->value))
            return FAIL(error, "%s: %s", run->path, run->note.text);
    return true;
}

static bool interact(const struct run_options *options, struct app *app,
                     struct verification_run *run, struct error *error)
{
    const struct source_choice *source = &options->source;
    if (arguments_has(options->arguments, "plain") || !console_is_terminal(stdin) ||
        !console_is_terminal(stdout)) {
        verification_prompts_run(run, source->port ? source->port : source->replay);
    } else {
        guided_screen_open(app, run, NULL, NULL);
        if (!loop_run(app, error))
            return false;
    }
    if (!verification_run_save(run, error))
        return false;
    if (file_exists(run->path))
        fprintf(stderr,
                run->stage == STAGE_DONE ? _("The readings are in %s\n")
                                         : _("To go on, give the same command with the file %s\n"),
                run->path);
    return true;
}

bool run_options_follow(const struct run_options *options, struct plan plan, struct error *error)
{
    struct app *app = app_new();
    struct verification_run *run = NULL;
    if (target_check_contents(options->arguments, error) &&
        connect_source(app->bench, options->source, error))
        run = verification_run_start(plan, app->bench->live, options->path, error);
    else
        plan.actions->close(plan.state);
    bool done =
        run && prepare(options->arguments, run, error) && interact(options, app, run, error);
    verification_run_free(run);
    app_free(app);
    return done;
}

bool run_options_gather_sweep(const struct run_options *options, struct sweep *sweep,
                              struct sweep_method method, struct error *error)
{
    const char *path = options->path;
    method.settling_s = arguments_number(options->arguments, "settling", method.settling_s);
    if (!options->is_wanted)
        return sweep_load(sweep, path, method.has_passes, error);
    return run_options_follow(options, plan_sweep(sweep, method), error) &&
           (sweep->readings.count || FAIL(error, _("%s: there are no readings in it"), path));
}

void print_results(struct rows *rows, struct buffer *remarks)
{
    rows_flush(rows, stdout);
    fflush(stdout);
    AUTO_FREE char *shown = charset_printable(buffer_text(remarks), "\n");
    fputs(shown, stderr);
    rows_free(rows);
    buffer_free(remarks);
}
