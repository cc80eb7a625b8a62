#include "report/common/trend_chart.h"

#include "report/common/describe.h"
#include "report/common/time_chart.h"

static const double EXCERPT_HEIGHT = 330, OVERVIEW_HEIGHT = 160, TEST_HEIGHT = 255,
                    ADDED_HEIGHT = 70;
static const double LEAST_SPO2_SPAN = 8, LEAST_HR_SPAN = 20, LEAST_AMPLITUDE_SHARE = 0.5;
static const double LABELLED_TEST_SHARE = 0.15; /* of the axis; narrower tests' labels collide */

const enum channel RESPONSE_CHANNELS[] = {CHANNEL_SPO2, CHANNEL_HR, CHANNEL_AMPLITUDE};

struct response test_response(const struct test_outcome *test, enum channel channel)
{
    if (channel != CHANNEL_SPO2)
        return channel == CHANNEL_HR ? test->hr : test->amplitude;
    struct response spo2 = test->spo2;
    if (!isnan(spo2.rest) && !response_dropped(spo2))
        spo2.extreme_s = NAN; /* the moment of a flicker means nothing */
    return spo2;
}

const char *test_response_bound(const struct test_outcome *test, enum channel channel)
{
    struct response response = test_response(test, channel);
    if (channel == CHANNEL_AMPLITUDE || response.hidden_s == 0 || isnan(response.extreme_s))
        return "";
    return channel == CHANNEL_HR && test->hr_is_peak ? "≥ " : "≤ ";
}

bool trend_has_channel(const struct trend *trend, enum channel channel)
{
    FOR_EACH (row, trend)
        if (!isnan(TREND_VALUE(row, channel)))
            return true;
    return false;
}

struct chart_panel *trend_chart_add_panel(struct chart *chart, enum channel channel,
                                          const struct added_channels *added)
{
    struct chart_panel *panel = chart_add_panel(chart, _(channel_info(channel, added)->label));
    if (channel < CHANNEL_ADDED || channel >= CHANNEL_DERIVED)
        panel->floor = 0;
    if (channel == CHANNEL_SPO2) {
        panel->ceiling = panel->high = 100;
        panel->least_span = LEAST_SPO2_SPAN;
    } else if (channel == CHANNEL_HR) {
        panel->least_span = LEAST_HR_SPAN;
    }
    return panel;
}

/* NULL for a channel that the recording lacks; but the chart of nothing still shows its axes. */
static struct chart_panel *add_panel(struct chart *chart, const struct excerpt *excerpt,
                                     enum channel channel, struct span span, double origin_s)
{
    const struct trend *trend = &excerpt->trend, *whole = &excerpt->recording->trend;
    bool is_last_chance = channel == CHANNEL_HR && !chart->panels.count;
    if (!trend_has_channel(whole, channel) && !is_last_chance)
        return NULL;
    struct chart_panel *panel =
        trend_chart_add_panel(chart, channel, &excerpt->recording->info.channels);
    const char *name = NULL;
    FOR_EACH (row, trend)
        if (!name && trend_row_is_computed(row, channel) && channel_info(channel, NULL)->key[0])
            name = _("computed by the bench from the waveform");
    struct time_line line = time_line_new(panel, 0, name, excerpt->row_interval_s);
    /* A mean stands in the middle of the rows that it is made of. */
    double shift_s = fmax(excerpt->trend_step_s - 1, 0) / 2;
    FOR_EACH (row, trend)
        if (row->time_s >= span.from_s && row->time_s <= span.to_s)
            time_line_add(&line, fmin(row->time_s + shift_s, span.to_s) - origin_s,
                          TREND_VALUE(row, channel));
    if (channel == CHANNEL_AMPLITUDE)
        FOR_EACH (point, &line.series->points)
            panel->least_span = fmax(panel->least_span, LEAST_AMPLITUDE_SHARE * point->y);
    return panel;
}

static struct number_text value_text(enum channel channel, double value)
{
    return number_short(value, channel == CHANNEL_AMPLITUDE ? describe_decimals(value) : 1);
}

static void label_extreme(struct chart_panel *panel, enum channel channel, double time_s,
                          double value, bool is_highest, const char *bound)
{
    struct description figure = describe_figure("%s%s", bound, value_text(channel, value).text);
    struct description text = describe_figure(is_highest ? _("max %s") : _("min %s"), figure.text);
    chart_add_note(panel, time_s, value, text.text);
}

static void label_response(struct chart_panel *panel, enum channel channel,
                           const struct excerpt *excerpt, const struct test_outcome *test,
                           double origin_s)
{
    struct response response = test_response(test, channel), rebound = test->rebound;
    if (excerpt_touches(excerpt, response.extreme_s, response.extreme_s))
        label_extreme(panel, channel, response.extreme_s - origin_s, response.extreme,
                      channel != CHANNEL_SPO2 && !(response.extreme < response.rest),
                      test_response_bound(test, channel));
    /* A pulse that falls in the effort has a second extreme when it rebounds. */
    bool rebounds = channel == CHANNEL_HR && response.extreme < response.rest &&
                    rebound.extreme > response.rest;
    if (rebounds && excerpt_touches(excerpt, rebound.extreme_s, rebound.extreme_s))
        label_extreme(panel, channel, rebound.extreme_s - origin_s, rebound.extreme, true, "");
}

static void label_range(struct chart_panel *panel, enum channel channel, const struct trend *trend)
{
    const struct trend_row *lowest = NULL, *highest = NULL;
    FOR_EACH (row, trend) {
        double value = trend_row_trusted(row, channel);
        if (isnan(value))
            continue;
        lowest = !lowest || value < TREND_VALUE(lowest, channel) ? row : lowest;
        highest = !highest || value > TREND_VALUE(highest, channel) ? row : highest;
    }
    if (lowest == highest)
        return;
    label_extreme(panel, channel, lowest->time_s, TREND_VALUE(lowest, channel), false, "");
    if (channel == CHANNEL_HR)
        label_extreme(panel, channel, highest->time_s, TREND_VALUE(highest, channel), true, "");
}

static void label_excerpt(struct chart_panel *panel, enum channel channel,
                          const struct excerpt *excerpt)
{
    double shortest_s = LABELLED_TEST_SHARE * (excerpt->to_s - excerpt->from_s);
    FOR_EACH (test, &excerpt->tests)
        if (!test->discarded && test->to_s - test->from_s >= shortest_s)
            label_response(panel, channel, excerpt, test, 0);
    if (!panel->notes.count && channel != CHANNEL_AMPLITUDE)
        label_range(panel, channel, &excerpt->trend);
}

static struct chart *chart_excerpt(const struct excerpt *excerpt, size_t channels, double height)
{
    struct chart *chart = time_chart_of_excerpt(excerpt);
    for (size_t i = 0; i < channels; i++) {
        struct chart_panel *panel = add_panel(chart, excerpt, RESPONSE_CHANNELS[i],
                                              (struct span){excerpt->from_s, excerpt->to_s}, 0);
        /* The extremes of means would pass for those of the readings. */
        if (panel && excerpt->trend_step_s <= 1)
            label_excerpt(panel, RESPONSE_CHANNELS[i], excerpt);
    }
    FOR_ADDED_CHANNELS (channel, &excerpt->recording->info.channels)
        if (add_panel(chart, excerpt, channel, (struct span){excerpt->from_s, excerpt->to_s}, 0))
            height += ADDED_HEIGHT;
    time_chart_fit_height(chart, height);
    return chart;
}

struct chart *trend_chart_of_excerpt(const struct excerpt *excerpt)
{
    return chart_excerpt(excerpt, COUNT_OF(RESPONSE_CHANNELS), EXCERPT_HEIGHT);
}

struct chart *trend_chart_overview(const struct excerpt *excerpt)
{
    if (!excerpt->tests.count)
        return chart_excerpt(excerpt, COUNT_OF(RESPONSE_CHANNELS), TEST_HEIGHT);
    return chart_excerpt(excerpt, COUNT_OF(RESPONSE_CHANNELS) - 1, OVERVIEW_HEIGHT);
}

struct chart *trend_chart_of_test(const struct excerpt *excerpt, const struct test_outcome *test)
{
    struct span span = {test->from_s, test->to_s};
    double origin_s = isnan(test->effort_from_s) ? test->from_s : test->effort_from_s;
    struct chart *chart = time_chart_new(excerpt, NULL, span, origin_s);
    for (size_t i = 0; i < COUNT_OF(RESPONSE_CHANNELS); i++) {
        enum channel channel = RESPONSE_CHANNELS[i];
        struct chart_panel *panel = add_panel(chart, excerpt, channel, span, origin_s);
        if (!panel)
            continue;
        double rest = test_response(test, channel).rest;
        chart_add_level(panel, rest,
                        describe_figure(_("at rest %s"), value_text(channel, rest).text).text);
        label_response(panel, channel, excerpt, test, origin_s);
    }
    time_chart_fit_height(chart, TEST_HEIGHT);
    return chart;
}
