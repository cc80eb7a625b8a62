#include "report/common/time_chart.h"

#include "report/common/describe.h"

static const double GAP_INTERVALS = 1.9;

struct chart *time_chart_bare(const char *title, double from_s, double to_s)
{
    static const struct {
        double longest_s, unit_s;
        const char *label;
    } UNITS[] = {{15 * 60, 1, N_("Time, s")},
                 {3 * 3600, 60, N_("Time, min")},
                 {INFINITY, 3600, N_("Time, h")}};
    size_t unit = 0;
    while (to_s - from_s > UNITS[unit].longest_s)
        unit++;
    struct chart *chart = chart_new(title, _(UNITS[unit].label));
    chart->from = from_s;
    chart->to = to_s;
    chart->x_unit = UNITS[unit].unit_s;
    return chart;
}

enum chart_fill time_chart_fill(const struct phase_spans *phases, const struct phase_span *phase)
{
    static const char *const NAMES[] = {[CHART_PALE] = "rest",
                                        [CHART_LIGHT] = "recovery",
                                        [CHART_MEDIUM] = "prepare",
                                        [CHART_DARK] = "hold",
                                        [CHART_DARKER] = "load"};
    for (enum chart_fill fill = CHART_PALE; fill < COUNT_OF(NAMES); fill++)
        if (text_equal(phase->name, NAMES[fill]))
            return fill;
    static const enum chart_fill STAGES[] = {CHART_PALE, CHART_DARKEST, CHART_LIGHT};
    size_t earlier = 0;
    for (const struct phase_span *other = phases->items; !text_equal(other->name, phase->name);
         other++)
        earlier += phase_name_is_own(other->name);
    return STAGES[earlier % COUNT_OF(STAGES)];
}

static void add_bands(struct chart *chart, const struct excerpt *excerpt, struct span span,
                      double origin_s)
{
    FOR_EACH (phase, &excerpt->phases) {
        double from_s = fmax(phase->from_s, span.from_s), to_s = fmin(phase->to_s, span.to_s);
        if (from_s < to_s)
            chart_add_band(chart, from_s - origin_s, to_s - origin_s,
                           time_chart_fill(&excerpt->phases, phase), phase_label(phase->name));
    }
    FOR_EACH (row, &excerpt->recording->trend) {
        bool shown = row->time_s >= span.from_s && row->time_s < span.to_s &&
                     excerpt_touches(excerpt, row->time_s, row->time_s);
        if (shown && row->status <= STATUS_POOR && trend_row_is_poor(row))
            chart_add_band(chart, row->time_s - origin_s - 0.5, row->time_s - origin_s + 0.5,
                           CHART_HATCHED, _("poor signal, left out of the results"));
    }
}

struct chart *time_chart_new(const struct excerpt *excerpt, const char *title, struct span span,
                             double origin_s)
{
    struct chart *chart = time_chart_bare(title, span.from_s - origin_s, span.to_s - origin_s);
    if (excerpt->recording->info.simulated)
        chart_mark_simulated(chart, NULL);
    add_bands(chart, excerpt, span, origin_s);
    FOR_EACH (event, &excerpt->recording->events)
        if (event->kind == EVENT_MARK && event->time_s >= span.from_s && event->time_s <= span.to_s)
            chart_add_moment(chart, event->time_s - origin_s, event->text);
    FOR_EACH (test, &excerpt->tests)
        if (test->discarded && test->from_s >= span.from_s && test->from_s < span.to_s)
            chart_add_moment(chart, test->from_s - origin_s, _("discarded"));
    return chart;
}

/* The test that the whole excerpt lies in, or NULL. */
static const struct test_outcome *sole_test(const struct excerpt *excerpt)
{
    FOR_EACH (test, &excerpt->tests)
        if (excerpt->from_s > test->from_s - 1 && excerpt->to_s < test->to_s + 1)
            return test;
    return NULL;
}

struct chart *time_chart_of_excerpt(const struct excerpt *excerpt)
{
    struct description start = describe_start(excerpt->recording);
    AUTO_FREE struct buffer title = {0};
    const struct test_outcome *test = sole_test(excerpt);
    if (test)
        buffer_printf(&title, "%s: ", describe_test(test).text);
    buffer_add_text(&title, describe_subject(excerpt->recording).text);
    if (*start.text)
        buffer_printf(&title, ", %s", start.text);
    double step_s = fmax(excerpt->trend_step_s, excerpt->wave_step_s);
    if (step_s > 0)
        buffer_printf(&title, " (%s)",
                      describe_figure(_("means over %s s"), number_short(step_s, 3).text).text);
    struct span whole = {excerpt->from_s, excerpt->to_s};
    return time_chart_new(excerpt, buffer_text(&title), whole, 0);
}

void time_chart_fit_height(struct chart *chart, double height_of_three)
{
    chart->panel_height = height_of_three / fmax((double)chart->panels.count, 2);
}

struct time_line time_line_new(struct chart_panel *panel, int pen, const char *name,
                               double interval_s)
{
    return (struct time_line){chart_new_series(panel, CHART_LINE, pen, name),
                              GAP_INTERVALS * interval_s, NAN};
}

void time_line_add(struct time_line *line, double time_s, double value)
{
    if (time_s - line->last_s > line->gap_s)
        chart_add_point(line->series, line->last_s, NAN);
    chart_add_point(line->series, time_s, value);
    line->last_s = time_s;
}
