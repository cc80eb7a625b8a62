#include "ui/views/tabs.h"
#include "ui/widgets/live_trend.h"

static void *open_trends(struct app *app)
{
    struct live_trend *trend = NEW(struct live_trend);
    *trend = live_trend_start(app->bench);
    return trend;
}

static void draw(void *state, struct area area)
{
    struct trend_panel panel = live_trend_panel(state);
    trend_panel_draw_all(&panel, live_trend_note(state).text, area);
}

static const struct key_binding KEYS[] = {
    {TIME_WINDOW_ZOOM_KEYS, "+ -", N_("Zoom"), N_("zoom, from 1 minute to 24 hours"),
     live_trend_zoom, NULL},
    {TIME_WINDOW_MOVE_KEYS, "←→", N_("Cursor"), N_("move the cursor; PgUp, PgDn, Home, End jump"),
     live_trend_move_cursor, NULL},
    {{'f', PRESS_ESCAPE},
     "f",
     N_("Follow"),
     N_("go back to the present"),
     live_trend_toggle_freeze,
     live_trend_is_frozen},
    {LETTER('f'), N_("Freeze"), N_("hold the picture; recording goes on"), live_trend_toggle_freeze,
     NULL},
    {.name = NULL},
};

const struct view_type VIEW_TRENDS = {
    .title = N_("Trends"), .open = open_trends, .close = free, .draw = draw, .keys = KEYS};
