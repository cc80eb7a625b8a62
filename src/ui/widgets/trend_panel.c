#include "ui/widgets/trend_panel.h"

#include "base/decimal_mark.h"
#include "base/ticks.h"
#include "ui/widgets/readings.h"

enum { AXIS_WIDTH = 5, TICK_COLUMNS = 10, HEIGHT_FOR_AMPLITUDE = 24, ADDED_HEIGHT = 5 };
enum { SPO2_SHOWN_FROM = 94, USUAL_PULSE = 70 };
enum { MOST_ROWS_ALL_LABELLED = 7, MOST_TRIES = 12 };
static const double NEXT_STEP = 1.1; /* past one round step, and short of the next */

/* A vertical scale on which the middle of each row is a round value, so that the labels of a plot
 * that is only a few rows high are exact. */
struct row_scale {
    int rows;
    double lowest, step; /* the bottom row's value, and what each row adds */
    int label_every;     /* rows */
};

static struct range row_scale_range(struct row_scale scale)
{
    return (struct range){scale.lowest - scale.step / 2,
                          scale.lowest + (scale.rows - 0.5) * scale.step};
}

/* The finest that holds the values. Rows to spare lie above them, or below a `ceiling`. */
static struct row_scale row_scale_for(struct range values, int rows, bool ceiling)
{
    struct row_scale scale = {.rows = rows > 1 ? rows : 1};
    double least = (values.high - values.low) / scale.rows / NEXT_STEP;
    for (int i = 0; i < MOST_TRIES; i++) {
        double step = ticks_step(TICKS_QUARTERS, least);
        double first = round(values.low / step), last = ceil(values.high / step - 0.5);
        scale.step = step;
        scale.lowest = step * (ceiling ? last - scale.rows + 1 : first);
        scale.label_every =
            rows > MOST_ROWS_ALL_LABELLED || (step > 1 && step != floor(step)) ? 2 : 1;
        if (last - first < scale.rows)
            break;
        least = step * NEXT_STEP;
    }
    return scale;
}

/* In four columns, as far as it goes: 0.05, 250, 12k. */
static struct number_text label(double value)
{
    struct number_text text = decimal_short(value, 3);
    if (value >= 1e4)
        snprintf(text.text, sizeof text.text, "%.0fk", value / 1000);
    return text;
}

static void row_scale_draw(struct row_scale scale, struct area area)
{
    for (int i = 0; i < scale.rows; i++) {
        double value = scale.lowest + i * scale.step;
        struct area row = area_row(area, scale.rows - 1 - i);
        if (value >= 0 && fmod(round(value / scale.step), scale.label_every) == 0)
            draw_right(&row, STYLE_DIM, "%s ", label(value).text);
    }
}

struct rows_shown {
    const struct trend_row *first, *end;
};

static struct rows_shown rows_within(const struct trend *trend, struct range times)
{
    if (!trend || !trend->count)
        return (struct rows_shown){0};
    return (struct rows_shown){trend->items + trend_index(trend, times.low),
                               trend->items + trend_index(trend, nextafter(times.high, INFINITY))};
}

/* Never so narrow that a flicker looks like an event. */
static struct range values_to_show(struct rows_shown rows, struct rows_shown reference,
                                   enum channel channel)
{
    struct range seen = RANGE_EMPTY;
    for (const struct trend_row *row = rows.first; row < rows.end; row++)
        range_include(&seen, TREND_VALUE(row, channel));
    for (const struct trend_row *row = reference.first; row < reference.end; row++)
        range_include(&seen, TREND_VALUE(row, channel));
    if (channel == CHANNEL_SPO2)
        return (struct range){fmin(seen.low, SPO2_SHOWN_FROM), 100};
    if (channel == CHANNEL_AMPLITUDE || (channel != CHANNEL_HR && seen.low > seen.high))
        return (struct range){0, seen.high > 0 ? seen.high : 1};
    if (channel != CHANNEL_HR)
        return (struct range){seen.low, fmax(seen.high, seen.low + fmax(fabs(seen.low) / 20, 1))};
    if (seen.low > seen.high)
        seen = (struct range){USUAL_PULSE, USUAL_PULSE};
    double low = 10 * floor((seen.low - 2) / 10);
    return (struct range){low, fmax(low + 30, seen.high)};
}

static void draw_limits(struct plot *plot, const struct alarm_limits *limits, enum channel channel)
{
    if (channel == CHANNEL_SPO2)
        plot_level(plot, limits->spo2_low, STYLE_RED_LIGHT);
    if (channel == CHANNEL_HR) {
        plot_level(plot, limits->hr_low, STYLE_RED_LIGHT);
        plot_level(plot, limits->hr_high, STYLE_RED_LIGHT);
    }
}

/* Every row is drawn, so that a dip of a few seconds shows in a day. Poor rows stand as dots. */
static void draw_curve(struct plot *plot, struct rows_shown rows, enum channel channel,
                       enum style style)
{
    plot_break(plot);
    for (const struct trend_row *row = rows.first; row < rows.end; row++) {
        bool poor = trend_row_is_poor(row);
        if (poor)
            plot_break(plot);
        plot_add(plot, row->time_s, TREND_VALUE(row, channel), poor ? STYLE_WARNING : style);
    }
}

static struct area columns_of(const struct plot *plot, struct area row, struct range times)
{
    int from = plot_column(plot, times.low);
    return area_part(row, from, 0, plot_column(plot, times.high) - from + 1, 1);
}

static void draw_phases(struct plot *plot, const struct trend_panel *panel, struct area edge)
{
    const struct trend *trend = panel->trend;
    AUTO_FREE struct phase_spans phases =
        events_phases(panel->events, trend->count ? trend->items[trend->count - 1].time_s : 0);
    FOR_EACH (phase, &phases) {
        bool effort = phase_is_effort(phase_kind_of(phase->name));
        enum style style = effort ? STYLE_BAND_EFFORT : STYLE_BAND_CALM;
        struct area band = columns_of(plot, edge, (struct range){phase->from_s, phase->to_s});
        area_take_right(&band, band.width > 1); /* that column is the next phase's */
        draw_fill(band, style, " ");
        const char *label = phase_label(phase->name);
        if (draw_width(label) + 2 <= band.width || (effort && band.width > 2)) {
            struct area middle = area_centre(band, draw_width(label), 1);
            draw_text(&middle, style, "%s", label);
        }
        if (effort) {
            plot_upright(plot, phase->from_s, STYLE_ACCENT);
            plot_upright(plot, phase->to_s, STYLE_ACCENT);
        }
    }
}

static void draw_marks(const struct plot *plot, const struct events *events, struct area edge)
{
    FOR_EACH (event, events)
        if (event->kind == EVENT_MARK)
            draw_fill(area_part(edge, plot_column(plot, event->time_s), 0, 1, 1), STYLE_WARNING,
                      glyph(GLYPH_MARK));
}

void trend_panel_draw(const struct trend_panel *panel, enum channel channel, const char *note,
                      struct area area)
{
    const struct channel_info *info = channel_info(channel, panel->added);
    struct area inside =
        draw_box(area, style_of_channel(channel),
                 _(channel == CHANNEL_AMPLITUDE ? info->title : info->label), note);
    struct area axis = area_take_left(&inside, AXIS_WIDTH);
    struct area edge = area_part(area, inside.x - area.x, area.height - 1, inside.width, 1);
    struct range times = time_window_range(panel->window);
    struct rows_shown rows = rows_within(panel->trend, times);
    struct rows_shown reference =
        rows_within(channel <= CHANNEL_HR ? panel->reference : NULL, times);
    struct row_scale scale = row_scale_for(values_to_show(rows, reference, channel), inside.height,
                                           channel == CHANNEL_SPO2);
    struct plot plot = plot_begin(inside, times, row_scale_range(scale));
    panel->window->columns = inside.width;

    row_scale_draw(scale, axis);
    if (panel->limits)
        draw_limits(&plot, panel->limits, channel);
    draw_phases(&plot, panel, edge);
    if (panel->selection.high > panel->selection.low) {
        draw_fill(columns_of(&plot, edge, panel->selection), STYLE_SELECTED, "=");
        plot_upright(&plot, panel->selection.low, STYLE_KEY);
        plot_upright(&plot, panel->selection.high, STYLE_KEY);
    }
    draw_marks(&plot, panel->events, edge);
    if (!isnan(panel->window->cursor_s)) {
        struct area column = area_part(area, inside.x - area.x, 1, inside.width, area.height - 1);
        draw_fill(area_part(column, plot_column(&plot, panel->window->cursor_s), 0, 1, area.height),
                  STYLE_KEY, glyph(GLYPH_VERTICAL));
    }
    draw_curve(&plot, reference, channel, STYLE_ACCENT);
    draw_curve(&plot, rows, channel, style_of_channel(channel));
    plot_end(&plot);
    struct area legend = area_part(area, area.width / 3, 0, area.width / 3, 1);
    if (panel->reference && channel == CHANNEL_SPO2)
        draw_right(&legend, STYLE_ACCENT, " %s ", _("reference oximeter"));
}

void trend_panel_draw_difference(const struct trend_panel *panel, struct area area)
{
    struct rows_shown rows = rows_within(panel->trend, time_window_range(panel->window));
    AUTO_FREE struct trend differences = {0};
    struct trend_row difference = trend_row_empty(0, STATUS_OK);
    for (const struct trend_row *row = rows.first; row < rows.end; row++) {
        struct rows_shown same =
            rows_within(panel->reference, (struct range){row->time_s, row->time_s});
        if (same.first == same.end)
            continue;
        difference.time_s = row->time_s;
        difference.added[0] = row->spo2 - same.first->spo2;
        difference.hr = row->hr - same.first->hr;
        ARRAY_PUSH(&differences, difference);
    }
    struct added_channels added = {0};
    channel_set_title(channel_add(&added, "difference"), _("SpO2 difference"), NULL);
    struct trend_panel inner = *panel;
    inner.trend = &differences;
    inner.added = &added;
    AUTO_FREE char *note = text_format("SpO2 %s  %s %s", readings_signed(difference.added[0]).text,
                                       _("Pulse"), readings_signed(difference.hr).text);
    trend_panel_draw(&inner, CHANNEL_ADDED, note, area);
}

static void draw_time_axis(const struct trend_panel *panel, struct area row)
{
    area_take_left(&row, AXIS_WIDTH + 1);
    area_take_right(&row, 1);
    struct range times = time_window_range(panel->window);
    double step_s = ticks_step(TICKS_CLOCK, TICK_COLUMNS * panel->window->span_s / row.width);
    struct ticks ticks =
        ticks_within(times.low - panel->origin_s, times.high - panel->origin_s, step_s);
    struct plot plot = {.area = row, .x = times};
    for (int i = 0; i < ticks.count; i++) {
        struct number_text text = time_window_clock(ticks_value(ticks, i));
        int x = plot_column(&plot, panel->origin_s + ticks_value(ticks, i));
        if (x + 1 + draw_width(text.text) > row.width)
            return;
        struct area label = area_part(row, x, 0, row.width, 1);
        draw_text(&label, STYLE_DIM, "%s%s", glyph(GLYPH_BOTTOM_LEFT), text.text);
    }
}

static void draw_row_values(const struct trend_row *row, const struct added_channels *added,
                            struct area *line)
{
    if (!isnan(row->spo2))
        draw_text(line, STYLE_SPO2, "  SpO2 %.0f %%", row->spo2);
    if (!isnan(row->hr))
        draw_text(line, STYLE_PULSE, "  %s %.0f", _("Pulse"), row->hr);
    if (!isnan(row->pi))
        draw_text(line, STYLE_PLAIN, "  PI %s", decimal_fixed(row->pi, 1).text);
    FOR_ADDED_CHANNELS (channel, added)
        readings_draw_added(row, channel, added, "  ", line);
    if (row->status != STATUS_OK)
        draw_text(line, STYLE_WARNING, "  %s", status_label(row->status));
    else if (quality_is_poor(row->quality))
        draw_text(line, STYLE_WARNING, "  %s", quality_label(row->quality));
}

/* Without a cursor, the end of the window. */
static void draw_readout(const struct trend_panel *panel, struct area line)
{
    const struct time_window *window = panel->window;
    double time_s = fmin(window->cursor_s, window->end_s);
    struct rows_shown rows = rows_within(panel->trend, (struct range){-INFINITY, time_s});
    if (rows.first == rows.end)
        return;
    const struct trend_row *row = rows.end - 1;
    draw_text(&line, STYLE_BOLD, " %s", time_window_clock(row->time_s - panel->origin_s).text);
    draw_row_values(row, panel->added, &line);
    AUTO_FREE struct phase_spans phases = events_phases(panel->events, INFINITY);
    if (*phase_at(&phases, row->time_s))
        draw_text(&line, STYLE_ACCENT, "  %s", phase_label(phase_at(&phases, row->time_s)));
    double near_s = window->span_s / fmax(window->columns, 1);
    FOR_EACH (event, panel->events)
        if (event->kind == EVENT_MARK && fabs(event->time_s - row->time_s) <= near_s)
            draw_text(&line, STYLE_WARNING, "  %s %s", glyph(GLYPH_MARK), event->text);
}

void trend_panel_draw_all(const struct trend_panel *panel, const char *note, struct area area)
{
    struct area readout = area_take_bottom(&area, 1);
    draw_time_axis(panel, area_take_bottom(&area, 1));
    if (panel->reference)
        trend_panel_draw_difference(panel, area_take_bottom(&area, area.height / 3));
    FOR_ADDED_CHANNELS (channel, panel->added)
        if (area.height >= 3 * ADDED_HEIGHT)
            trend_panel_draw(panel, channel, NULL, area_take_bottom(&area, ADDED_HEIGHT));
    if (area.height >= HEIGHT_FOR_AMPLITUDE)
        trend_panel_draw(panel, CHANNEL_AMPLITUDE, NULL, area_take_bottom(&area, area.height / 4));
    trend_panel_draw(panel, CHANNEL_SPO2, note, area_take_top(&area, area.height / 2));
    trend_panel_draw(panel, CHANNEL_HR, NULL, area);
    draw_readout(panel, readout);
}
