#include "report/forms/form_sweep.h"

#include "base/decimal_mark.h"
#include "document/markup.h"
#include "report/forms/form_text.h"

static const char *says(const struct form_word *word)
{
    return form_says(&(struct form){.language = language_code()}, word);
}

/* Returns the body of a new document, which finish_page() frees. */
static struct block *begin_page(struct chart *chart, const char *title)
{
    struct document *document = document_new(language_code(), title);
    struct block *page = &document->body;
    if (chart->simulated)
        doc_run(doc_block(page, BLOCK_PAGE_HEAD, 0), DOC_WARNING, "%s", says(&WORD_SIMULATED));
    doc_heading(page, 1, 0, title);
    document->chart = &doc_figure(page, (struct figure){.chart = chart}, NULL)->figure;
    return page;
}

/* A paragraph for each line. It frees `lines`. */
static void add_lines(struct block *page, unsigned style, struct buffer *lines)
{
    for (char *rest = lines->data; rest && *rest;) {
        char *line = strsep(&rest, "\n");
        decimal_mark_apply(line, language_code());
        doc_paragraph(page, style, "%s", line);
    }
    buffer_free(lines);
}

static bool finish_page(struct block *page, const char *path, struct error *error)
{
    doc_field(doc_block(page, BLOCK_FIELDS, DOC_TOGETHER), _("Date, name and signature"), NULL);
    doc_paragraph(page, DOC_NOTE, "%s", says(&WORD_UNSIGNED));
    bool saved = document_save(page->document, path, error);
    document_free(page->document);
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
    FOR_EACH (outlier, &calibration->outliers)
        if (outlier->left_out)
            chart_add_note(panel, outlier->ratio, outlier->spo2, _("out of order"));
    return chart;
}

static void add_curve_table(struct block *page, const char *title,
                            const struct curve_points *points)
{
    enum { ACROSS = 11, LABEL_WIDTH_MM = 16 };
    doc_heading(page, 2, 0, title);
    for (size_t first = 0; first < points->count; first += ACROSS) {
        struct block *table =
            doc_table(page, DOC_LABELLED | DOC_TOGETHER | DOC_EQUAL_COLUMNS, NULL);
        struct block *spo2 = doc_block(table, BLOCK_ROW, 0),
                     *ratio = doc_block(table, BLOCK_ROW, 0);
        doc_cell(spo2, DOC_HEADER, "%s", _("SpO2, %"))->width_mm = LABEL_WIDTH_MM;
        doc_cell(ratio, DOC_HEADER, "R")->width_mm = LABEL_WIDTH_MM;
        for (size_t i = first; i < points->count && i < first + ACROSS; i++) {
            const struct curve_point *point = &points->items[i];
            doc_number_cell(spo2, point->spo2, point->spo2 != round(point->spo2));
            doc_number_cell(ratio, point->ratio, 3);
        }
    }
}

bool form_write_curve(const struct calibration *calibration, const char *path, struct error *error)
{
    struct block *page =
        begin_page(draw_curve(calibration), _("Calibration curve, by appendix B of MI 3280-2010"));
    struct buffer warnings = {0};
    calibration_warn(calibration, &warnings);
    add_lines(page, DOC_FAILED, &warnings);
    if (calibration->controls.count)
        add_curve_table(page, _("Control points"), &calibration->controls);
    add_curve_table(page, _("All points"), &calibration->curve.points);
    return finish_page(page, path, error);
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

static void add_fit_row(struct block *table, const char *name, double intercept, double slope,
                        double ratio)
{
    doc_row(table, 0, name, doc_number(table, intercept, 4).text, doc_number(table, slope, 5).text,
            doc_number(table, ratio, 4).text, NULL);
}

static void add_fit_budget(struct block *page, const struct interlab_fit *fit)
{
    static const char *const PARTS[FIT_PART_COUNT] = {[FIT_SCATTER] = N_("Scatter of the series"),
                                                      [FIT_OXIMETER] = N_("Error of the oximeter"),
                                                      [FIT_DISPLAY] = N_("Step of its display"),
                                                      [FIT_STANDARD] = N_("Error of the simulator"),
                                                      [FIT_STEP] = N_("Step of R")};
    doc_heading(page, 2, 0, says(&WORD_BUDGET));
    struct block *table = doc_table(page, DOC_LABELLED | DOC_TOGETHER, NULL);
    for (int part = 0; part < FIT_PART_COUNT; part++)
        doc_row(table, 0, _(PARTS[part]), doc_number(table, fit->parts[part], 4).text, NULL);
    doc_row(table, DOC_HEADER, says(&WORD_EXPANDED), doc_number(table, fit->uncertainty, 4).text,
            NULL);
}

static void add_raw_cell(struct block *row, const struct sweep *sweep, struct sweep_reading wanted)
{
    struct block *cell = doc_block(row, BLOCK_CELL, 0);
    FOR_EACH (reading, &sweep->readings)
        if (reading->series == wanted.series && reading->direction == wanted.direction &&
            reading->ratio == wanted.ratio)
            doc_run(cell, 0, "%s",
                    doc_number(row, reading->spo2, reading->spo2 != round(reading->spo2)).text);
}

/* As the method lays them out: a row for each R, and the two passes of each series. */
static void add_raw_table(struct block *page, const struct sweep *sweep,
                          const struct doubles *rising, size_t first, size_t end)
{
    struct block *table = doc_table(page, DOC_CENTRED, NULL),
                 *head = doc_block(table, BLOCK_TABLE_HEAD, 0);
    struct block *names = doc_block(head, BLOCK_ROW, 0), *passes = doc_block(head, BLOCK_ROW, 0);
    doc_cell(names, DOC_HEADER, "R")->rows = 2;
    for (size_t series = first; series < end; series++) {
        doc_cell(names, DOC_HEADER, "%s", sweep->names.items[series])->columns = 2;
        doc_cell(passes, DOC_HEADER, "+");
        doc_cell(passes, DOC_HEADER, "−");
    }
    for (size_t i = rising->count; i-- > 0;) {
        double ratio = rising->items[i];
        if (i > 0 && ratio == rising->items[i - 1])
            continue;
        struct block *row = doc_row(table, 0, doc_number(table, ratio, 3).text, NULL);
        for (size_t series = first; series < end; series++)
            for (enum pass pass = PASS_UP; pass <= PASS_DOWN; pass++)
                add_raw_cell(
                    row, sweep,
                    (struct sweep_reading){.series = series, .direction = pass, .ratio = ratio});
    }
}

static void add_raw_readings(struct block *page, const struct sweep *sweep)
{
    enum { SERIES_ACROSS = 6 };
    AUTO_FREE struct doubles ratios = {0};
    FOR_EACH (reading, &sweep->readings)
        ARRAY_PUSH(&ratios, reading->ratio);
    if (ratios.count)
        qsort(ratios.items, ratios.count, sizeof(double), stats_compare);
    doc_heading(page, 2, 0, _("Readings of SpO2 by series, rising (+) and falling (−)"));
    for (size_t first = 0, count = sweep->names.count; first < count; first += SERIES_ACROSS)
        add_raw_table(page, sweep, &ratios, first,
                      first + SERIES_ACROSS < count ? first + SERIES_ACROSS : count);
}

bool form_write_fit(const struct interlab_fit *fit, struct participant participant,
                    const char *path, struct error *error)
{
    struct block *page =
        begin_page(draw_fit(fit), _("Interlaboratory comparison: a laboratory's result"));
    struct block *fields = doc_block(page, BLOCK_FIELDS, 0);
    doc_field(fields, _("Laboratory"), participant.laboratory);
    doc_field(fields, _("Simulator"), participant.simulator);
    doc_field(fields, _("Oximeter"), participant.oximeter);
    struct buffer lines = {0};
    interlab_fit_describe(fit, &lines);
    add_lines(page, 0, &lines);
    struct block *table = doc_table(page, DOC_LABELLED, NULL);
    doc_row(table, DOC_HEADER, _("Series"), _("Intercept"), _("Slope"), "R", NULL);
    for (size_t i = 0; i < fit->series.count; i++) {
        const struct series_fit *series = &fit->series.items[i];
        add_fit_row(table, fit->sweep->names.items[i], series->line.intercept, series->line.slope,
                    series->ratio);
    }
    add_fit_row(table, says(&WORD_MEAN), fit->line.intercept, fit->line.slope, fit->ratio);
    add_fit_row(table, _("Reference value"), NAN, NAN, fit->setup.reference);
    add_fit_row(table, _("Deviation"), NAN, NAN, fit->ratio - fit->setup.reference);
    add_fit_budget(page, fit);
    add_raw_readings(page, fit->sweep);
    return finish_page(page, path, error);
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
    for (int sign = 1; sign >= -1; sign -= 2) {
        chart_add_level(z, sign * SCORE_Z_WARNING, NULL);
        chart_add_level(z, sign * SCORE_Z_ACTION, NULL);
        chart_add_level(en, sign * SCORE_EN_LIMIT, NULL);
    }
    return chart;
}

static void add_score(struct block *row, double score, enum score_rating rating)
{
    doc_number_cell(row, score, 2);
    doc_cell(row, rating > RATING_SATISFACTORY ? DOC_FAILED : 0, "%s", rating_label(rating));
}

bool form_write_scores(const struct comparison *comparison, const char *path, struct error *error)
{
    struct block *page =
        begin_page(draw_scores(comparison), _("Interlaboratory comparison: the scores"));
    struct buffer lines = {0};
    comparison_describe(comparison, &lines);
    add_lines(page, 0, &lines);
    const char *verdict = says(&WORD_VERDICT);
    struct block *table = doc_table(page, DOC_LABELLED, NULL);
    doc_row(table, DOC_HEADER, _("Laboratory"), _("Value"), "U", "z", verdict, "En", verdict, NULL);
    FOR_EACH (laboratory, &comparison->laboratories) {
        struct block *row = doc_row(table, 0, laboratory->name, NULL);
        doc_number_cell(row, laboratory->value, 4);
        doc_number_cell(row, laboratory->uncertainty, 4);
        add_score(row, laboratory->z, laboratory->z_rating);
        add_score(row, laboratory->en, laboratory->en_rating);
    }
    return finish_page(page, path, error);
}
