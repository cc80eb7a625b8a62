#include "ui/app/dialog.h"
#include "ui/views/signal/demo_knobs.h"
#include "ui/views/signal/panels.h"
#include "ui/views/tabs.h"

enum {
    NUMBER_COLUMNS = 27,
    WIDTH_FOR_WAVES = 48,
    WIDTH_FOR_CHARTS = 72,
    HEIGHT_FOR_KNOBS = 12,
    HEIGHT_FOR_BOTH_CURVES = 27,
};

static const double USUAL_HAEMOGLOBIN = 140, LEAST_HAEMOGLOBIN = 30, MOST_HAEMOGLOBIN = 250;

struct signal_view {
    struct app *app;
    struct spectrum *spectrum;
    double haemoglobin_g_per_l;
    size_t knob;
    bool shows_dissociation, shows_both_curves;
};

static void *open_view(struct app *app)
{
    struct signal_view *view = NEW(struct signal_view);
    view->app = app;
    view->spectrum = spectrum_new(SPECTRUM_SIZE_LIMIT);
    view->haemoglobin_g_per_l = USUAL_HAEMOGLOBIN;
    return view;
}

static void close_view(void *state)
{
    struct signal_view *view = state;
    free(view->spectrum);
    free(view);
}

/* Without a finger or without data, what the analyzer last found is stale. */
static struct signal_data gather_data(const struct bench *bench)
{
    const struct trend_row *present = device_present(bench->device);
    const struct analyzer *analyzer =
        present->status <= STATUS_NO_PULSE ? device_analyzer(bench->device) : NULL;
    return (struct signal_data){
        .bench = bench,
        .present = present,
        .curve = device_curve(bench->device),
        .details = analyzer_details(analyzer),
        .analysis = analyzer_state(analyzer),
        .spo2 = isnan(present->spo2) ? analyzer_state(analyzer).spo2 : present->spo2,
    };
}

static void draw_waves(const struct signal_data *data, struct area area)
{
    enum status status = data->present->status;
    if (data->details.wave) {
        signal_draw_raw(data, area_take_top(&area, area.height / 2));
        signal_draw_filtered(data, area);
        return;
    }
    draw_centred(draw_box(area, STYLE_PLETH, _("Pleth"), NULL), STYLE_WARNING,
                 status > STATUS_NO_PULSE ? status_label(status)
                                          : _("This device sends no waveform"));
}

/* The calibration curve means nothing for a device that sends no light, so it gives way. */
static void draw_charts(struct signal_view *view, const struct signal_data *data, struct area area)
{
    view->shows_both_curves = area.height >= HEIGHT_FOR_BOTH_CURVES && data->details.has_red;
    if (data->details.wave)
        signal_draw_spectrum(data, view->spectrum,
                             area_take_top(&area, area.height / (view->shows_both_curves ? 3 : 2)));
    if (view->shows_both_curves)
        signal_draw_calibration(data, area_take_top(&area, area.height / 2));
    if (view->shows_both_curves || view->shows_dissociation || !data->details.has_red)
        signal_draw_dissociation(data, area);
    else
        signal_draw_calibration(data, area);
}

static void draw(void *state, struct area area)
{
    struct signal_view *view = state;
    const struct bench *bench = view->app->bench;
    if (!bench->device) {
        draw_centred(area, STYLE_WARNING, status_label(STATUS_NO_DATA));
        return;
    }
    if (device_demo_controls(bench->device) && area.height >= HEIGHT_FOR_KNOBS)
        demo_knobs_draw(device_demo_controls(bench->device), view->knob, &area);

    const char *warning = analyzer_warning(device_analyzer(bench->device));
    if (warning) {
        struct area top = area_take_top(&area, draw_paragraph_height(area.width, warning));
        draw_paragraph(&top, STYLE_WARNING, warning);
    }

    struct signal_data data = gather_data(bench);
    int width = area.width;
    signal_draw_numbers(&data, view->haemoglobin_g_per_l,
                        area_take_right(&area, width >= WIDTH_FOR_WAVES ? NUMBER_COLUMNS : width));
    if (width >= WIDTH_FOR_CHARTS)
        draw_charts(view, &data, area_take_right(&area, area.width * 3 / 7));
    if (width >= WIDTH_FOR_WAVES)
        draw_waves(&data, area);
}

static bool is_demo(const void *state)
{
    const struct signal_view *view = state;
    return device_demo_controls(view->app->bench->device) != NULL;
}

static void choose_knob(void *state, int key)
{
    struct signal_view *view = state;
    view->knob = demo_knobs_next(view->knob, key == PRESS_LEFT ? -1 : 1);
}

static void turn_knob(void *state, int key)
{
    struct signal_view *view = state;
    demo_knobs_turn(device_demo_controls(view->app->bench->device), view->knob,
                    key == PRESS_DOWN || key == '-' ? -1 : 1);
}

static void reset_knobs(void *state, UNUSED_KEY)
{
    struct signal_view *view = state;
    demo_knobs_reset(device_demo_controls(view->app->bench->device));
}

static bool has_hidden_curve(const void *state)
{
    const struct signal_view *view = state;
    const struct bench *bench = view->app->bench;
    return !view->shows_both_curves && bench->device && gather_data(bench).details.has_red;
}

static void swap_curves(void *state, UNUSED_KEY)
{
    struct signal_view *view = state;
    view->shows_dissociation = !view->shows_dissociation;
}

static bool has_both_lights(const void *state)
{
    const struct signal_view *view = state;
    return analyzer_details(device_analyzer(view->app->bench->device)).has_red;
}

static void swap_lights(void *state, UNUSED_KEY)
{
    struct signal_view *view = state;
    device_swap_lights(view->app->bench->device);
}

static bool accept_haemoglobin(void *state, const char *answer, struct error *error)
{
    struct signal_view *view = state;
    double value;
    if (!number_parse(answer, &value) || value < LEAST_HAEMOGLOBIN || value > MOST_HAEMOGLOBIN)
        return FAIL(error, _("Type a number from %.0f to %.0f; 14 g/dl is 140 g/l."),
                    LEAST_HAEMOGLOBIN, MOST_HAEMOGLOBIN);
    view->haemoglobin_g_per_l = value;
    return true;
}

static void ask_haemoglobin(void *state, UNUSED_KEY)
{
    struct signal_view *view = state;
    dialog_ask(view->app, (struct question){
                              .title = _("Haemoglobin, g/l"),
                              .text = _("The oxygen content of the blood is worked out from it."),
                              .accept = accept_haemoglobin,
                              .context = view,
                          });
}

static const struct key_binding KEYS[] = {
    {{PRESS_LEFT, PRESS_RIGHT},
     "←→",
     N_("Choose"),
     N_("choose what to change in the demo"),
     choose_knob,
     is_demo},
    {{PRESS_UP, PRESS_DOWN, '+', '=', '-'},
     "↑↓",
     N_("Change"),
     N_("raise or lower it; + and - do too"),
     turn_knob,
     is_demo},
    {{'0'}, "0", NULL, N_("put the demo's subject back to normal"), reset_knobs, is_demo},
    {{'c'},
     "c",
     N_("Curve"),
     N_("show the calibration or the dissociation curve"),
     swap_curves,
     has_hidden_curve},
    {{'x'},
     "x",
     N_("Swap red/IR"),
     N_("take red for infrared and infrared for red"),
     swap_lights,
     has_both_lights},
    {{'h'}, "h", "Hb", N_("set the haemoglobin for the oxygen content"), ask_haemoglobin, NULL},
    {.name = NULL},
};

const struct view_type VIEW_SIGNAL = {
    .title = N_("Signal"),
    .open = open_view,
    .close = close_view,
    .draw = draw,
    .redraw_s = 0.1,
    .keys = KEYS,
};
