/* The Sessions view: the list of past sessions, or one of them opened. */
#include "base/core/language.h"
#include "ui/app/dialog.h"
#include "ui/app/export_task.h"
#include "ui/app/task.h"
#include "ui/views/sessions/review_panel.h"
#include "ui/views/sessions/session_list.h"

#define UNUSED_KEY int key __attribute__((unused))

struct sessions_view {
    struct app *app;
    struct session_list list;
    struct review *review; /* NULL while the list shows */
};

static struct review *review_of(const void *state)
{
    return ((const struct sessions_view *)state)->review;
}

static void *open_view(struct app *app)
{
    struct sessions_view *sessions = NEW(struct sessions_view);
    sessions->app = sessions->list.app = app;
    return sessions;
}

static void close_view(void *state)
{
    struct sessions_view *sessions = state;
    review_close(sessions->review);
    session_list_close(&sessions->list);
    free(sessions);
}

static void step(void *state)
{
    struct sessions_view *sessions = state;
    session_list_step(&sessions->list, !sessions->review && app_shows(sessions->app, state));
    if (sessions->review)
        review_step(sessions->review);
}

static void draw(void *state, struct area area)
{
    struct sessions_view *sessions = state;
    if (sessions->review)
        review_panel_draw(sessions->review, area);
    else
        session_list_draw(&sessions->list, area);
}

/* The session that is open, or else the one that is chosen; NULL if there is none. */
static const char *chosen_session(const struct sessions_view *sessions)
{
    return sessions->review ? sessions->review->recording->path : menu_value(&sessions->list.menu);
}

static void move_choice(void *state, int key)
{
    menu_move(&((struct sessions_view *)state)->list.menu, key);
}

static void open_session(void *state, UNUSED_KEY)
{
    struct sessions_view *sessions = state;
    review_open(sessions->app, chosen_session(sessions), &sessions->review);
}

static void tick(void *state, UNUSED_KEY)
{
    session_list_tick(&((struct sessions_view *)state)->list);
    move_choice(state, PRESS_DOWN);
}

static void compare(void *state, UNUSED_KEY)
{
    struct sessions_view *sessions = state;
    export_task_comparison(sessions->app, &sessions->list.ticked, session_list_folder(&sessions->list));
}

static bool set_folder(void *list, const char *folder, struct error *error)
{
    return session_list_set_folder(list, folder, error);
}

static void ask_folder(void *state, UNUSED_KEY)
{
    struct session_list *list = &((struct sessions_view *)state)->list;
    dialog_ask(list->app, (struct question){_("Folder"), _("Show the sessions in:"),
                                             session_list_folder(list), set_folder, list});
}

static void export_as(void *state, const char *name)
{
    const struct sessions_view *sessions = state;
    enum export_format format;
    if (chosen_session(sessions) && export_format_parse(name, &format))
        export_task_session(sessions->app, chosen_session(sessions), format,
                       sessions->review ? sessions->review->selection : RANGE_EMPTY);
}

static void export_workbook(void *state, UNUSED_KEY)
{
    export_as(state, export_format_name(EXPORT_XLSX));
}

static void choose_format(void *state, UNUSED_KEY)
{
    dialog_choose(((struct sessions_view *)state)->app, _("Export"), export_task_formats(), export_as,
                  state);
}

static void report(void *state, UNUSED_KEY)
{
    export_task_report(((struct sessions_view *)state)->app, chosen_session(state));
}

static void move_cursor(void *state, int key)
{
    review_move(review_of(state), key);
}

static void zoom(void *state, int key)
{
    review_zoom(review_of(state), key);
}

static void toggle_selecting(void *state, UNUSED_KEY)
{
    review_toggle_selecting(review_of(state));
}

static void select_phase(void *state, int key)
{
    if (!review_select_phase(review_of(state), key == PRESS_DOWN))
        app_say(review_of(state)->app, "%s", _("No phase of a test lies that way."));
}

static void toggle_wave(void *state, UNUSED_KEY)
{
    review_of(state)->shows_wave ^= true;
}

static void list_results(void *state, UNUSED_KEY)
{
    review_panel_list_results(review_of(state));
}

static bool add_mark(void *review, const char *text, struct error *error)
{
    return review_add_mark(review, *text ? text : "mark", error);
}

static void ask_mark(void *state, UNUSED_KEY)
{
    struct review *review = review_of(state);
    dialog_ask(review->app, (struct question){_("Mark"), _("What happened at the cursor?"), NULL,
                                              add_mark, review});
}

static void go_back(void *state, UNUSED_KEY)
{
    struct sessions_view *sessions = state;
    if (review_has_selection(sessions->review)) {
        review_select(sessions->review, (struct range){0});
        return;
    }
    review_close(sessions->review);
    sessions->review = NULL;
}

static bool is_open(const void *state)
{
    return review_of(state) != NULL;
}

static bool shows_list(const void *state)
{
    return !is_open(state);
}

static bool has_session(const void *state)
{
    return chosen_session(state) != NULL;
}

static bool has_choice(const void *state)
{
    return shows_list(state) && has_session(state);
}

static bool can_compare(const void *state)
{
    return shows_list(state) && ((const struct sessions_view *)state)->list.ticked.count > 1;
}

static bool has_wave(const void *state)
{
    return is_open(state) && review_of(state)->recording->wave_rate_hz > 0;
}

static bool is_selecting(const void *state)
{
    return is_open(state) && !isnan(review_of(state)->anchor_s);
}

static const struct key_binding KEYS[] = {
    {MENU_KEYS, "↑↓", NULL, N_("move through the list"), move_choice, has_choice},
    {{PRESS_ENTER}, "Enter", N_("Open"), N_("open what is chosen"), open_session, has_choice},
    {{' '}, N_("Space"), N_("Tick"), N_("tick sessions to compare them"), tick, has_choice},
    {{'p'}, "p", N_("Compare"), N_("write a report on the ticked sessions"), compare, can_compare},

    {{PRESS_ESCAPE},
     "Esc",
     N_("Back"),
     N_("drop the selection, or close the session"),
     go_back,
     is_open},
    {TIME_WINDOW_MOVE_KEYS, "←→", N_("Cursor"), N_("move the cursor; PgUp, PgDn, Home, End jump"),
     move_cursor, is_open},
    {TIME_WINDOW_ZOOM_KEYS, "+ -", N_("Zoom"), N_("zoom, from 1 minute to 24 hours"), zoom,
     is_open},
    {{' '},
     N_("Space"),
     N_("To here"),
     N_("end the selection here"),
     toggle_selecting,
     is_selecting},
    {{' '},
     N_("Space"),
     N_("Select"),
     N_("select a stretch, for its statistics"),
     toggle_selecting,
     is_open},
    {{'m'}, "m", N_("Mark"), N_("put a note at the cursor"), ask_mark, is_open},

    {{'e'},
     "e",
     "Excel",
     N_("export the session or the selection to xlsx"),
     export_workbook,
     has_session},
    {{'p'}, "p", N_("Report"), N_("write the report of this session"), report, has_session},
    {{'f'}, "f", N_("Export"), N_("export in another format"), choose_format, has_session},
    {{'w'}, "w", N_("Pleth"), N_("show the pulse wave at the cursor"), toggle_wave, has_wave},
    {{'i', PRESS_ENTER},
     "i",
     N_("Results"),
     N_("list the results of the tests"),
     list_results,
     is_open},
    {{PRESS_UP, PRESS_DOWN},
     "↑↓",
     N_("Phase"),
     N_("select the phase before or after"),
     select_phase,
     is_open},
    {{'c'}, "c", N_("Folder"), N_("look in another folder"), ask_folder, shows_list},
    {.run = NULL},
};

/* Often enough that what was read in the background shows at once. */
const struct view_type VIEW_SESSIONS = {.title = N_("Sessions"),
                                   .open = open_view,
                                   .close = close_view,
                                   .step = step,
                                   .draw = draw,
                                   .redraw_s = 0.2,
                                   .keys = KEYS};
