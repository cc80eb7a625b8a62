#include "ui/app/recording_control.h"
#include "ui/views/calipers/calipers.h"
#include "ui/views/tabs.h"
#include "ui/widgets/live_trend.h"
#include "ui/widgets/pleth_plot.h"
#include "ui/widgets/readings.h"

enum { NARROWEST = 44, LOWEST = 8, HEIGHT_FOR_TRENDS = 14 };
static const double SWEEP_SPANS_S[] = {6, 12, 24, 3};
static const double FAINTEST_PI = 0.1, STRONGEST_PI = 20;
static const double CALIPERS_BACK_S = 5; /* a few cycles are left to go on to */

struct monitor {
    struct app *app;
    const struct bench *bench;
    struct pleth_plot sweep;
    size_t span;
    struct live_trend trend;
};

static void *open_monitor(struct app *app)
{
    struct monitor *monitor = NEW(struct monitor);
    monitor->app = app;
    monitor->bench = app->bench;
    monitor->sweep.span_s = SWEEP_SPANS_S[0];
    monitor->trend = live_trend_start(app->bench);
    return monitor;
}

/* What the auto-scaled wave hides, from 0 to 1: the perfusion index on a logarithmic scale, or
 * else the wave's share of the device's full scale. */
static double absolute_amplitude(const struct bench *bench)
{
    const struct profile *profile = device_receiver(bench->device)->profile;
    if (device_present(bench->device)->pi > 0)
        return log(device_present(bench->device)->pi / FAINTEST_PI) /
               log(STRONGEST_PI / FAINTEST_PI);
    return device_present(bench->device)->amplitude / (profile->pleth_high - profile->pleth_low);
}

static void draw_amplitude_bar(double share, struct area bar)
{
    int height = share > 0 ? (int)ceil(fmin(share, 1) * bar.height) : 0;
    draw_fill(area_take_bottom(&bar, height), STYLE_PLETH, glyph(GLYPH_BLOCK));
    draw_fill(bar, STYLE_DIM, glyph(GLYPH_SHADE));
}

static const char *why_no_wave(const struct bench *bench)
{
    if (!device_receiver(bench->device))
        return _("No port is open. Press o to choose one.");
    const char *advice = receiver_advice(device_receiver(bench->device));
    if (advice && device_present(bench->device)->status == STATUS_NO_DATA)
        return advice;
    if (device_receiver(bench->device)->prober)
        return _("Looking for the device and its baud rate");
    if (device_present(bench->device)->status > STATUS_NO_PULSE)
        return status_label(device_present(bench->device)->status);
    return device_analyzer(bench->device) ? NULL : _("This device sends no waveform");
}

static void draw_wave(struct monitor *monitor, struct area inside)
{
    const struct bench *bench = monitor->bench;
    const char *reason = why_no_wave(bench);
    if (reason) {
        draw_centred(inside, STYLE_WARNING, reason);
        return;
    }
    draw_amplitude_bar(absolute_amplitude(bench), area_take_right(&inside, 1));
    area_take_right(&inside, 1);
    pleth_plot_draw(&monitor->sweep, bench->device, inside);
}

static void draw_trends(struct monitor *monitor, struct area area)
{
    struct trend_panel panel = live_trend_panel(&monitor->trend);
    if (panel.reference)
        trend_panel_draw_difference(&panel, area_take_bottom(&area, area.height / 3));
    trend_panel_draw(&panel, CHANNEL_SPO2, live_trend_note(&monitor->trend).text,
                     area_take_top(&area, area.height / 2));
    trend_panel_draw(&panel, CHANNEL_HR, NULL, area);
}

static void draw(void *state, struct area area)
{
    struct monitor *monitor = state;
    const struct bench *bench = monitor->bench;
    monitor->sweep.area = (struct area){0};
    if (area.width < NARROWEST || area.height < LOWEST) {
        readings_draw_line(device_present(bench->device), &bench->alarms, area_take_top(&area, 1));
        if (!why_no_wave(bench))
            pleth_plot_draw(&monitor->sweep, bench->device, area);
        return;
    }
    readings_draw(bench, area_take_right(&area, readings_width(area)));
    bool lacks_wave =
        device_present(bench->device)->status <= STATUS_POOR && !device_analyzer(bench->device);
    int trends_height =
        bench->reference.device ? area.height * 3 / 4 : (area.height + 1) * 3 / 10 * 2;
    if (area.height >= HEIGHT_FOR_TRENDS)
        draw_trends(monitor, area_take_bottom(&area, lacks_wave ? area.height - 3 : trends_height));
    char note[32];
    snprintf(note, sizeof note, "%.0f %s", monitor->sweep.span_s, _("s"));
    draw_wave(monitor, draw_box(area, STYLE_PLETH, _("Pleth"), note));
}

static void animate(void *state)
{
    struct monitor *monitor = state;
    pleth_plot_advance(&monitor->sweep, monitor->bench->device);
}

static void zoom(void *state, int key)
{
    live_trend_zoom(&((struct monitor *)state)->trend, key);
}

static void change_sweep(void *state, UNUSED_KEY)
{
    struct monitor *monitor = state;
    monitor->span = (monitor->span + 1) % COUNT_OF(SWEEP_SPANS_S);
    monitor->sweep.span_s = SWEEP_SPANS_S[monitor->span];
}

static void open_calipers(void *state, UNUSED_KEY)
{
    struct app *app = ((struct monitor *)state)->app;
    const struct bench *bench = app->bench;
    calipers_open(app,
                  (struct calipers_setup){device_wave(bench->device), device_beats(bench->device),
                                          bench->now_s - CALIPERS_BACK_S,
                                          bench->recorder ? recorder_start_s(bench->recorder) : 0,
                                          recording_control_add_measurement, app});
}

static bool has_wave(const void *state)
{
    return device_wave(((const struct monitor *)state)->bench->device)->count > 0;
}

static const struct key_binding KEYS[] = {
    {LETTER('c'), N_("Calipers"), N_("freeze the pulse wave, and measure it"), open_calipers,
     has_wave},
    {TIME_WINDOW_ZOOM_KEYS, "+ -", NULL, N_("zoom, from 1 minute to 24 hours"), zoom, NULL},
    {LETTER('w'), NULL, N_("change the speed of the sweep"), change_sweep, NULL},
    {.name = NULL},
};

const struct view_type VIEW_MONITOR = {
    .title = N_("Monitor"),
    .open = open_monitor,
    .close = free,
    .draw = draw,
    .animate = animate,
    .keys = KEYS,
};
