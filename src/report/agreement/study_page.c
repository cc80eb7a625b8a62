#include "report/agreement/pages.h"

#include "document/document.h"
#include "report/common/describe.h"
#include "report/common/time_chart.h"
#include "report/common/trend_chart.h"

enum { PLOT_HEIGHT = 200, TRENDS_HEIGHT = 290, MOST_TRENDS = 12, MOST_COPIES = 5 };

/* A paragraph for each line. It frees `lines`. */
static void add_lines(struct block *page, unsigned style, struct buffer *lines)
{
    for (char *rest = lines->data; rest && *rest;)
        doc_paragraph(page, style, "%s", strsep(&rest, "\n"));
    buffer_free(lines);
}

static void add_figures(struct block *row, struct agreement agreement)
{
    doc_number_cell(row, (double)agreement.count, 0);
    doc_number_cell(row, agreement.bias, 2);
    doc_number_cell(row, agreement.sd, 2);
    doc_number_cell(row, agreement.arms, 2);
}

static void add_results(struct block *page, const struct study *study)
{
    doc_heading(page, 2, 0, _("Results"));
    doc_paragraph(
        page, 0, "%s",
        _("A difference is the test oximeter's reading less the reference's. Bias is the mean of the differences, SD their standard deviation, and ARMS their root mean square. The limits of agreement lie 1.96 SD either side of the bias. Neighbouring seconds are alike, so the number of pairs overstates what is known."));
    if (study->subjects.count > 1)
        doc_paragraph(
            page, 0, "%s",
            _("The limits allow for repeated measures on each subject (Bland and Altman, 2007)."));
    struct block *table =
        doc_table(page, DOC_LABELLED | DOC_TOGETHER, _("Agreement, by the reference's reading"));
    doc_mention(page, _("Table %d gives the results."));
    doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, _("Quantity"), _("Range"),
            _("Pairs"), _("Bias"), _("SD"), "ARMS", _("Lower limit"), _("Upper limit"), NULL);
    for (const struct study_range *range = STUDY_RANGES; range->name; range++) {
        struct agreement agreement = study_range_agreement(study, range);
        struct block *row =
            doc_row(table, DOC_NO_WRAP, _(channel_info(range->channel, NULL)->label),
                    isinf(range->from) ? _("all") : range->name, NULL);
        add_figures(row, agreement);
        doc_number_cell(row, agreement.bias - agreement_margin(agreement.limits_sd), 2);
        doc_number_cell(row, agreement.bias + agreement_margin(agreement.limits_sd), 2);
    }
}

static void add_subjects(struct block *page, const struct study *study)
{
    doc_paragraph(
        page, 0, "%s",
        _("A lag is how many seconds later the test oximeter shows a change. The best lag is that with the least SD; it is applied only on request."));
    struct block *table = doc_table(page, DOC_LABELLED, _("Agreement of SpO2, by subject"));
    doc_mention(page, _("Table %d gives the results."));
    doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), DOC_HEADER, _("Subject"), _("Lag applied, s"),
            _("Pairs"), _("Bias"), _("SD"), "ARMS", _("Best lag, s"), _("ARMS at that lag"), NULL);
    FOR_EACH (subject, &study->subjects) {
        struct block *row = doc_row(
            table, 0,
            describe_member(subject->test, (size_t)(subject - study->subjects.items)).text, NULL);
        doc_number_cell(row, subject->lag_s, 0);
        add_figures(row, study_subject_agreement(subject, CHANNEL_SPO2, subject->lag_s));
        doc_number_cell(row, subject->best_lag_s, 0);
        doc_number_cell(
            row, study_subject_agreement(subject, CHANNEL_SPO2, subject->best_lag_s).arms, 2);
    }
}

static int by_place(const void *left, const void *right)
{
    const struct chart_point *a = left, *b = right;
    return a->x != b->x ? (a->x > b->x) - (a->x < b->x) : (a->y > b->y) - (a->y < b->y);
}

/* Whole readings fall on few places, and a few copies are enough to darken one. */
static void drop_repeated_points(struct chart_series *series)
{
    struct chart_points *points = &series->points;
    if (points->count)
        qsort(points->items, points->count, sizeof *points->items, by_place);
    size_t kept = 0;
    FOR_EACH (point, points)
        if (kept < MOST_COPIES || by_place(point, &points->items[kept - MOST_COPIES]) != 0)
            points->items[kept++] = *point;
    points->count = kept;
}

enum plot_kind { PLOT_SCATTER, PLOT_DIFFERENCE, PLOT_RATIO };

static struct chart_panel *add_plot(struct block *page, const struct study *study,
                                    const struct reading_pairs *pairs, enum plot_kind kind,
                                    const char *const labels[3])
{
    struct chart *chart = chart_new(NULL, labels[0]);
    chart->panel_height = PLOT_HEIGHT;
    if (study->is_simulated)
        chart_mark_simulated(chart, NULL);
    struct chart_panel *panel = chart_add_panel(chart, labels[1]);
    struct chart_series *series = chart_new_series(panel, CHART_DOTS, 0, NULL);
    FOR_EACH (pair, pairs) {
        double test = number_round(pair->test, kind == PLOT_RATIO ? 3 : 1),
               reference = number_round(pair->reference, 1);
        if (kind == PLOT_DIFFERENCE)
            chart_add_point(series, (test + reference) / 2, test - reference);
        else
            chart_add_point(series, kind == PLOT_RATIO ? test : reference,
                            kind == PLOT_RATIO ? reference : test);
    }
    drop_repeated_points(series);
    doc_figure(page, (struct figure){.chart = chart}, labels[2]);
    doc_mention(page,
                _("Figure %d shows the pairs of readings; a point is darker where they repeat."));
    return panel;
}

static void add_straight_line(struct chart_panel *panel, const char *name, struct chart_point from,
                              struct chart_point to)
{
    struct chart_series *line = chart_new_series(panel, CHART_LINE, CHART_PEN_BOLD, name);
    chart_add_point(line, from.x, from.y);
    chart_add_point(line, to.x, to.y);
}

static void add_plots(struct block *page, const struct study *study, enum channel channel)
{
    const struct reading_pairs *pairs = &study->pairs[channel];
    if (!pairs->count)
        return;
    const char *label = _(channel_info(channel, NULL)->label),
               *title = _(channel_info(channel, NULL)->title);
    struct chart_panel *panel = add_plot(
        page, study, pairs, PLOT_SCATTER,
        (const char *[]){describe(_("Reference: %s"), label).text,
                         describe(_("Test oximeter: %s"), label).text,
                         describe(_("%s: the test oximeter against the reference"), title).text});
    const struct chart_points *points = &panel->series.items[0]->points;
    double low = points->items[0].x - 1,
           high = points->items[points->count - 1].x + (channel != CHANNEL_SPO2);
    add_straight_line(panel, _("equal readings"), (struct chart_point){.x = low, .y = low},
                      (struct chart_point){.x = high, .y = high});

    panel =
        add_plot(page, study, pairs, PLOT_DIFFERENCE,
                 (const char *[]){describe(_("Mean of the two: %s"), label).text, _("Difference"),
                                  describe(_("%s: Bland-Altman plot"), title).text});
    struct agreement agreement = agreement_of(pairs);
    double margin = agreement_margin(agreement.limits_sd);
    panel->least_span = 4;
    chart_add_level(panel, agreement.bias, describe_figure(_("bias %.1f"), agreement.bias).text);
    for (int side = -1; margin > 0 && side <= 1; side += 2)
        chart_add_level(panel, agreement.bias + side * margin,
                        describe_figure(_("limit %.1f"), agreement.bias + side * margin).text);
}

void agreement_add_trend(struct chart_panel *panel, const struct trend *trend, enum channel channel,
                         double lag_s, int pen, const char *name)
{
    struct time_line line = time_line_new(panel, pen, name, 1);
    FOR_EACH (row, trend)
        time_line_add(&line, row->time_s - lag_s, TREND_VALUE(row, channel));
}

static void add_trends(struct block *page, const struct study *study, size_t index)
{
    const struct study_subject *subject = &study->subjects.items[index];
    const struct recording *test = subject->test, *reference = subject->reference;
    struct chart *chart =
        time_chart_bare(NULL, fmin(test->from_s - subject->lag_s, reference->from_s),
                        fmax(test->to_s - subject->lag_s, reference->to_s));
    if (study->is_simulated)
        chart_mark_simulated(chart, NULL);
    for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR; channel++) {
        struct chart_panel *panel = trend_chart_add_panel(chart, channel, NULL);
        agreement_add_trend(panel, &test->trend, channel, subject->lag_s, 0,
                            describe("%s %s", _("test oximeter"), test->info.device).text);
        agreement_add_trend(
            panel, &reference->trend, channel, 0, 1,
            describe("%s %s", _("reference oximeter"), reference->info.device).text);
    }
    time_chart_fit_height(chart, TRENDS_HEIGHT);
    doc_figure(page, (struct figure){.chart = chart},
               describe(_("Both trends: %s"), describe_member(test, index).text).text);
    doc_mention(page, _("Figure %d shows how the readings went over time."));
}

static void add_curve(struct block *page, const struct study *study)
{
    doc_heading(page, 2, 0, _("Calibration curve"));
    struct buffer lines = {0};
    study_describe_curve(study, &lines);
    add_lines(page, 0, &lines);
    struct curve_fit fit;
    struct error ignored;
    if (!curve_fit(&study->ratios, &fit, &ignored))
        return;
    struct chart_panel *panel =
        add_plot(page, study, &study->ratios, PLOT_RATIO,
                 (const char *[]){_("Ratio R"), describe(_("Reference: %s"), _("SpO2, %")).text,
                                  _("The reference's SpO2 against the test sensor's R")});
    add_straight_line(panel, _("calibration line"),
                      (struct chart_point){.x = fit.ends[0].ratio, .y = fit.ends[0].spo2},
                      (struct chart_point){.x = fit.ends[1].ratio, .y = fit.ends[1].spo2});
}

bool agreement_page_write(const struct study *study, const char *path, struct error *error)
{
    struct document *document = document_new(language_code(), _("Agreement of two oximeters"));
    struct block *page = &document->body;
    doc_heading(page, 1, 0, document->title);
    struct buffer cautions = {0};
    study_add_cautions(study, &cautions);
    add_lines(page, DOC_WARNING, &cautions);
    add_results(page, study);
    add_subjects(page, study);
    doc_heading(page, 2, 0, _("Plots"));
    add_plots(page, study, CHANNEL_SPO2);
    add_plots(page, study, CHANNEL_HR);
    doc_heading(page, 2, 0, _("Trends"));
    if (study->subjects.count > MOST_TRENDS)
        doc_paragraph(page, 0, _("The first %d subjects are shown."), MOST_TRENDS);
    for (size_t i = 0; i < study->subjects.count && i < MOST_TRENDS; i++)
        add_trends(page, study, i);
    if (study->has_light)
        add_curve(page, study);
    bool saved = document_save(document, path, error);
    document_free(document);
    return saved;
}
