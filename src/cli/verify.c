/* oxibench verify: a verification or a calibration, from a table of readings or guided. */
#include "cli/commands.h"
#include "cli/run_options.h"
#include "cli/source_options.h"
#include "cli/target.h"
#include "metrology/run/plan.h"
#include "metrology/verification/record_journal.h"
#include "report/forms/form.h"

static const struct command_option OPTIONS[] = {
    {"limits", "FILE", .help = N_("the device's limits, as channel,from,to,absolute,percent")},
    {"out", "FILE", .help = N_("write the printable form (.html, .docx, .pdf)")},
    {"form", "NAME", .help = N_("only this one of its forms, such as certificate")},
    {"form-lang", "en|ru|zh", .help = N_("the form's language, instead of the procedure's")},
    {"blank", .help = N_("only write the form, empty, to fill in by hand")},
    {"channel", "NAME", .help = N_("guide through this channel alone")},
    {0},
};

static struct reading_log *open_readings(const struct arguments *arguments, struct error *error)
{
    const char *name = arguments_text(arguments, "device");
    struct profile *device = NULL;
    if (name && !(device = profile_load(name, error)))
        return NULL;
    struct reading_log *readings = reading_log_open(arguments->operands.items[0], device,
                                                    arguments_text(arguments, "limits"), error);
    profile_free(device);
    return readings;
}

static bool guide(const struct run_options *options, struct reading_log *readings,
                  const struct curve *curve, struct error *error)
{
    const char *name = arguments_text(options->arguments, "channel");
    struct verify_method method = {.curve = curve,
                                   .settling_s =
                                       arguments_number(options->arguments, "settling", NAN),
                                   .corrects = arguments_has(options->arguments, "redo")};
    return (!name || (method.only = procedure_require_channel(readings->procedure, name, error))) &&
           run_options_follow(options, plan_verify(readings, method), error);
}

static bool load(const char *path, struct reading_log *readings, const struct curve *curve,
                 struct error *error)
{
    if (!reading_log_load(readings, path, false, error))
        return false;
    if (curve && !readings->curve)
        reading_log_use_curve(readings, curve);
    return readings->points.count || readings->answers.count ||
           FAIL(error, _("%s: there are no readings in it"), path);
}

/* A guided run names its device to read the port, which is no wish for other limits. */
static bool gather(const struct run_options *options, struct reading_log *readings,
                   struct error *error)
{
    readings->prefers_given = arguments_has(options->arguments, "limits") ||
                              (arguments_has(options->arguments, "device") && !options->is_wanted);
    struct curve *curve = NULL;
    bool gathered = !options->source.curve || (curve = curve_load(options->source.curve, error));
    if (gathered)
        gathered = options->is_wanted ? guide(options, readings, curve, error)
                                      : load(options->path, readings, curve, error);
    curve_free(curve);
    return gathered;
}

static bool write_form(const struct arguments *arguments, const struct verification *verification,
                       struct error *error)
{
    const char *path = arguments_text(arguments, "out");
    const char *language = arguments_text(arguments, "form-lang");
    if (!language)
        language = arguments_has(arguments, "lang") ? language_code()
                                                    : verification->readings->procedure->language;
    return !path ||
           form_write(verification, arguments_text(arguments, "form"), language, path, error);
}

/* Scripts take 0 from a verification for a pass. A calibration has no pass, and the figures of a
 * few points are still its result. */
static enum exit_status status_of(const struct verification *verification)
{
    bool needs_whole = verification->readings->procedure->gives_verdict || verification->ended_at ||
                       !verification->points.count;
    if (verification->verdict == VERDICT_INCOMPLETE && needs_whole)
        return EXIT_FAULT;
    return verification->verdict == VERDICT_FAIL ? EXIT_NOT_VERIFIED : EXIT_DONE;
}

static enum exit_status conclude(const struct run_options *options,
                                 const struct reading_log *readings, struct error *error)
{
    const struct arguments *arguments = options->arguments;
    struct verification verification = verification_judge(readings);
    enum exit_status status = EXIT_DONE;
    if (!arguments_has(arguments, "blank")) {
        struct rows rows = {0};
        struct buffer remarks = {0};
        verification_add_rows(&verification, &rows);
        verification_describe(&verification, &remarks);
        struct error unfiled; /* the verdict stands without the journal */
        if (!record_journal_add(&verification, options->path, &unfiled))
            buffer_printf(&remarks, "%s\n", unfiled.text);
        print_results(&rows, &remarks);
        status = status_of(&verification);
    }
    if (!write_form(arguments, &verification, error))
        status = EXIT_FAULT;
    verification_free(&verification);
    return status;
}

static bool check_usage(const struct arguments *arguments, const struct run_options *options,
                        struct error *error)
{
    if (arguments_has(arguments, "blank") &&
        (arguments->operands.count > 1 || !arguments_has(arguments, "out")))
        return FAIL(error, _("--blank takes --out, and no readings"));
    if (arguments_has(arguments, "form") && !arguments_has(arguments, "out"))
        return FAIL(error, _("--form goes with --out"));
    return options->is_wanted || !arguments_has(arguments, "channel") ||
           FAIL(error, _("--%s is for a guided run: give a SOURCE or --keyboard"), "channel");
}

static enum exit_status verify(const struct arguments *arguments, struct reading_log *readings,
                               struct error *error)
{
    const char *file = arguments->operands.count > 1 ? arguments->operands.items[1] : NULL;
    AUTO_FREE struct run_options options = {0};
    if (!run_options_choose(&options, arguments, file, readings->procedure->name, error) ||
        !check_usage(arguments, &options, error))
        return EXIT_USAGE;
    bool is_ready = arguments_has(arguments, "blank") || gather(&options, readings, error);
    return is_ready ? conclude(&options, readings, error) : EXIT_FAULT;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    target_warn_of_suffix(arguments, ".html");
    struct reading_log *readings = open_readings(arguments, error);
    enum exit_status status = readings ? verify(arguments, readings, error) : EXIT_FAULT;
    reading_log_close(readings);
    return status;
}

const struct command COMMAND_VERIFY = {
    .name = "verify",
    .usage = "PROCEDURE [READINGS] [SOURCE] [--device NAME] [--limits FILE] [--out FILE]",
    .summary = N_("verify or calibrate an oximeter: mi-3280, jjf-72 or mp-244"),
    .example = "verify mi-3280 --demo --speed 10 --bias 3 --out protocol.html",
    .options = {OPTIONS, RUN_OPTIONS, SOURCE_OPTIONS},
    .fewest_operands = 1,
    .most_operands = 2,
    .run = run,
};
