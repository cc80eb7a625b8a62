#include "ui/widgets/live_trend.h"

static const double FIRST_SPAN_S = 5 * 60;

struct live_trend live_trend_start(const struct bench *bench)
{
    return (struct live_trend){bench, time_window_over((struct range){0, FIRST_SPAN_S}),
                               .frozen_s = NAN};
}

bool live_trend_is_frozen(const void *state)
{
    const struct live_trend *trend = state;
    return trend->frozen_s <= trend->bench->now_s; /* a new source starts the time anew */
}

/* Returns the times of the rows that are to be shown. */
static struct range catch_up(struct live_trend *trend)
{
    struct trend *rows = &trend->rows;
    struct events *events = &trend->events;
    *rows = *device_trend(trend->bench->device);
    *events = trend->bench->events;
    if (live_trend_is_frozen(trend)) {
        rows->count = trend_index(rows, nextafter(trend->frozen_s, INFINITY));
        while (events->count && events->items[events->count - 1].time_s > trend->frozen_s)
            events->count--;
    }
    struct range whole = {0, 0};
    if (rows->count)
        whole = (struct range){rows->items[0].time_s - 1, rows->items[rows->count - 1].time_s};
    if (!live_trend_is_frozen(trend)) {
        trend->frozen_s = trend->window.cursor_s = NAN;
        time_window_follow(&trend->window, whole);
    }
    return whole;
}

void live_trend_toggle_freeze(void *state, int key)
{
    struct live_trend *trend = state;
    (void)key;
    double newest_s = catch_up(trend).high;
    trend->frozen_s = live_trend_is_frozen(trend) ? NAN : fmin(newest_s, trend->bench->now_s);
}

void live_trend_zoom(void *state, int key)
{
    struct live_trend *trend = state;
    time_window_zoom(&trend->window, key, catch_up(trend));
}

void live_trend_move_cursor(void *state, int key)
{
    struct live_trend *trend = state;
    if (!live_trend_is_frozen(trend))
        live_trend_toggle_freeze(trend, key);
    time_window_move(&trend->window, key, catch_up(trend));
}

struct trend_panel live_trend_panel(struct live_trend *trend)
{
    const struct bench *bench = trend->bench;
    catch_up(trend);
    return (struct trend_panel){
        .trend = &trend->rows,
        .events = &trend->events,
        .window = &trend->window,
        .added = device_channels(bench->device),
        .reference = bench->reference.device ? device_trend(bench->reference.device) : NULL,
        .limits = &bench->alarms.limits,
        .origin_s = bench->recorder ? recorder_start_s(bench->recorder) : 0,
    };
}

struct span_label live_trend_note(const struct live_trend *trend)
{
    struct span_label span = time_window_label(&trend->window), note = span;
    if (live_trend_is_frozen(trend))
        snprintf(note.text, sizeof note.text, _("FROZEN  %s"), span.text);
    return note;
}
