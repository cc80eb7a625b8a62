/* oxibench curve: a calibration curve SpO2(R) from sweeps of a simulator. */

#include "base/data.h"
#include "base/os/file.h"
#include "cli/commands.h"
#include "cli/run_options.h"
#include "cli/source_options.h"
#include "cli/target.h"
#include "report/forms/form_sweep.h"

static const struct command_option OPTIONS[] = {
    {"out", "FILE", .help = N_("write the curve's file")},
    {"save", "NAME", .help = N_("keep it among your own curves, for --curve NAME")},
    {"report", "FILE", .help = N_("write a page (.html, .docx, .pdf) or its chart (.png, .svg)")},
    {"table", "curve|control", .help = N_("print the whole curve, or its control points")},
    {"step", "R", N_("the step of a guided sweep; 0.025 by default"), .low = 0.001, .high = 0.2},
    {0},
};

static bool gather(const struct run_options *options, struct sweep *sweep, struct error *error)
{
    const struct arguments *arguments = options->arguments;
    struct sweep_method method = sweep_method_curve();
    method.step = arguments_number(arguments, "step", method.step);
    bool gathered = run_options_gather_sweep(options, sweep, method, error);
    for (size_t i = 1; gathered && i < arguments->operands.count; i++)
        gathered = sweep_load(sweep, arguments->operands.items[i], false, error);
    return gathered;
}

static void announce_saved(const char *name, const char *path)
{
    fprintf(stderr, _("Saved as %s; use it with --curve %s\n"), path, name);
    AUTO_FREE char *shipped = data_find_shipped("curves", name, ".csv");
    if (shipped)
        fprintf(
            stderr,
            _("It hides the shipped curve '%s', even where that is the default; delete the file to undo this.\n"),
            name);
}

static bool write_files(const struct arguments *arguments, const struct calibration *calibration,
                        struct error *error)
{
    const char *out = arguments_text(arguments, "out"), *name = arguments_text(arguments, "save");
    const char *report = arguments_text(arguments, "report");
    AUTO_FREE char *kept = name ? data_user_path("curves/%s.csv", name) : NULL;
    bool written =
        (!out || calibration_save(calibration, out, error)) &&
        (!kept || (target_check_options(arguments, kept, error) && file_make_parents(kept, error) &&
                   calibration_save(calibration, kept, error))) &&
        (!report || form_write_curve(calibration, report, error));
    if (written && kept)
        announce_saved(name, kept);
    return written;
}

static bool conclude(const struct arguments *arguments, const struct sweep *sweep,
                     struct error *error)
{
    struct calibration calibration;
    bool done = calibration_build(&calibration, sweep, error);
    if (done) {
        struct rows rows = {0};
        struct buffer remarks = {0};
        if (text_equal(arguments_text(arguments, "table"), "control"))
            calibration_add_control_rows(&calibration, &rows);
        else
            calibration_add_rows(&calibration, &rows);
        calibration_describe(&calibration, &remarks);
        print_results(&rows, &remarks);
        done = write_files(arguments, &calibration, error);
    }
    calibration_free(&calibration);
    return done;
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    const char *file = arguments->operands.count ? arguments->operands.items[0] : NULL;
    const char *name = arguments_text(arguments, "save");
    AUTO_FREE struct run_options options = {0};
    struct sweep sweep = {0};
    enum exit_status status = EXIT_USAGE;
    target_warn_of_suffix(arguments, ".csv");
    if (run_options_choose(&options, arguments, file, "sweep", error) &&
        (!name || !strchr(name, '/') ||
         FAIL(error, _("--save takes a name; for a path, use --out"))))
        status = gather(&options, &sweep, error) && conclude(arguments, &sweep, error) ? EXIT_DONE
                                                                                       : EXIT_FAULT;
    sweep_free(&sweep);
    return status;
}

const struct command COMMAND_CURVE = {
    .name = "curve",
    .usage = "[SWEEP...] [SOURCE] [--out FILE.csv] [--report FILE]",
    .summary = N_("build a calibration curve SpO2(R) from sweeps of a simulator"),
    .example = "curve unit-1.csv unit-2.csv --save my-sensor",
    .options = {OPTIONS, RUN_OPTIONS, SOURCE_OPTIONS},
    .most_operands = SWEEP_SERIES_LIMIT,
    .run = run,
};
