#include "report/common/wave_chart.h"

#include "report/common/average.h"
#include "report/common/describe.h"
#include "report/common/time_chart.h"

static const double HEIGHT = 330, STRIP_WIDTH = 245, STRIP_HEIGHT = 60;
static const double LONGEST_BEAT_S = 2, LEAST_RATE_SPAN = 20;

/* USB delivers in bursts, so a recording's samples may be a few intervals apart with none lost. */
static const double SHORTEST_GAP_S = 0.05;

struct wave_lines {
    struct time_line of[CHANNEL_READINGS]; /* a line without a series is not drawn */
    double origin_s;
};

static void add_sample(void *context, const struct sample *sample)
{
    struct wave_lines *lines = context;
    for (enum channel wave = 0; channel_is_wave(wave); wave++)
        if (lines->of[wave].series)
            time_line_add(&lines->of[wave], sample->time_s - lines->origin_s, sample->values[wave]);
}

static struct time_line add_line(struct chart *chart, const struct excerpt *excerpt,
                                 const char *label)
{
    double interval_s = fmax(1 / excerpt->recording->wave_rate_hz, excerpt->wave_step_s);
    return time_line_new(chart_add_panel(chart, label), 0, NULL, fmax(interval_s, SHORTEST_GAP_S));
}

struct chart *wave_chart_of_excerpt(const struct excerpt *excerpt, struct error *error)
{
    struct chart *chart = time_chart_of_excerpt(excerpt);
    struct wave_lines lines = {0};
    if (excerpt->recording->has_pleth)
        lines.of[CHANNEL_PLETH] = add_line(chart, excerpt, _("Pulse wave, arb. units"));
    if (excerpt->recording->has_light) {
        lines.of[CHANNEL_RED] = add_line(chart, excerpt, _("Red light, arb. units"));
        lines.of[CHANNEL_IR] = add_line(chart, excerpt, _("Infrared light, arb. units"));
    }
    time_chart_fit_height(chart, HEIGHT);
    if (average_read_wave(excerpt, add_sample, &lines, error))
        return chart;
    chart_free(chart);
    return NULL;
}

struct chart *wave_chart_strip(const struct excerpt *excerpt, const char *title, struct span span,
                               double origin_s, struct error *error)
{
    const struct recording *recording = excerpt->recording;
    struct chart *chart = time_chart_new(excerpt, title, span, origin_s);
    chart->width = STRIP_WIDTH;
    chart->panel_height = STRIP_HEIGHT;
    chart->bands.count = 0;
    struct wave_lines lines = {.origin_s = origin_s};
    /* The amplitude is measured on the light where there is any; blood dims it, so it is turned. */
    struct time_line *line = &lines.of[recording->has_light ? CHANNEL_IR : CHANNEL_PLETH];
    *line = add_line(chart, excerpt, _("arb. units"));
    if (!recording_read_wave(recording, span.from_s, span.to_s, add_sample, &lines, error)) {
        chart_free(chart);
        return NULL;
    }
    double mean = chart_panel_mean(chart->panels.items[0]);
    FOR_EACH (point, &line->series->points)
        point->y = recording->has_light ? mean - point->y : point->y - mean;
    return chart;
}

static void cover(struct chart_panel *panel, const struct chart_panel *other)
{
    FOR_EACH (point, &other->series.items[0]->points) {
        panel->low = fmin(panel->low, point->y);
        panel->high = fmax(panel->high, point->y);
    }
}

void wave_chart_match(struct chart *first, struct chart *second)
{
    cover(first->panels.items[0], second->panels.items[0]);
    cover(second->panels.items[0], first->panels.items[0]);
}

struct chart *wave_chart_of_beats(const struct excerpt *excerpt)
{
    struct chart *chart = time_chart_of_excerpt(excerpt);
    struct chart_panel *rates = chart_add_panel(chart, _("Pulse beat by beat, /min"));
    struct chart_panel *amplitudes =
        chart_add_panel(chart, _(channel_info(CHANNEL_AMPLITUDE, NULL)->label));
    rates->least_span = LEAST_RATE_SPAN;
    rates->floor = amplitudes->floor = amplitudes->low = 0;
    struct time_line rate = time_line_new(rates, 0, NULL, LONGEST_BEAT_S);
    struct time_line amplitude = time_line_new(amplitudes, 0, NULL, LONGEST_BEAT_S);
    FOR_EACH (beat, &excerpt->recording->beats) {
        if (!excerpt_touches(excerpt, beat->time_s, beat->time_s))
            continue;
        time_line_add(&rate, beat->time_s, 60 / beat->interval_s);
        time_line_add(&amplitude, beat->time_s, beat->amplitude);
    }
    time_chart_fit_height(chart, HEIGHT);
    return chart;
}
