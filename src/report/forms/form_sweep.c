#include "report/forms/form_sweep.h"

#include <string.h>
#include <strings.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "document/html.h"
#include "document/markup.h"
#include "report/forms/form_words.h"

static struct html *begin_page(const struct chart *chart, const char *title)
{
    struct html *page = html_new(language_code(), title);
    html_element(page, "h1", "%s", title);
    if (chart->simulated)
        html_element(page, "p class='warning'", "%s", form_word(WORD_SIMULATED, language_code()));
    html_chart(page, chart, NULL);
    return page;
}

/* A paragraph for each line. It frees `lines`. */
static void add_lines(struct html *page, const char *tag, struct buffer *lines)
{
    for (char *rest = lines->data; rest && *rest;) {
        char *line = strsep(&rest, "\n");
        markup_localize_decimals(line, language_code());
        html_element(page, tag, "%s", line);
    }
    buffer_free(lines);
}

/* It frees the page and the chart. */
static bool finish_page(struct html *page, struct chart *chart, const char *path,
                        struct error *error)
{
    static const char *const SUFFIXES[] = {
        [CHART_PNG] = ".png", [CHART_SVG] = ".svg", [CHART_PDF] = ".pdf"};
    html_open(page, "table class='facts together'");
    html_fact(page, _("Date, name and signature"), NULL);
    html_close(page);
    html_element(page, "p class='note'", "%s", form_word(WORD_UNSIGNED, language_code()));
    const char *suffix = strrchr(path, '.');
    size_t format = 0;
    while (format < COUNT_OF(SUFFIXES) && !(suffix && strcasecmp(suffix, SUFFIXES[format]) == 0))
        format++;
    bool saved = format < COUNT_OF(SUFFIXES)
                     ? chart_save(chart, (enum chart_format)format, path, error)
                     : html_save(page, path, error);
    html_free(page);
    chart_free(chart);
    return saved;
}

static struct chart *new_sweep_chart(const struct sweep *sweep)
{
    struct chart *chart = chart_new(NULL, _("Ratio R"));
    chart->panel_height = 230;
    chart_add_panel(chart, _("SpO2, %"))->ceiling = 100;
    if (sweep_has_origin(sweep, ORIGIN_SIMULATED))
        chart_mark_simulated(chart, NULL);
    return chart;
}

static struct chart *draw_curve(const struct calibration *calibration)
{
    const struct sweep *sweep = calibration->sweep;
    struct chart *chart = new_sweep_chart(sweep);
    struct chart_panel *panel = chart->panels.items[0];
    for (size_t unit = 0; unit < sweep->names.count; unit++) {
        struct chart_series *series =
            chart_new_series(panel, CHART_POINTS, (int)unit, sweep->names.items[unit]);
        FOR_EACH (reading, &sweep->readings)
            if (reading->series == unit)
                chart_add_point(series, reading->ratio, reading->spo2);
    }
    struct chart_series *mean = chart_new_series(panel, CHART_LINE, CHART_PEN_BOLD, _("the curve"));
    FOR_EACH (point, &calibration->curve.points)
        chart_add_point(mean, point->ratio, point->spo2);
    FOR_EACH (stray, &calibration->strays)
        if (stray->left_out)
            chart_add_note(panel, stray->ratio, stray->spo2, _("out of order"));
    return chart;
}

static void add_curve_table(struct html *page, const char *title, const struct curve_points *points)
{
    enum { ACROSS = 11 };
    html_element(page, "h2", "%s", title);
    for (size_t first = 0; first < points->count; first += ACROSS) {
        html_open(page, "table class='figures together' style='table-layout: fixed'");
        for (int is_ratio = 0; is_ratio < 2; is_ratio++) {
            html_open(page, "tr");
            html_element(page, "th style='width: 16mm'", "%s", is_ratio ? "R" : _("SpO2, %"));
            for (size_t i = first; i < points->count && i < first + ACROSS; i++) {
                const struct curve_point *point = &points->items[i];
                int decimals = is_ratio ? 3 : point->spo2 != round(point->spo2);
                html_element(
                    page, "td", "%s",
                    html_number(page, is_ratio ? point->ratio : point->spo2, decimals).text);
            }
            html_close(page);
        }
        html_close(page);
    }
}

bool form_write_curve(const struct calibration *calibration, const char *path, struct error *error)
{
    struct chart *chart = draw_curve(calibration);
    struct html *page = begin_page(chart, _("Calibration curve, by appendix B of MI 3280-2010"));
    struct buffer warnings = {0};
    calibration_warn(calibration, &warnings);
    add_lines(page, "p class='fail'", &warnings);
    if (calibration->controls.count)
        add_curve_table(page, _("Control points"), &calibration->controls);
    add_curve_table(page, _("All points"), &calibration->curve.points);
    return finish_page(page, chart, path, error);
}

static struct chart *draw_fit(const struct interlab_fit *fit)
{
    struct chart *chart = new_sweep_chart(fit->sweep);
    struct chart_panel *panel = chart->panels.items[0];
    for (size_t i = 0; i < fit->series.count; i++) {
        struct chart_series *series =
            chart_new_series(panel, CHART_POINTS, (int)i, fit->sweep->names.items[i]);
        for (size_t at = 0; at < fit->ratios.count; at++)
            chart_add_point(series, fit->ratios.items[at], fit->series.items[i].spo2.items[at]);
    }
    struct chart_series *mean = chart_new_series(panel, CHART_LINE, CHART_PEN_BOLD, _("mean line"));
    FOR_EACH (ratio, &fit->ratios)
        chart_add_point(mean, *ratio, (*ratio - fit->line.intercept) / fit->line.slope);
    chart_add_level(panel, fit->setup.spo2, NULL);
    chart_add_note(panel, fit->ratio, fit->setup.spo2,
                   markup_number(fit->ratio, 4, language_code()).text);
    if (!isnan(fit->setup.reference))
        chart_add_moment(chart, fit->setup.reference, _("reference"));
    return chart;
}

static void add_fit_row(struct html *page, const char *name, double intercept, double slope,
                        double ratio)
{
    html_row(page, "td", name, html_number(page, intercept, 4).text,
             html_number(page, slope, 5).text, html_number(page, ratio, 4).text, NULL);
}

static void add_fit_budget(struct html *page, const struct interlab_fit *fit)
{
    static const char *const PARTS[FIT_PART_COUNT] = {[FIT_SCATTER] = N_("Scatter of the series"),
                                                      [FIT_OXIMETER] = N_("Error of the oximeter"),
                                                      [FIT_DISPLAY] = N_("Step of its display"),
                                                      [FIT_STANDARD] = N_("Error of the simulator"),
                                                      [FIT_STEP] = N_("Step of R")};
    html_element(page, "h2", "%s", form_word(WORD_BUDGET, language_code()));
    html_open(page, "table class='figures together'");
    for (int part = 0; part < FIT_PART_COUNT; part++)
        html_row(page, "td", _(PARTS[part]), html_number(page, fit->parts[part], 4).text, NULL);
    html_row(page, "th", form_word(WORD_EXPANDED, language_code()),
             html_number(page, fit->uncertainty, 4).text, NULL);
    html_close(page);
}

bool form_write_fit(const struct interlab_fit *fit, const char *path, struct error *error)
{
    struct chart *chart = draw_fit(fit);
    struct html *page = begin_page(chart, _("Interlaboratory comparison: a laboratory's result"));
    struct buffer lines = {0};
    interlab_fit_describe(fit, &lines);
    add_lines(page, "p", &lines);
    html_open(page, "table class='figures'");
    html_row(page, "th", _("Series"), _("Intercept"), _("Slope"), "R", NULL);
    for (size_t i = 0; i < fit->series.count; i++) {
        const struct series_fit *series = &fit->series.items[i];
        add_fit_row(page, fit->sweep->names.items[i], series->line.intercept, series->line.slope,
                    series->ratio);
    }
    add_fit_row(page, form_word(WORD_MEAN, language_code()), fit->line.intercept, fit->line.slope,
                fit->ratio);
    add_fit_row(page, _("Reference value"), NAN, NAN, fit->setup.reference);
    add_fit_row(page, _("Deviation"), NAN, NAN, fit->ratio - fit->setup.reference);
    html_close(page);
    add_fit_budget(page, fit);
    return finish_page(page, chart, path, error);
}

static void add_levels(struct chart_panel *panel, double size)
{
    chart_add_level(panel, size, NULL);
    chart_add_level(panel, -size, NULL);
}

static struct chart *draw_scores(const struct comparison *comparison)
{
    struct chart *chart = chart_new(NULL, _("Laboratory"));
    chart->panel_height = 100;
    struct chart_panel *results = chart_add_panel(chart, _("Result and its U"));
    struct chart_panel *z = chart_add_panel(chart, "z"), *en = chart_add_panel(chart, "En");
    struct chart_series *values = chart_new_series(results, CHART_POINTS, 0, NULL);
    struct chart_series *z_bars = chart_new_series(z, CHART_BARS, 0, NULL);
    struct chart_series *en_bars = chart_new_series(en, CHART_BARS, 0, NULL);
    FOR_EACH (laboratory, &comparison->laboratories) {
        double x = chart_add_category(chart, laboratory->name);
        chart_add_spread(values, x, laboratory->value, laboratory->uncertainty);
        chart_add_point(z_bars, x, laboratory->z);
        chart_add_point(en_bars, x, laboratory->en);
    }
    chart_add_level(results, comparison->assigned.value, _("reference"));
    add_levels(z, SCORE_Z_WARNING);
    add_levels(z, SCORE_Z_ACTION);
    add_levels(en, SCORE_EN_LIMIT);
    return chart;
}

static void add_score(struct html *page, double score, enum standing standing)
{
    html_element(page, "td", "%s", html_number(page, score, 2).text);
    html_element(page, standing > STANDING_SATISFACTORY ? "td class='fail'" : "td", "%s",
                 standing_label(standing));
}

bool form_write_scores(const struct comparison *comparison, const char *path, struct error *error)
{
    struct chart *chart = draw_scores(comparison);
    struct html *page = begin_page(chart, _("Interlaboratory comparison: the scores"));
    struct buffer lines = {0};
    comparison_describe(comparison, &lines);
    add_lines(page, "p", &lines);
    const char *verdict = form_word(WORD_VERDICT, language_code());
    html_open(page, "table class='figures'");
    html_row(page, "th", _("Laboratory"), _("Value"), "U", "z", verdict, "En", verdict, NULL);
    FOR_EACH (laboratory, &comparison->laboratories) {
        html_open(page, "tr");
        html_element(page, "td", "%s", laboratory->name);
        html_element(page, "td", "%s", html_number(page, laboratory->value, 4).text);
        html_element(page, "td", "%s", html_number(page, laboratory->uncertainty, 4).text);
        add_score(page, laboratory->z, laboratory->z_standing);
        add_score(page, laboratory->en, laboratory->en_standing);
        html_close(page);
    }
    html_close(page);
    return finish_page(page, chart, path, error);
}
