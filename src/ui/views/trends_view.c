#include "ui/app/dialog.h"
#include "ui/app/recording_control.h"
#include "ui/views/tabs.h"
#include "ui/widgets/live_trend.h"
#include "ui/widgets/trend_selection.h"

static const struct beats NO_BEATS; /* the device keeps too few of them for a variability */

struct trends_view {
    struct live_trend trend; /* first, for its keys */
    struct app *app;
    struct trend_selection selection; /* only while the trend is frozen */
};

static void *open_trends(struct app *app)
{
    struct trends_view *view = NEW(struct trends_view);
    view->trend = live_trend_start(app->bench);
    view->app = app;
    return view;
}

static void close_trends(void *state)
{
    free(((struct trends_view *)state)->selection.statistics.items);
    free(state);
}

static void draw(void *state, struct area area)
{
    struct trends_view *view = state;
    struct trend_panel panel = live_trend_panel(&view->trend);
    if (!live_trend_is_frozen(view))
        trend_selection_set(&view->selection, (struct range){0}, panel.trend, &NO_BEATS);
    panel.selection = view->selection.times;
    trend_selection_draw(&view->selection, panel.origin_s, NULL, &area);
    trend_panel_draw_all(&panel, live_trend_note(&view->trend).text, area);
}

static void move_cursor(void *state, int key)
{
    struct trends_view *view = state;
    live_trend_move_cursor(view, key);
    trend_selection_drag(&view->selection, view->trend.window.cursor_s, &view->trend.rows,
                         &NO_BEATS);
}

static void toggle_selecting(void *state, UNUSED_KEY)
{
    struct trends_view *view = state;
    if (!live_trend_is_frozen(view) || isnan(view->trend.window.cursor_s))
        live_trend_move_cursor(view, PRESS_END);
    trend_selection_toggle(&view->selection, view->trend.window.cursor_s);
    trend_selection_drag(&view->selection, view->trend.window.cursor_s, &view->trend.rows,
                         &NO_BEATS);
}

static bool save(void *state, const char *note, struct error *error)
{
    struct trends_view *view = state;
    struct event event = measurement_to_event(&view->selection.measurement, note);
    AUTO_FREE char *text = event.text;
    return recording_control_add_measurement(view->app, &event, error);
}

static void ask_note(void *state, UNUSED_KEY)
{
    dialog_ask_measurement(((struct trends_view *)state)->app, save, state);
}

static bool has_selection(const void *state)
{
    return trend_selection_has_length(&((const struct trends_view *)state)->selection);
}

static const struct key_binding KEYS[] = {
    {TIME_WINDOW_ZOOM_KEYS, "+ -", N_("Zoom"), N_("zoom, from 1 minute to 24 hours"),
     live_trend_zoom, NULL},
    {TIME_WINDOW_MOVE_KEYS, "←→", N_("Cursor"), N_("move the cursor; PgUp, PgDn, Home, End jump"),
     move_cursor, NULL},
    {{'f', PRESS_ESCAPE},
     "f",
     N_("Follow"),
     N_("go back to the present"),
     live_trend_toggle_freeze,
     live_trend_is_frozen},
    {LETTER('f'), N_("Freeze"), N_("hold the picture; recording goes on"), live_trend_toggle_freeze,
     NULL},
    {{PRESS_ENTER},
     "Enter",
     N_("Save"),
     N_("save the measurement with the session"),
     ask_note,
     has_selection},
    {{' '},
     N_("Space"),
     N_("Select"),
     N_("select a stretch, for its statistics"),
     toggle_selecting,
     NULL},
    {.name = NULL},
};

const struct view_type VIEW_TRENDS = {
    .title = N_("Trends"), .open = open_trends, .close = close_trends, .draw = draw, .keys = KEYS};
