/* The heart of the report: the whole recording, and then a page for each test. */
#include "base/core/language.h"
#include "base/core/text.h"
#include "report/common/describe.h"
#include "report/common/trend_chart.h"
#include "report/common/wave_chart.h"
#include "report/lab/sections.h"
#include "report/lab/test_tables.h"

enum { STRIP_S = 6, FURTHEST_STRIP_S = 15 };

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

static void add_strips(struct paper *paper, const struct excerpt *session,
                       const struct test_outcome *test)
{
    double origin_s = test->effort_from_s;
    if (!(session->recording->wave_rate_hz > 0) || isnan(origin_s))
        return;
    bool has_peak = !isnan(test->hr.extreme_s);
    struct span rest = rest_of(session, test);
    struct span calm = strip_near(&session->trend, (rest.from_s + rest.to_s) / 2, rest);
    struct span peak =
        strip_near(&session->trend, has_peak ? test->hr.extreme_s : test->effort_to_s,
                   (struct span){origin_s, test->to_s});
    struct chart *before = wave_chart_strip(session, _("At rest"), calm, origin_s, &paper->failure);
    struct chart *after =
        wave_chart_strip(session, has_peak ? _("At the peak") : _("After the effort"), peak,
                         origin_s, &paper->failure);
    if (before && after) {
        wave_chart_match(before, after);
        paper_begin_figure(paper);
        html_open(paper->page, "div class='pair'");
        html_chart(paper->page, before, NULL);
        html_chart(paper->page, after, NULL);
        html_close(paper->page);
        paper_end_figure(paper, _("The pulse wave at rest and near the extreme of the pulse rate, "
                                  "on one scale"));
    }
    chart_free(before);
    chart_free(after);
}

static void add_test(struct paper *paper, const struct excerpt *session,
                     const struct test_outcome *test)
{
    struct html *page = paper->page;
    html_open(page, "section class='page'");
    html_element(page, "h3", "%d.%td. %s", paper->sections, test - session->tests.items + 1,
                 describe_test(test).text);
    html_element(page, "p", "%s", test->method);
    if (!test->complete)
        html_element(page, "p class='warning'", "%s",
                     _("This test was not finished, so its figures may miss the response."));
    paper_chart(paper, trend_chart_of_test(session, test),
                isnan(test->effort_from_s)
                    ? _("The course of the test; time counts from its start")
                    : _("The course of the test; time counts from the start of the effort"));
    add_strips(paper, session, test);
    test_table_of_response(paper, test);
    html_open(page, "section class='pair together'");
    test_table_of_figures(paper, test);
    html_open(page, "div");
    test_table_of_variability(paper, test);
    if (*test->scale)
        html_element(page, "p class='note'", _("Scale: %s"), test->scale);
    html_close(page);
    html_close(page);
    html_close(page);
}

static void add_statistics(struct paper *paper, const struct excerpt *session)
{
    struct results results = results_of_stretch(&session->trend, &session->recording->beats,
                                                session->from_s, session->to_s);
    paper_begin_table(paper, _("The whole recording, without its poor stretches"));
    FOR_EACH (result, &results)
        html_row(paper->page, "td", result->label, describe_figure("%s", result->shown).text, NULL);
    html_close(paper->page);
    free(results.items);
}

/* Without a test there is no peak, so one wide strip shows the wave. */
static void add_lone_strip(struct paper *paper, const struct excerpt *session)
{
    struct span strip =
        strip_near(&session->trend, (session->from_s + session->to_s) / 2, session->spans.items[0]);
    struct chart *chart = wave_chart_strip(session, NULL, strip, 0, &paper->failure);
    if (!chart)
        return;
    chart->width = CHART_PAGE_WIDTH;
    paper_chart(paper, chart, _("The pulse wave in the middle of the recording"));
}

void section_responses(struct paper *paper, const struct excerpt *session)
{
    paper_section(paper, _("Responses to the functional tests"));
    paper_chart(paper, trend_chart_overview(session), _("The whole recording"));
    FOR_EACH (test, &session->tests)
        add_test(paper, session, test);
    if (session->tests.count)
        return;
    html_element(paper->page, "p", "%s", _("No functional test was run in this recording."));
    if (session->recording->wave_rate_hz > 0)
        add_lone_strip(paper, session);
    add_statistics(paper, session);
}
