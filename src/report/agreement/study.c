#include "report/agreement/study.h"

#include "base/stats.h"
#include "report/common/describe.h"

enum { DECIMALS = 3, LEAST_TELLING_SPAN = 10 };

const struct study_range STUDY_RANGES[] = {
    {CHANNEL_SPO2, "all", -INFINITY, INFINITY},
    {CHANNEL_SPO2, "70-100", 70, INFINITY},
    {CHANNEL_SPO2, "70-79", 70, 80},
    {CHANNEL_SPO2, "80-89", 80, 90},
    {CHANNEL_SPO2, "90-100", 90, INFINITY},
    {CHANNEL_HR, "all", -INFINITY, INFINITY},
    {0},
};

void study_add(struct study *study, struct recording *test, struct recording *reference,
               double lag_s)
{
    double best_s = agreement_best_lag_s(&test->trend, &reference->trend);
    if (isnan(lag_s))
        lag_s = isnan(best_s) ? 0 : best_s;
    size_t subject = study->subjects.count;
    ARRAY_PUSH(&study->subjects, (struct study_subject){test, reference, lag_s, best_s});
    for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR; channel++)
        agreement_add_pairs(&study->pairs[channel], &test->trend, &reference->trend, channel, lag_s,
                            subject);
    curve_fit_add_pairs(&study->ratios, &test->beats, &reference->trend, lag_s, subject);
    study->has_light |= test->has_light;
    study->is_simulated |= test->info.simulated || reference->info.simulated;
}

void study_free(struct study *study)
{
    FOR_EACH (subject, &study->subjects) {
        recording_close(subject->test);
        recording_close(subject->reference);
    }
    free(study->subjects.items);
    free(study->pairs[CHANNEL_SPO2].items);
    free(study->pairs[CHANNEL_HR].items);
    free(study->ratios.items);
}

struct agreement study_range_agreement(const struct study *study, const struct study_range *range)
{
    return agreement_within(&study->pairs[range->channel], range->from, range->to);
}

struct agreement study_subject_agreement(const struct study_subject *subject, enum channel channel,
                                         double lag_s)
{
    AUTO_FREE struct reading_pairs pairs = {0};
    if (!isnan(lag_s))
        agreement_add_pairs(&pairs, &subject->test->trend, &subject->reference->trend, channel,
                            lag_s, 0);
    return agreement_of(&pairs);
}

static void write_limits(struct rows *rows, double bias, double sd)
{
    row_number(rows, bias - agreement_margin(sd), DECIMALS);
    row_number(rows, bias + agreement_margin(sd), DECIMALS);
}

static void write_figures(struct rows *rows, struct agreement agreement)
{
    row_number(rows, (double)agreement.count, 0);
    row_number(rows, agreement.bias, DECIMALS);
    row_number(rows, agreement.sd, DECIMALS);
    row_number(rows, agreement.arms, DECIMALS);
    write_limits(rows, agreement.bias, agreement.limits_sd);
}

void study_write_ranges(const struct study *study, struct rows *rows)
{
    row_heading(
        rows,
        "channel,range,n,bias,sd,arms,lower,upper,subjects,limits_sd,plain_lower,plain_upper");
    for (const struct study_range *range = STUDY_RANGES; range->name; range++) {
        struct agreement agreement = study_range_agreement(study, range);
        row_text(rows, channel_info(range->channel, NULL)->key);
        row_text(rows, range->name);
        write_figures(rows, agreement);
        row_number(rows, (double)agreement.subjects, 0);
        row_number(rows, agreement.limits_sd, DECIMALS);
        write_limits(rows, agreement.bias, agreement.sd);
        row_end(rows);
    }
}

void study_write_subjects(const struct study *study, struct rows *rows)
{
    row_heading(rows, "subject,channel,n,bias,sd,arms,lower,upper,lag_s,best_lag_s");
    FOR_EACH (subject, &study->subjects)
        for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR; channel++) {
            row_text(rows, describe_subject(subject->test).text);
            row_text(rows, channel_info(channel, NULL)->key);
            write_figures(rows, study_subject_agreement(subject, channel, subject->lag_s));
            row_number(rows, subject->lag_s, 0);
            row_number(rows, subject->best_lag_s, 0);
            row_end(rows);
        }
}

void study_write_curve(const struct study *study, const struct curve_fit *fit, struct rows *rows)
{
    row_heading(rows, "r,spo2,rms_error,pairs,source");
    for (size_t i = 0; i < COUNT_OF(fit->ends); i++) {
        row_number(rows, fit->ends[i].ratio, 4);
        row_number(rows, fit->ends[i].spo2, 2);
        row_number(rows, fit->error, 2);
        row_number(rows, (double)fit->count, 0);
        row_text(rows, study->is_simulated ? "simulated" : "reference oximeter");
        row_end(rows);
    }
}

static void add_line(struct buffer *lines, const char *sentence)
{
    buffer_printf(lines, "%s\n", sentence);
}

static void add_range_caution(const struct reading_pairs *pairs, struct buffer *lines)
{
    AUTO_FREE struct doubles values = {0};
    FOR_EACH (pair, pairs)
        ARRAY_PUSH(&values, pair->reference);
    double low = stats_quantile(values.items, values.count, 0.05);
    double high = stats_quantile(values.items, values.count, 0.95);
    if (high - low < LEAST_TELLING_SPAN)
        buffer_printf(
            lines,
            _("The range is too narrow to mean much: nine tenths of the reference's readings lie within %.0f to %.0f %%, so the figures say nothing about other saturations. Do not lower anyone's saturation to widen it.\n"),
            low, high);
}

void study_add_cautions(const struct study *study, struct buffer *lines)
{
    if (study->is_simulated)
        add_line(lines, _("The data are simulated, and say nothing about a real oximeter."));
    add_line(lines,
             _("This is agreement with another oximeter, not accuracy against arterial blood."));
    add_range_caution(&study->pairs[CHANNEL_SPO2], lines);
}

void study_describe_curve(const struct study *study, struct buffer *lines)
{
    struct curve_fit fit;
    struct error cause;
    if (!curve_fit(&study->ratios, &fit, &cause)) {
        buffer_printf(lines, _("No calibration curve is fitted: %s.\n"), cause.text);
        return;
    }
    add_line(
        lines,
        describe_figure(
            _("The calibration line is SpO2 = %.1f - %.1f R. It covers R from %.2f to %.2f, and SpO2 from %.0f to %.0f %%."),
            fit.intercept, -fit.slope, fit.ends[0].ratio, fit.ends[1].ratio, fit.ends[1].spo2,
            fit.ends[0].spo2)
            .text);
    add_line(
        lines,
        describe_figure(
            fit.leaves_out_subjects
                ? _("On each subject left out of the fit in turn, its RMS error is %.1f points.")
                : _("On each fifth of the readings left out of the fit in turn, its RMS error is %.1f points."),
            fit.error)
            .text);
}
