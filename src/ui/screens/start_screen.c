#include "ui/screens/start_screen.h"

#include "base/os/clock.h"
#include "base/os/file.h"
#include "port/serial.h"
#include "ui/app/dialog.h"

static const double LIST_EVERY_S = 1;
enum { WIDEST = 76 };

/* Menu values that are no port's path. */
#define DEMO "demo"
#define OTHER_PORT "other"
#define SESSIONS "sessions"

struct start_screen {
    struct menu menu; /* first, for menu_move() */
    struct app *app;
    double list_at_s;
    char device[sizeof((struct settings){0}).device]; /* "" to detect it */
};

/* The remembered port comes first, so that Enter alone opens it again. */
static void list_choices(struct start_screen *screen)
{
    struct menu *menu = &screen->menu;
    const char *last = screen->app->settings.port;
    menu_clear(menu);
    if (*last && file_exists(last))
        menu_add(menu, last, _("used last time"), last);
    AUTO_FREE struct serial_ports ports = serial_list();
    FOR_EACH (port, &ports)
        if (!file_is_same(port->path, last))
            menu_add(menu, port->path, port->description, port->path);
    menu_add(menu, _("Demo"), _("a simulated subject; no oximeter is needed"), DEMO);
    menu_add(menu, _("Another port"), _("type its path"), OTHER_PORT);
    menu_add(menu, _("Past sessions"), _("browse, export and report"), SESSIONS);
}

static void draw(void *state, struct area area)
{
    struct start_screen *screen = state;
    if (clock_monotonic_s() >= screen->list_at_s) {
        list_choices(screen);
        screen->list_at_s = clock_monotonic_s() + LIST_EVERY_S;
    }
    area = area_centre(area, WIDEST, (int)screen->menu.items.count + 8);
    if (area.height > 8) {
        draw_centred(area_take_top(&area, 2), STYLE_BOLD, _("A bench for pulse oximeters"));
        struct area line = area_take_bottom(&area, 3);
        area_take_top(&line, 1);
        struct area hint = area_row(line, 1);
        draw_text(&line, STYLE_PLAIN, " %s ", _("Device:"));
        draw_text(&line, STYLE_BOLD, "%s", *screen->device ? screen->device : _("detect it"));
        draw_text(&hint, STYLE_DIM, " %s", _("An adapter appears here when it is plugged in."));
    }
    menu_draw(&screen->menu, draw_box(area_take_top(&area, (int)screen->menu.items.count + 2),
                                      STYLE_KEY, _("Source"), NULL));
}

static bool connect_to(struct start_screen *screen, struct source_choice choice,
                       struct error *error)
{
    if (!app_connect(screen->app, &choice, error))
        return false;
    screen->app->tab = TAB_MONITOR;
    app_pop(screen->app, screen);
    return true;
}

static bool open_port(void *context, const char *path, struct error *error)
{
    struct start_screen *screen = context;
    const struct settings *last = &screen->app->settings;
    struct source_choice choice = screen->app->defaults;
    choice.port = path;
    choice.device = *screen->device ? screen->device : NULL;
    if (!choice.line.baud && text_equal(choice.device, last->device))
        choice.line = last->line;
    return connect_to(screen, choice, error);
}

static bool open_typed_port(void *context, const char *answer, struct error *error)
{
    AUTO_FREE char *path = dialog_path(answer);
    return open_port(context, path, error);
}

static void open_demo(void *state, UNUSED_KEY)
{
    struct start_screen *screen = state;
    struct source_choice choice = screen->app->defaults;
    struct error error;
    choice.demo = true;
    choice.device = NULL;
    if (!connect_to(screen, choice, &error))
        dialog_fail(screen->app, &error);
}

static void open_sessions(void *state, UNUSED_KEY)
{
    struct app *app = ((struct start_screen *)state)->app;
    app->tab = TAB_SESSIONS;
    app_pop(app, state);
}

static void open_choice(void *state, int key)
{
    struct start_screen *screen = state;
    const char *value = menu_value(&screen->menu);
    struct error error;
    if (text_equal(value, DEMO))
        open_demo(screen, key);
    else if (text_equal(value, SESSIONS))
        open_sessions(screen, key);
    else if (text_equal(value, OTHER_PORT))
        dialog_ask(screen->app,
                   (struct question){_("Another port"), NULL, "/dev/", open_typed_port, screen});
    else if (!open_port(screen, value, &error))
        dialog_fail(screen->app, &error);
}

static void set_device(void *context, const char *name)
{
    struct start_screen *screen = context;
    text_copy(screen->device, sizeof screen->device, name);
}

static void choose_device(void *state, UNUSED_KEY)
{
    dialog_choose_device(((struct start_screen *)state)->app, _("Device"), set_device, state);
}

static bool has_source(const void *state)
{
    return device_receiver(((const struct start_screen *)state)->app->bench->device) != NULL;
}

static void close_screen(void *state)
{
    menu_clear(&((struct start_screen *)state)->menu);
    free(state);
}

static const struct key_binding KEYS[] = {
    {MENU_KEYS, "↑↓", N_("Move"), N_("move through the list"), menu_move, NULL},
    {{PRESS_ENTER}, "Enter", N_("Open"), N_("open what is chosen"), open_choice, NULL},
    {LETTER('d'), N_("Demo"), N_("start the simulated subject"), open_demo, NULL},
    {LETTER('c'), N_("Device"), N_("name the device, or have it detected"), choose_device, NULL},
    {{'5', 's'}, "5", N_("Sessions"), N_("browse past sessions"), open_sessions, NULL},
    {{PRESS_ESCAPE}, "Esc", N_("Back"), N_("keep the present source"), CLOSE_VIEW, has_source},
    {.name = NULL},
};

static const struct view_type VIEW_START = {.close = close_screen, .draw = draw, .keys = KEYS};

void start_screen_open(void *state, UNUSED_KEY)
{
    struct app *app = state;
    struct start_screen *screen = NEW(struct start_screen);
    screen->app = app;
    set_device(screen, app->defaults.device ? app->defaults.device : app->settings.device);
    list_choices(screen);
    app_push(app, &VIEW_START, screen);
}
