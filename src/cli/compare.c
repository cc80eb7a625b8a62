/* oxibench compare: how a test oximeter agrees with a reference. */
#include "base/core/charset.h"
#include "base/data.h"
#include "base/os/file.h"
#include "cli/commands.h"
#include "cli/input_options.h"
#include "cli/target.h"
#include "report/agreement/pages.h"
#include "report/common/describe.h"
#include "store/output.h"
#include "store/session/parts.h"

enum { LONGEST_LAG_S = 86400 };

static const struct command_option OPTIONS[] = {
    {"lag", "S", .help = N_("the test is so many whole seconds late; auto finds each pair's own")},
    {"table", "ranges|subjects",
     .help = N_("a row for each range (the default), or for each subject")},
    {"out", "FILE", .help = N_("write a page with the plots (.html, .docx, .pdf)")},
    {"save", "NAME", .help = N_("keep the curve fitted to red and infrared, for --curve NAME")},
    {0},
};

/* NaN for "auto". */
static bool read_lag(const struct arguments *arguments, double *lag_s, struct error *error)
{
    const char *text = arguments_text(arguments, "lag");
    *lag_s = text ? NAN : 0;
    return !text || text_equal(text, "auto") ||
           (number_parse(text, lag_s) && *lag_s == round(*lag_s) &&
            fabs(*lag_s) <= LONGEST_LAG_S) ||
           FAIL(error, _("--lag takes whole seconds, or auto, not '%s'"), text);
}

/* A session of two oximeters stands for a pair where a test is due. */
static struct names list_inputs(const struct operands *operands, bool unpacks_sessions)
{
    struct names inputs = {0};
    FOR_EACH (operand, operands) {
        char *inner =
            unpacks_sessions && inputs.count % 2 == 0 ? session_find_reference(*operand) : NULL;
        ARRAY_PUSH(&inputs, text_duplicate(*operand));
        if (inner)
            ARRAY_PUSH(&inputs, inner);
    }
    return inputs;
}

/* The options are for the test's file, and for a reference that does not open without them. */
static struct recording *open_reference(const char *path, const struct recording_options *options,
                                        struct error *error)
{
    struct recording *reference =
        recording_open(path, &(struct recording_options){.notes = options->notes}, error);
    return reference ? reference : recording_open(path, options, error);
}

static bool gather(struct study *study, const struct names *inputs,
                   const struct arguments *arguments, double lag_s, struct error *error)
{
    struct recording_options options = input_options(arguments);
    for (size_t i = 0; i < inputs->count; i += 2) {
        struct recording *test = recording_open(inputs->items[i], &options, error);
        struct recording *reference =
            test ? open_reference(inputs->items[i + 1], &options, error) : NULL;
        if (!reference) {
            recording_close(test);
            return false;
        }
        study_add(study, test, reference, lag_s);
    }
    return true;
}

static double start_s(const struct recording *recording)
{
    struct tm clock;
    return describe_wall_clock(recording, 0, &clock) ? (double)timegm(&clock) : NAN;
}

static void add_lag_remarks(const struct study_subject *subject, struct buffer *lines)
{
    const char *name = subject->test->path;
    double apart_s = start_s(subject->reference) - start_s(subject->test);
    if (fabs(apart_s) > 1 && fabs(apart_s) <= LONGEST_LAG_S && subject->lag_s == 0)
        buffer_printf(
            lines,
            _("%s: the two recordings began at different times; --lag %.0f pairs them by the clock.\n"),
            name, apart_s);
    double arms = study_subject_agreement(subject, CHANNEL_SPO2, subject->best_lag_s).arms;
    if (!study_subject_agreement(subject, CHANNEL_SPO2, subject->lag_s).count &&
        !study_subject_agreement(subject, CHANNEL_HR, subject->lag_s).count)
        buffer_printf(lines, _("%s: there is no second at which both have a reading.\n"), name);
    else if (isnan(subject->best_lag_s))
        buffer_printf(lines, _("%s: the readings are too few or too steady to tell a lag.\n"),
                      name);
    else if (subject->best_lag_s == subject->lag_s)
        buffer_printf(lines, _("%s: the best lag is %.0f s, which is applied.\n"), name,
                      subject->lag_s + 0.0);
    else
        buffer_printf(
            lines,
            _("%s: the best lag is %.0f s; --lag auto applies it. ARMS of SpO2 at that lag: %s.\n"),
            name, subject->best_lag_s + 0.0,
            isnan(arms) ? "-" : describe_figure("%.2f", arms).text);
    if (fabs(subject->best_lag_s) == AGREEMENT_LONGEST_LAG_S)
        buffer_printf(
            lines, _("%s: that is the end of the search, so the true lag may be longer.\n"), name);
}

static void print_study(const struct study *study, bool by_subject)
{
    AUTO_FREE struct rows rows = {0};
    (by_subject ? study_write_subjects : study_write_ranges)(study, &rows);
    rows_flush(&rows, stdout);
    fflush(stdout);
    AUTO_FREE struct buffer lines = {0};
    FOR_EACH (subject, &study->subjects)
        add_lag_remarks(subject, &lines);
    study_add_cautions(study, &lines);
    if (study->has_light)
        study_describe_curve(study, &lines);
    AUTO_FREE char *shown = charset_printable(buffer_text(&lines), "\n");
    fputs(shown, stderr);
}

static bool save_curve(const struct study *study, const struct arguments *arguments,
                       struct error *error)
{
    const char *name = arguments_text(arguments, "save");
    struct curve_fit fit;
    if (!study->has_light)
        return FAIL(error,
                    _("the test recording has no red and infrared, so there is no curve to save"));
    if (!curve_fit(&study->ratios, &fit, error))
        return FAIL(error, _("no curve is saved: %s"), error->text);
    AUTO_FREE struct rows rows = {0};
    study_write_curve(study, &fit, &rows);
    AUTO_FREE char *path =
        strchr(name, '/') ? text_duplicate(name) : data_user_path("curves/%s.csv", name);
    if (!target_check_options(arguments, path, error) || !file_make_parents(path, error) ||
        !output_write(path, &rows.text, error))
        return false;
    fprintf(stderr, _("Saved as %s; use it with --curve %s\n"), path, name);
    return true;
}

static bool conclude(const struct study *study, const struct arguments *arguments,
                     struct error *error)
{
    const char *out = arguments_text(arguments, "out");
    if (!text_equal(out, "-"))
        print_study(study, text_equal(arguments_text(arguments, "table"), "subjects"));
    if (!study->pairs[CHANNEL_SPO2].count && !study->pairs[CHANNEL_HR].count &&
        !study->ratios.count)
        return FAIL(error, _("there is nothing to compare"));
    return (!out || agreement_page_write(study, out, error)) &&
           (!arguments_has(arguments, "save") || save_curve(study, arguments, error));
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    double lag_s;
    struct names inputs = list_inputs(&arguments->operands, true);
    if (inputs.count % 2) { /* a session's first oximeter, against another recording */
        names_free(&inputs);
        inputs = list_inputs(&arguments->operands, false);
    }
    struct study study = {0};
    enum exit_status status = EXIT_USAGE;
    if (inputs.count % 2)
        error_set(
            error,
            _("%s has no partner: give a test and a reference, or a session of two oximeters"),
            inputs.items[inputs.count - 1]);
    else if (read_lag(arguments, &lag_s, error))
        status =
            gather(&study, &inputs, arguments, lag_s, error) && conclude(&study, arguments, error)
                ? EXIT_DONE
                : EXIT_FAULT;
    study_free(&study);
    names_free(&inputs);
    return status;
}

const struct command COMMAND_COMPARE = {
    .name = "compare",
    .usage = "TEST REFERENCE [TEST REFERENCE]... [--lag S|auto] [--out FILE]",
    .summary = N_("measure how an oximeter agrees with a reference oximeter"),
    .example = "compare mine.csv masimo.csv --lag auto --out agreement.pdf",
    .options = {OPTIONS, INPUT_OPTIONS},
    .fewest_operands = 1,
    .most_operands = OPERANDS_UNLIMITED,
    .run = run,
};
