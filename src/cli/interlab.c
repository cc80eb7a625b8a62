/* oxibench interlab: a laboratory's result in a comparison of simulators, and the scores of all. */
#include "cli/commands.h"
#include "cli/run_options.h"
#include "cli/source_options.h"
#include "report/forms/form_sweep.h"

#define OUT_HELP N_("write a page (.html, .docx, .pdf) or its chart (.png, .svg)")
#define REFERENCE_HELP N_("the reference value")

static const struct command_option FIT_OPTIONS[] = {
    {"spo2", "N", N_("the saturation to find R for"), .low = 10, .high = 99, .required = true},
    {"reference", "R", REFERENCE_HELP, .low = -1e9, .high = 1e9},
    {"oximeter-error", "N", N_("the oximeter's permitted error, for the uncertainty"), .high = 20},
    {"simulator-error", "N", N_("the simulator's, in percent of R; 0.5 by default"), .high = 20},
    {"laboratory", "TEXT", .help = N_("the laboratory, for the page")},
    {"simulator", "TEXT", .help = N_("its simulator: type and serial number")},
    {"oximeter", "TEXT", .help = N_("the oximeter that was used")},
    {"out", "FILE", .help = OUT_HELP},
    {0},
};

static const struct command_option SCORE_OPTIONS[] = {
    {"reference", "R", REFERENCE_HELP, .low = -1e9, .high = 1e9},
    {"spo2", "N", N_("take the reference from the OXITEST-1's curve"), .low = 10, .high = 99},
    {"reference-uncertainty", "U", N_("its expanded uncertainty"), .high = 1e9},
    {"sigma", "S", N_("the standard deviation for z"), .low = 1e-9, .high = 1e9},
    {"out", "FILE", .help = OUT_HELP},
    {0},
};

static bool conclude_fit(const struct arguments *arguments, const struct sweep *sweep,
                         struct fit_setup setup, struct error *error)
{
    const char *out = arguments_text(arguments, "out");
    setup.reference = arguments_number(arguments, "reference", setup.reference);
    setup.oximeter_error = arguments_number(arguments, "oximeter-error", setup.oximeter_error);
    setup.standard_error = arguments_number(arguments, "simulator-error", setup.standard_error);
    struct interlab_fit fit;
    bool done = interlab_fit(&fit, sweep, setup, error);
    struct rows rows = {0};
    struct buffer remarks = {0};
    if (done) {
        interlab_fit_add_rows(&fit, &rows);
        interlab_fit_describe(&fit, &remarks);
    } else {
        sweep_outliers_describe(sweep, &remarks); /* a typo may be why */
    }
    buffer_add_text(&remarks, buffer_text(&sweep->notes));
    print_results(&rows, &remarks);
    struct participant participant = {arguments_text(arguments, "laboratory"),
                                      arguments_text(arguments, "simulator"),
                                      arguments_text(arguments, "oximeter")};
    done = done && (!out || form_write_fit(&fit, participant, out, error));
    interlab_fit_free(&fit);
    return done;
}

static bool fit(struct run_options *options, struct error *error)
{
    const struct arguments *arguments = options->arguments;
    if (!options->source.curve)
        options->source.curve = INTERLAB_CURVE;
    struct curve *curve = curve_load(options->source.curve, error);
    double spo2 = arguments_number(arguments, "spo2", NAN);
    struct sweep sweep = {0};
    bool done =
        curve &&
        run_options_gather_sweep(options, &sweep, sweep_method_interlab(spo2, curve), error) &&
        conclude_fit(arguments, &sweep, interlab_fit_setup(spo2, curve), error);
    sweep_free(&sweep);
    curve_free(curve);
    return done;
}

static enum exit_status run_fit(const struct arguments *arguments, struct error *error)
{
    const char *file = arguments->operands.count ? arguments->operands.items[0] : NULL;
    AUTO_FREE struct run_options options = {0};
    if (!run_options_choose(&options, arguments, file, "interlab", error))
        return EXIT_USAGE;
    return fit(&options, error) ? EXIT_DONE : EXIT_FAULT;
}

static bool choose_reference(const struct arguments *arguments, double *reference,
                             struct error *error)
{
    *reference = arguments_number(arguments, "reference", NAN);
    if (!isnan(*reference) || !arguments_has(arguments, "spo2"))
        return true;
    struct curve *curve = curve_load(INTERLAB_CURVE, error);
    if (!curve)
        return false;
    *reference = interlab_fit_setup(arguments_number(arguments, "spo2", NAN), curve).reference;
    curve_free(curve);
    return !isnan(*reference) ||
           FAIL(error, _("No reference value is known here; give --reference."));
}

static enum exit_status run_score(const struct arguments *arguments, struct error *error)
{
    const char *path = arguments->operands.items[0], *out = arguments_text(arguments, "out");
    struct assigned assigned = {.uncertainty =
                                    arguments_number(arguments, "reference-uncertainty", NAN),
                                .sigma = arguments_number(arguments, "sigma", NAN)};
    struct comparison comparison = {0};
    bool done = choose_reference(arguments, &assigned.value, error) &&
                comparison_load(&comparison, path, assigned, error);
    if (done) {
        struct rows rows = {0};
        struct buffer remarks = {0};
        comparison_add_rows(&comparison, &rows);
        comparison_describe(&comparison, &remarks);
        buffer_add_text(&remarks, buffer_text(&comparison.notes));
        print_results(&rows, &remarks);
        done = !out || form_write_scores(&comparison, out, error);
    }
    comparison_free(&comparison);
    return done ? EXIT_DONE : EXIT_FAULT;
}

const struct command COMMAND_INTERLAB_FIT = {
    .name = "interlab fit",
    .usage = "[SWEEP] [SOURCE] --spo2 N [--out FILE]",
    .summary = N_("find the R of a saturation, for a comparison of simulators"),
    .example = "interlab fit sweep-75.csv --spo2 75",
    .options = {FIT_OPTIONS, RUN_OPTIONS, SOURCE_OPTIONS},
    .most_operands = 1,
    .run = run_fit,
};

const struct command COMMAND_INTERLAB_SCORE = {
    .name = "interlab score",
    .usage = "RESULTS [--reference R] [--sigma S] [--out FILE]",
    .summary = N_("score the laboratories of a comparison by z and En"),
    .example = "interlab score results.csv --reference 1.544 --sigma 0.01 --out scores.png",
    .options = {SCORE_OPTIONS},
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run_score,
};
