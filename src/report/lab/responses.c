/* The responses: the whole recording, and then a page of charts and tables for each test. */
#include "exercise/exercise.h"
#include "report/common/describe.h"
#include "report/common/trend_chart.h"
#include "report/common/wave_chart.h"
#include "report/lab/sections.h"

enum { STRIP_S = 6, FURTHEST_STRIP_S = 15 };

static const char CHANGE[] = "_change"; /* ends the name of a quantity's change from rest */

static const struct {
    const char *quantity, *label;
    int decimals;
} VARIABILITY[] = {{"sdnn", N_("SDNN, ms"), 1},
                   {"rmssd", N_("RMSSD, ms"), 1},
                   {"pnn50", N_("pNN50, %"), 1},
                   {"stress_index", N_("Baevsky's index over 5 min"), 0}};

static struct description change_of(const struct test_outcome *test, enum channel channel)
{
    const char *quantity = channel == CHANNEL_SPO2 ? "spo2_drop"
                           : channel == CHANNEL_HR ? "hr_change"
                                                   : "amplitude_change";
    const struct result *change = results_find(&test->results, quantity);
    if (change && channel == CHANNEL_SPO2 && !isnan(change->value))
        return describe("%s%s", test_response_bound(test, channel),
                        describe_figure(_("-%s points"), number_fixed(change->value, 1).text).text);
    return describe("%s", change ? change->shown : "–");
}

/* SpO2, pulse and amplitude at rest, in response and after recovery. */
static void add_response_table(struct block *page, const struct test_outcome *test)
{
    if (isnan(test->effort_from_s))
        return;
    struct block *table = doc_table(page, REPORT_TABLE, _("Rest, response and recovery"));
    doc_mention(page, _("Table %d compares the response with rest."));
    doc_row(table, DOC_HEADER, _("Quantity"), _("Rest"), _("Response"), _("Change"),
            _("Reached at, s"), _("End of recovery"), NULL);
    for (size_t i = 0; i < COUNT_OF(RESPONSE_CHANNELS); i++) {
        enum channel channel = RESPONSE_CHANNELS[i];
        struct response response = test_response(test, channel);
        if (channel == CHANNEL_AMPLITUDE && isnan(response.rest))
            continue;
        int decimals = channel == CHANNEL_AMPLITUDE ? describe_decimals(response.rest) : 1;
        struct block *row = doc_row(table, 0, _(channel_info(channel, NULL)->label), NULL);
        doc_number_cell(row, response.rest, decimals);
        doc_cell(row, 0, "%s%s", test_response_bound(test, channel),
                 doc_number(page, response.extreme, decimals).text);
        doc_cell(row, 0, "%s", change_of(test, channel).text);
        doc_number_cell(row, response.extreme_s - test->effort_from_s, 0);
        doc_number_cell(row, response.recovered, decimals);
    }
}

static bool is_shown_elsewhere(const struct test_outcome *test, const char *quantity)
{
    static const char *const RESPONSES[] = {"spo2_rest", "hr_rest",   "amplitude_rest",
                                            "spo2_min",  "spo2_drop", "hr_extreme"};
    for (size_t i = 0; i < COUNT_OF(RESPONSES); i++)
        if (text_equal(quantity, RESPONSES[i]))
            return !isnan(test->effort_from_s);
    for (size_t i = 0; i < COUNT_OF(VARIABILITY); i++)
        if (text_starts_with(quantity, VARIABILITY[i].quantity))
            return true;
    return text_equal(quantity, "status") || text_ends_with(quantity, CHANGE);
}

static struct description shown_with_change(const struct test_outcome *test,
                                            const struct result *result)
{
    const struct result *change =
        results_find(&test->results, describe("%s%s", result->quantity, CHANGE).text);
    return change && !isnan(change->value) ? describe("%s (%s)", result->shown, change->shown)
                                           : describe("%s", result->shown);
}

/* What the other two tables leave out: times, index and grade. */
static void add_results_table(struct block *page, const struct test_outcome *test)
{
    struct block *table = NULL;
    FOR_EACH (result, &test->results) {
        bool repeats_no_drop = text_equal(result->word, WORD_NO_DROP);
        if (is_shown_elsewhere(test, result->quantity) || repeats_no_drop)
            continue;
        if (!table) {
            table = doc_table(page, REPORT_TABLE, _("Results of the test"));
            doc_mention(page, _("Table %d gives the results."));
            doc_row(table, DOC_HEADER, _("Quantity"), _("Value"), NULL);
        }
        doc_row(table, 0, result->label, shown_with_change(test, result).text, NULL);
    }
    if (*test->scale)
        doc_paragraph(page, DOC_NOTE, _("Scale: %s"), test->scale);
}

static double variability_in(const struct test_outcome *test, size_t figure, const char *phase)
{
    const struct result *result =
        results_find(&test->results, describe("%s_%s", VARIABILITY[figure].quantity, phase).text);
    return result ? result->value : NAN;
}

/* A row for each phase, since a test may have any number of them. */
static void add_variability_table(struct block *page, const struct test_outcome *test)
{
    struct block *table = NULL;
    size_t figures = COUNT_OF(VARIABILITY) - 1; /* few phases are long enough for the last */
    FOR_EACH (result, &test->results)
        if (text_starts_with(result->quantity, "stress_index_"))
            figures = COUNT_OF(VARIABILITY);
    FOR_EACH (result, &test->results) {
        if (!text_starts_with(result->quantity, "sdnn_") || isnan(result->value))
            continue;
        if (!table) {
            table = doc_table(page, REPORT_TABLE, _("Pulse variability"));
            doc_mention(page, _("Table %d gives the variability of the pulse in each phase."));
            struct block *header = doc_row(table, DOC_HEADER, _("Phase"), NULL);
            for (size_t figure = 0; figure < figures; figure++)
                doc_cell(header, DOC_HEADER, "%s", _(VARIABILITY[figure].label));
        }
        const char *phase = result->quantity + strlen("sdnn_");
        struct block *row = doc_row(table, 0, phase_label(phase), NULL);
        for (size_t figure = 0; figure < figures; figure++)
            doc_number_cell(row, variability_in(test, figure, phase), VARIABILITY[figure].decimals);
    }
}

static bool is_clean(const struct trend *trend, struct span span)
{
    for (size_t i = trend_index(trend, span.from_s);
         i < trend->count && trend->items[i].time_s <= span.to_s; i++)
        if (describe_fault(&trend->items[i]))
            return false;
    return true;
}

/* The stretch of good signal nearest to `middle_s`, if there is one near; it stays `within`. */
static struct span strip_near(const struct trend *trend, double middle_s, struct span within)
{
    struct span nearest = {0};
    for (int step = 0; step <= 2 * FURTHEST_STRIP_S; step++) {
        int shift_s = step % 2 ? (step + 1) / 2 : -step / 2;
        double from_s = fmin(middle_s + shift_s - STRIP_S / 2.0, within.to_s - STRIP_S);
        from_s = fmax(from_s, within.from_s);
        struct span strip = {from_s, fmin(from_s + STRIP_S, within.to_s)};
        if (is_clean(trend, strip))
            return strip;
        nearest = step ? nearest : strip;
    }
    return nearest;
}

static struct span rest_of(const struct excerpt *session, const struct test_outcome *test)
{
    FOR_EACH (phase, &session->phases)
        if (phase->from_s >= test->from_s && phase->from_s < test->effort_from_s &&
            phase_kind_of(phase->name) == PHASE_REST)
            return (struct span){phase->from_s, phase->to_s};
    return (struct span){test->from_s, test->effort_from_s};
}

static bool add_strips(struct block *page, const struct excerpt *session,
                       const struct test_outcome *test, struct error *error)
{
    double origin_s = test->effort_from_s;
    if (!(session->recording->wave_rate_hz > 0) || isnan(origin_s))
        return true;
    bool has_peak = !isnan(test->hr.extreme_s);
    struct span rest = rest_of(session, test);
    struct span calm = strip_near(&session->trend, (rest.from_s + rest.to_s) / 2, rest);
    struct span peak =
        strip_near(&session->trend, has_peak ? test->hr.extreme_s : test->effort_to_s,
                   (struct span){origin_s, test->to_s});
    struct chart *before = wave_chart_strip(session, _("At rest"), calm, origin_s, error);
    struct chart *after = wave_chart_strip(
        session, has_peak ? _("At the peak") : _("After the effort"), peak, origin_s, error);
    struct block *pair = doc_figure(
        page, (struct figure){0},
        _("The pulse wave at rest and near the extreme of the pulse rate, on one scale"));
    doc_mention(page, _("Figure %d shows how the pulse wave changed."));
    doc_figure(pair, (struct figure){.chart = before}, NULL);
    doc_figure(pair, (struct figure){.chart = after}, NULL);
    if (before && after)
        wave_chart_match(before, after);
    return before && after;
}

static bool add_test(struct block *page, const struct excerpt *session,
                     const struct test_outcome *test, struct error *error)
{
    doc_heading(page, 3, DOC_NUMBERED, describe_test(test).text);
    doc_paragraph(page, 0, "%s", test->method);
    if (test->attempt > 1)
        doc_paragraph(page, 0, _("This is attempt %d; the earlier ones were discarded."),
                      test->attempt);
    if (!test->complete)
        doc_paragraph(page, DOC_WARNING, "%s",
                      _("This test was not finished, so its figures may miss the response."));
    doc_figure(page, (struct figure){.chart = trend_chart_of_test(session, test)},
               isnan(test->effort_from_s)
                   ? _("The course of the test; time counts from its start")
                   : _("The course of the test; time counts from the start of the effort"));
    doc_mention(page, _("Figure %d shows the readings during the test."));
    if (!add_strips(page, session, test, error))
        return false;
    add_response_table(page, test);
    add_results_table(page, test);
    add_variability_table(page, test);
    return true;
}

static void add_statistics(struct block *page, const struct excerpt *session)
{
    struct block *table =
        doc_table(page, REPORT_TABLE, _("The whole recording, without its poor stretches"));
    doc_mention(page, _("Table %d sums up the readings."));
    doc_row(table, DOC_HEADER, _("Quantity"), _("Value"), NULL);
    FOR_EACH (result, &session->statistics)
        doc_row(table, 0, result->label, result->shown, NULL);
}

bool section_responses(struct block *page, const struct excerpt *session, struct error *error)
{
    doc_heading(page, 2, DOC_NUMBERED, _("Responses to the functional tests"));
    const struct recording *recording = session->recording;
    struct block *fields = doc_block(page, BLOCK_FIELDS, DOC_TOGETHER);
    doc_field(fields, _("Subject"), describe_subject(recording).text);
    doc_field(fields, _("Recorded"), describe_start(recording).text);
    doc_field(fields, _("Length of the recording"),
              number_clock(recording->to_s - recording->from_s).text);
    doc_figure(page, (struct figure){.chart = trend_chart_overview(session)},
               _("The whole recording"));
    doc_mention(page, _("Figure %d shows the readings from start to end."));
    FOR_EACH (test, &session->tests)
        if (!test->discarded && !add_test(page, session, test, error))
            return false;
    if (session->tests.count)
        return true;
    doc_paragraph(page, 0, "%s", _("No functional test was run in this recording."));
    if (session->recording->wave_rate_hz > 0) { /* there is no peak, so one wide strip will do */
        struct span strip = strip_near(&session->trend, (session->from_s + session->to_s) / 2,
                                       session->spans.items[0]);
        struct chart *chart = wave_chart_strip(session, NULL, strip, 0, error);
        if (!chart)
            return false;
        chart->width = CHART_PAGE_WIDTH;
        doc_figure(page, (struct figure){.chart = chart},
                   _("The pulse wave in the middle of the recording"));
        doc_mention(page, _("Figure %d shows a few seconds of the pulse wave."));
    }
    add_statistics(page, session);
    return true;
}
