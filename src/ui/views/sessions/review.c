#include "ui/views/sessions/review.h"

#include "exercise/annotation.h"
#include "exercise/results.h"
#include "report/common/describe.h"
#include "ui/app/dialog.h"
#include "ui/app/export_task.h"
#include "ui/app/task.h"
#include "ui/views/calipers/calipers.h"
#include "ui/views/sessions/review_files.h"

static const double SHORTEST_SPAN_S = 60;

/* Fetches the waveform that has come into view. */
static void step(void *state)
{
    struct review *review = state;
    struct range strip = review_strip(review), held = review->wave_times;
    if (review->shows_wave && !task_label(review->app) &&
        (strip.low < held.low || strip.high > held.high))
        review_fetch_wave(review, NULL);
}

static void review_select(struct review *review, struct range times)
{
    review->phase = NULL;
    trend_selection_set(&review->selection, times, &review->recording->trend,
                        &review->recording->beats);
}

static void drag(struct review *review)
{
    trend_selection_drag(&review->selection, review->window.cursor_s, &review->recording->trend,
                         &review->recording->beats);
}

static void toggle_selecting(void *state, UNUSED_KEY)
{
    struct review *review = state;
    review->phase = NULL;
    trend_selection_toggle(&review->selection, review->window.cursor_s);
    drag(review);
}

static void move_cursor(void *state, int key)
{
    struct review *review = state;
    time_window_move(&review->window, key, review_times(review));
    drag(review);
}

static void put_cursor(struct review *review, double time_s)
{
    struct range whole = review_times(review);
    review->window.cursor_s = time_s;
    time_window_follow(
        &review->window,
        (struct range){whole.low, fmin(whole.high, time_s + 0.8 * review->window.span_s)});
}

static void zoom(void *state, int key)
{
    struct review *review = state;
    time_window_zoom(&review->window, key, review_times(review));
}

/* A phase has the rows from its start up to, but without, its end. */
static struct range rows_of(const struct phase_span *phase)
{
    return (struct range){ceil(phase->from_s), ceil(phase->to_s) - 1};
}

/* The first phase after the cursor, or the last before it. */
static void select_phase(void *state, int key)
{
    struct review *review = state;
    bool next = key == PRESS_DOWN;
    struct range whole = review_times(review);
    AUTO_FREE struct phase_spans phases = events_phases(&review->recording->events, whole.high + 1);
    struct time_window *window = &review->window;
    const struct phase_span *found = NULL;
    FOR_EACH (phase, &phases) {
        struct range rows = rows_of(phase);
        double ahead_s = rows.low - window->cursor_s;
        bool is_next = !found && (ahead_s > 0 || (!review->phase && rows.high >= window->cursor_s));
        if (rows.high > rows.low && (next ? is_next : ahead_s < 0))
            found = phase;
    }
    if (found) {
        review_select(review, rows_of(found));
        review->phase = found->name;
        put_cursor(review, review->selection.times.low);
    } else {
        app_say(review->app, "%s", _("No phase of a test lies that way."));
    }
}

static void add_results(struct menu *menu, const char *title, const struct results *results,
                        struct range times)
{
    AUTO_FREE char *span = text_format("%.0f %.0f", ceil(times.low), floor(times.high));
    menu_add(menu, title, number_clock(times.low).text, span);
    FOR_EACH (result, results) {
        AUTO_FREE char *label = text_format("  %s", result->label);
        menu_add(menu, label, result->shown, span);
    }
}

static void select_span(void *context, const char *span)
{
    char *rest;
    double from_s = strtod(span, &rest);
    review_select(context, (struct range){from_s, strtod(rest, NULL)});
}

static void list_results(void *state, UNUSED_KEY)
{
    struct review *review = state;
    const struct recording *recording = review->recording;
    struct menu menu = {0};
    struct test_outcomes tests =
        results_of_tests(&recording->trend, &recording->events, &recording->beats);
    FOR_EACH (test, &tests)
        add_results(&menu, describe_test(test).text, &test->results,
                    (struct range){test->from_s, test->to_s});
    test_outcomes_free(&tests);
    struct range times = {recording->from_s, recording->to_s};
    AUTO_FREE struct results whole =
        results_between(&recording->trend, &recording->beats, times.low, times.high);
    add_results(&menu, _("The whole session"), &whole, times);
    dialog_choose(review->app, _("Results"), menu, select_span, review);
}

static void toggle_wave(void *state, UNUSED_KEY)
{
    ((struct review *)state)->shows_wave ^= true;
}

static bool add_mark(void *state, const char *typed, struct error *error)
{
    struct review *review = state;
    return review_add_event(review,
                            &(struct event){review->window.cursor_s, EVENT_MARK,
                                            *typed ? (char *)typed : (char *)"mark"},
                            error);
}

static void ask_mark(void *state, UNUSED_KEY)
{
    struct review *review = state;
    dialog_ask(review->app, (struct question){_("Mark"), _("What happened at the cursor?"), NULL,
                                              add_mark, review});
}

static void export_as(void *context, const char *format)
{
    struct review *review = context;
    export_task_session(review->app, review->recording->path, format, review->selection.times);
}

static void export_session(struct review *review)
{
    int key = review->export_key;
    if (key == 'e')
        export_as(review, "xlsx");
    else if (key == 'f')
        dialog_choose(review->app, _("Export"), export_task_formats(), export_as, review);
    else
        export_task_report(review->app, review->recording->path);
}

/* Exports go into a session's folder, so a file becomes a session first. */
static void export(void *state, int key)
{
    ((struct review *)state)->export_key = key;
    review_make_session(state, export_session);
}

static bool save_selection(void *state, const char *note, struct error *error)
{
    struct review *review = state;
    struct event event = measurement_to_event(&review->selection.measurement, note);
    AUTO_FREE char *text = event.text;
    return review_add_event(review, &event, error);
}

static void ask_note(void *state, UNUSED_KEY)
{
    dialog_ask_measurement(((struct review *)state)->app, save_selection, state);
}

static void show_calipers(struct review *review)
{
    if (app_shows(review->app, review))
        calipers_open(review->app, (struct calipers_setup){&review->wave, &review->recording->beats,
                                                           review->window.cursor_s, 0,
                                                           review_add_event, review});
}

static void open_calipers(void *state, UNUSED_KEY)
{
    review_fetch_wave(state, show_calipers);
}

static void add_test(void *state, const char *name)
{
    struct review *review = state;
    const struct recording *recording = review->recording;
    struct range effort = review->selection.times;
    struct error error;
    struct exercise *exercise = exercise_load(name, &error);
    struct events events = {0};
    events_add_all(&events, &recording->events);
    struct added_test annotation = {exercise, effort.low, effort.high, recording->from_s,
                                    recording->to_s};
    if (exercise && annotation_add_test(&events, annotation, &error) &&
        review_change_tests(review, &events, &error))
        review_select(review, (struct range){0});
    else
        dialog_fail(review->app, &error);
    events_free(&events);
    exercise_free(exercise);
}

static void choose_test(void *state, UNUSED_KEY)
{
    struct names names = data_list("exercises", ".ini");
    struct menu menu = {0};
    FOR_EACH (name, &names) {
        struct error ignored;
        struct exercise *exercise = exercise_load(*name, &ignored);
        if (exercise && annotation_suits(exercise))
            menu_add(&menu, *name, exercise->title, *name);
        exercise_free(exercise);
    }
    names_free(&names);
    dialog_choose(((struct review *)state)->app, _("The selection is the hold or the load of"),
                  menu, add_test, state);
}

static void take_boundary(void *state, UNUSED_KEY)
{
    struct review *review = state;
    review->boundary_s =
        annotation_nearest_boundary(&review->recording->events, review->window.cursor_s);
    review_select(review, (struct range){0});
    put_cursor(review, review->boundary_s);
}

static void drop_boundary(void *state, UNUSED_KEY)
{
    struct review *review = state;
    struct error error;
    struct events events = {0};
    events_add_all(&events, &review->recording->events);
    if (review->boundary_s == review->window.cursor_s ||
        (annotation_move_boundary(&events, review->boundary_s, review->window.cursor_s, &error) &&
         review_change_tests(review, &events, &error)))
        review->boundary_s = NAN;
    else
        dialog_fail(review->app, &error);
    events_free(&events);
}

static void go_back(void *state, UNUSED_KEY)
{
    struct review *review = state;
    if (trend_selection_is_shown(&review->selection))
        review_select(review, (struct range){0});
    else if (!isnan(review->boundary_s))
        review->boundary_s = NAN;
    else
        app_pop(review->app, review);
}

static bool has_wave(const void *state)
{
    return ((const struct review *)state)->recording->wave_rate_hz > 0;
}

static bool is_selecting(const void *state)
{
    return ((const struct review *)state)->selection.is_dragged;
}

static bool has_selection(const void *state)
{
    return trend_selection_has_length(&((const struct review *)state)->selection);
}

static bool has_boundary(const void *state)
{
    return !isnan(
        annotation_nearest_boundary(&((const struct review *)state)->recording->events, 0));
}

static bool moves_boundary(const void *state)
{
    return !isnan(((const struct review *)state)->boundary_s);
}

static const struct key_binding KEYS[] = {
    {{PRESS_ESCAPE},
     "Esc",
     N_("Back"),
     N_("drop the selection, or close the session"),
     go_back,
     NULL},
    {{PRESS_ENTER, 'b'},
     "Enter",
     N_("To here"),
     N_("put the boundary at the cursor"),
     drop_boundary,
     moves_boundary},
    {{PRESS_ENTER},
     "Enter",
     N_("Save"),
     N_("save the measurement with the session"),
     ask_note,
     has_selection},
    {LETTER('t'), N_("Test"), N_("call the selection a hold or a load"), choose_test,
     has_selection},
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
     NULL},
    {LETTER('c'), N_("Calipers"), N_("measure the pulse wave at the cursor"), open_calipers,
     has_wave},
    {LETTER('b'), N_("Boundary"), N_("move the nearest boundary of a phase"), take_boundary,
     has_boundary},
    {LETTER('p'), N_("Report"), N_("write the report of this session"), export, NULL},
    {TIME_WINDOW_MOVE_KEYS, "←→", N_("Cursor"), N_("move the cursor; PgUp, PgDn, Home, End jump"),
     move_cursor, NULL},
    {TIME_WINDOW_ZOOM_KEYS, "+ -", N_("Zoom"), N_("zoom, from 1 minute to 24 hours"), zoom, NULL},
    {LETTER('m'), N_("Mark"), N_("put a note at the cursor"), ask_mark, NULL},
    {LETTER('e'), "Excel", N_("export the session or the selection to xlsx"), export, NULL},
    {LETTER('f'), N_("Export"), N_("export in another format"), export, NULL},
    {LETTER('w'), N_("Pleth"), N_("show the pulse wave at the cursor"), toggle_wave, has_wave},
    {{'i', PRESS_ENTER},
     "i",
     N_("Results"),
     N_("list the results of the tests"),
     list_results,
     NULL},
    {{PRESS_UP, PRESS_DOWN},
     "↑↓",
     N_("Phase"),
     N_("select the phase before or after"),
     select_phase,
     NULL},
    {.name = NULL},
};

static const struct view_type VIEW_REVIEW = {
    .close = review_close, .step = step, .draw = review_panel_draw, .redraw_s = 0.2, .keys = KEYS};

static void show(struct review *review)
{
    struct range whole = review_times(review);
    double span_s = fmax(whole.high - whole.low, SHORTEST_SPAN_S);
    review->window = (struct time_window){span_s, whole.low + span_s, .cursor_s = whole.low};
    app_cover_tab(review->app, TAB_SESSIONS, &VIEW_REVIEW, review);
}

void review_open(struct app *app, const char *path, const struct column_choice *choice)
{
    review_load(app, path, choice, show, review_open);
}
