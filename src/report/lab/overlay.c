/* Several recordings' courses on one chart, with their mean and spread. */
#include "base/stats.h"
#include "report/common/describe.h"
#include "report/common/time_chart.h"
#include "report/common/trend_chart.h"
#include "report/lab/cohort.h"

enum { HEIGHT = 300, MOST_NAMED = 12 };

/* One recording's line. */
struct overlay_trace {
    struct member member; /* without a test, the whole recording */
    struct span span;
    double origin_s;
};

struct overlay_traces ARRAY_OF(struct overlay_trace);

static double trace_value(const struct overlay_trace *trace, enum channel channel, double x_s)
{
    const struct trend *trend = &trace->member.session->trend;
    double time_s = trace->origin_s + x_s;
    size_t index = trend_index(trend, time_s - 0.5);
    if (time_s < trace->span.from_s || time_s > trace->span.to_s || index == trend->count ||
        trend->items[index].time_s > time_s + 0.5)
        return NAN;
    double value = trend_row_trusted(&trend->items[index], channel);
    if (!trace->member.test)
        return value;
    double rest = test_response(trace->member.test, channel).rest;
    return channel == CHANNEL_SPO2 ? value - rest : 100 * (value - rest) / rest;
}

static void fill_panel(struct chart_panel *panel, const struct overlay_traces *traces,
                       enum channel channel)
{
    bool is_crowd = traces->count > MOST_NAMED; /* nobody could tell so many lines apart */
    FOR_EACH (trace, traces) {
        const struct member *member = &trace->member;
        struct description name = describe_member(member->session->recording, member->index);
        chart_new_series(panel, CHART_LINE, is_crowd ? CHART_PEN_FAINT : (int)member->index,
                         is_crowd ? _("each subject") : name.text);
    }
    struct chart_series *mean =
        chart_new_series(panel, CHART_LINE, CHART_PEN_BOLD, _("mean ± standard deviation"));
    AUTO_FREE double *values = memory_zeroed(traces->count, sizeof *values);
    for (long x_s = lround(panel->chart->from); x_s <= lround(panel->chart->to); x_s++) {
        for (size_t i = 0; i < traces->count; i++) {
            values[i] = trace_value(&traces->items[i], channel, (double)x_s);
            chart_add_point(panel->series.items[i], (double)x_s, values[i]);
        }
        /* Where most have no reading, a mean of the few would pass for that of the class. */
        struct summary all = stats_summary(values, traces->count);
        bool enough = all.count >= 2 && 2 * all.count >= traces->count;
        chart_add_spread(mean, (double)x_s, enough ? all.mean : NAN, all.sd);
    }
}

static struct chart *new_chart(const struct overlay_traces *traces)
{
    double from_s = NAN, to_s = NAN;
    bool simulated = false;
    FOR_EACH (trace, traces) {
        from_s = fmin(from_s, trace->span.from_s - trace->origin_s);
        to_s = fmax(to_s, trace->span.to_s - trace->origin_s);
        simulated |= trace->member.session->recording->info.simulated;
    }
    struct chart *chart = time_chart_bare(NULL, from_s, to_s);
    if (simulated)
        chart_mark_simulated(chart, NULL);
    return chart;
}

static bool any_has_channel(const struct overlay_traces *traces, enum channel channel)
{
    FOR_EACH (trace, traces)
        if (trend_has_channel(&trace->member.session->trend, channel))
            return true;
    return false;
}

static void add_changes(struct chart *chart, const struct overlay_traces *traces)
{
    static const struct {
        enum channel channel;
        const char *label;
        double least_span;
    } PANELS[] = {{CHANNEL_SPO2, N_("Change of SpO2, points"), 6},
                  {CHANNEL_HR, N_("Change of pulse, %"), 20},
                  {CHANNEL_AMPLITUDE, N_("Change of wave amplitude, %"), 20}};
    for (size_t i = 0; i < COUNT_OF(PANELS); i++) {
        if (PANELS[i].channel != CHANNEL_HR && !any_has_channel(traces, PANELS[i].channel))
            continue;
        struct chart_panel *panel = chart_add_panel(chart, _(PANELS[i].label));
        panel->least_span = PANELS[i].least_span;
        chart_add_level(panel, 0, NULL);
        fill_panel(panel, traces, PANELS[i].channel);
    }
}

/* The phases of one subject, which stand for everybody's: only the effort differs in length. */
static void add_phases(struct chart *chart, const struct overlay_trace *trace, double effort_s)
{
    const struct phase_spans *phases = &trace->member.session->phases;
    const struct test_outcome *test = trace->member.test;
    FOR_EACH (phase, phases) {
        enum chart_fill fill = time_chart_fill(phases, phase);
        if (phase->from_s == test->effort_from_s)
            chart_add_band(chart, -effort_s, 0, fill, _("effort, mean length"));
        else if (phase->from_s >= trace->origin_s && phase->from_s < test->to_s)
            chart_add_band(chart, phase->from_s - trace->origin_s, phase->to_s - trace->origin_s,
                           fill, phase_label(phase->name));
    }
}

struct chart *overlay_of_cohort(const struct cohort *cohort)
{
    AUTO_FREE struct overlay_traces traces = {0};
    double effort_s = 0;
    FOR_EACH (member, &cohort->members) {
        const struct test_outcome *test = member->test;
        if (!test->complete)
            continue;
        const struct excerpt *session = member->session;
        struct span span = {fmax(test->from_s, session->from_s), fmin(test->to_s, session->to_s)};
        double origin_s = isnan(test->effort_to_s) ? test->from_s : test->effort_to_s;
        ARRAY_PUSH(&traces, (struct overlay_trace){*member, span, origin_s});
        effort_s += test->effort_to_s - test->effort_from_s;
    }
    if (!traces.count)
        return NULL;
    struct chart *chart = new_chart(&traces);
    add_phases(chart, traces.items, effort_s / (double)traces.count);
    add_changes(chart, &traces);
    time_chart_fit_height(chart, HEIGHT);
    return chart;
}

struct chart *overlay_of_sessions(const struct excerpts *sessions)
{
    AUTO_FREE struct overlay_traces traces = {0};
    FOR_EACH (session, sessions)
        ARRAY_PUSH(&traces,
                   (struct overlay_trace){{session, (size_t)(session - sessions->items), NULL},
                                          session->spans.items[0],
                                          ceil(session->from_s)});
    struct chart *chart = new_chart(&traces);
    for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR; channel++)
        if (channel == CHANNEL_HR || any_has_channel(&traces, channel))
            fill_panel(trend_chart_add_panel(chart, channel, NULL), &traces, channel);
    time_chart_fit_height(chart, HEIGHT);
    return chart;
}
