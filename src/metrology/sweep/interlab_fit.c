#include "metrology/sweep/interlab_fit.h"

#include "base/decimal_mark.h"
#include "metrology/procedure/uncertainty.h"

enum { FEWEST_RATIOS = 3, DECIMALS = 6 };

struct fit_setup interlab_fit_setup(double spo2, const struct curve *curve)
{
    struct fit_setup setup = {spo2, NAN, .oximeter_error = spo2 < 80 ? 3 : 2,
                              .standard_error = 0.5};
    FOR_EACH (point, &curve->points)
        if (fabs(point->spo2 - spo2) < DISPLAY_STEP_PERCENT)
            setup.reference = curve_ratio(curve, spo2);
    return setup;
}

/* NaN unless both passes have this R. */
static double mean_of_passes(const struct sweep *sweep, size_t series, double ratio)
{
    double passes[] = {[PASS_UP] = NAN, [PASS_DOWN] = NAN};
    FOR_EACH (reading, &sweep->readings)
        if (reading->series == series && reading->ratio == ratio)
            passes[reading->direction] = reading->spo2;
    return (passes[PASS_UP] + passes[PASS_DOWN]) / 2;
}

static bool is_in_every_series(const struct sweep *sweep, double ratio)
{
    for (size_t series = 0; series < sweep->names.count; series++)
        if (isnan(mean_of_passes(sweep, series, ratio)))
            return false;
    return true;
}

static bool fit_series(struct interlab_fit *fit, size_t index, struct error *error)
{
    struct series_fit series = {0};
    FOR_EACH (ratio, &fit->ratios)
        ARRAY_PUSH(&series.spo2, mean_of_passes(fit->sweep, index, *ratio));
    series.line = stats_fit_line(series.spo2.items, fit->ratios.items, fit->ratios.count);
    series.ratio = series.line.intercept + series.line.slope * fit->setup.spo2;
    ARRAY_PUSH(&fit->series, series);

    const char *name = fit->sweep->names.items[index];
    struct summary shown = stats_summary(series.spo2.items, series.spo2.count);
    if (!(series.line.slope < 0))
        return FAIL(error, _("series %s: SpO2 does not fall as R rises"), name);
    if (fit->setup.spo2 < shown.min || fit->setup.spo2 > shown.max)
        return FAIL(error, _("series %s runs from %s to %s %%, which does not include --spo2 %s"),
                    name, decimal_short(shown.min, 2).text, decimal_short(shown.max, 2).text,
                    decimal_short(fit->setup.spo2, 2).text);
    return true;
}

/* The slope turns an error of SpO2 into one of R. */
static void combine_series(struct interlab_fit *fit)
{
    double count = (double)fit->series.count;
    AUTO_FREE struct doubles results = {0};
    FOR_EACH (series, &fit->series) {
        fit->line.intercept += series->line.intercept / count;
        fit->line.slope += series->line.slope / count;
        ARRAY_PUSH(&results, series->ratio);
    }
    struct summary summary = stats_summary(results.items, results.count);
    fit->ratio = summary.mean;
    fit->parts[FIT_SCATTER] = summary.sd / sqrt(count);
    fit->parts[FIT_OXIMETER] =
        -fit->line.slope * uncertainty_of_width(2 * fit->setup.oximeter_error);
    fit->parts[FIT_DISPLAY] = -fit->line.slope * uncertainty_of_width(DISPLAY_STEP_PERCENT);
    fit->parts[FIT_STANDARD] =
        fit->ratio * uncertainty_of_width(2 * fit->setup.standard_error / 100);
    double step = INFINITY;
    for (size_t i = 1; i < fit->ratios.count; i++)
        step = fmin(step, fit->ratios.items[i] - fit->ratios.items[i - 1]);
    fit->parts[FIT_STEP] = uncertainty_of_width(step);
    for (int part = 0; part < FIT_PART_COUNT; part++)
        fit->uncertainty = hypot(fit->uncertainty, COVERAGE_FACTOR * fit->parts[part]);
}

bool interlab_fit(struct interlab_fit *fit, const struct sweep *sweep, struct fit_setup setup,
                  struct error *error)
{
    *fit = (struct interlab_fit){.sweep = sweep, .setup = setup};
    FOR_EACH (reading, &sweep->readings)
        if (reading->series == 0 && reading->direction == PASS_UP &&
            is_in_every_series(sweep, reading->ratio))
            ARRAY_PUSH(&fit->ratios, reading->ratio);
    if (fit->ratios.count < FEWEST_RATIOS)
        return FAIL(error,
                    _("values of R with an up and a down reading in every series: %zu; a fit "
                      "needs %d"),
                    fit->ratios.count, FEWEST_RATIOS);
    qsort(fit->ratios.items, fit->ratios.count, sizeof(double), stats_compare);
    for (size_t series = 0; series < sweep->names.count; series++)
        if (!fit_series(fit, series, error))
            return false;
    combine_series(fit);
    return true;
}

void interlab_fit_free(struct interlab_fit *fit)
{
    FOR_EACH (series, &fit->series)
        free(series->spo2.items);
    free(fit->series.items);
    free(fit->ratios.items);
}

static void add_row(struct rows *rows, const char *name, struct line_fit line, double ratio,
                    double uncertainty, double reference)
{
    row_text(rows, name);
    row_fixed(rows, line.intercept, DECIMALS);
    row_fixed(rows, line.slope, DECIMALS);
    row_fixed(rows, ratio, DECIMALS);
    row_fixed(rows, uncertainty, DECIMALS);
    row_number(rows, reference, DECIMALS);
    row_fixed(rows, ratio - reference, DECIMALS);
    row_end(rows);
}

void interlab_fit_add_rows(const struct interlab_fit *fit, struct rows *rows)
{
    row_heading(rows, "series,intercept,slope,r,uncertainty,reference,deviation");
    for (size_t i = 0; i < fit->series.count; i++) {
        const struct series_fit *series = &fit->series.items[i];
        add_row(rows, fit->sweep->names.items[i], series->line, series->ratio, NAN,
                fit->setup.reference);
    }
    add_row(rows, "mean", fit->line, fit->ratio, fit->uncertainty, fit->setup.reference);
}

void interlab_fit_describe(const struct interlab_fit *fit, struct buffer *text)
{
    buffer_printf(text, _("R at %s %% is %s. Values of R common to all passes: %zu.\n"),
                  decimal_short(fit->setup.spo2, 2).text, decimal_fixed(fit->ratio, 4).text,
                  fit->ratios.count);
    if (!isnan(fit->uncertainty))
        buffer_printf(text, _("Its expanded uncertainty is %s (k = 2).\n"),
                      decimal_fixed(fit->uncertainty, 4).text);
    if (!isnan(fit->setup.reference))
        buffer_printf(text, _("It differs by %s from the reference value, %s.\n"),
                      decimal_fixed(fit->ratio - fit->setup.reference, 4).text,
                      decimal_short(fit->setup.reference, 4).text);
    sweep_outliers_describe(fit->sweep, text);
    if (fit->series.count < INTERLAB_SERIES)
        buffer_printf(text, _("Series: %zu; the method asks for %d.\n"), fit->series.count,
                      INTERLAB_SERIES);
    if (isnan(fit->setup.reference))
        buffer_printf(text, "%s\n", _("No reference value is known here; give --reference."));
    if (sweep_has_origin(fit->sweep, ORIGIN_SIMULATED))
        buffer_printf(text, "%s\n", _("The readings are simulated."));
}
