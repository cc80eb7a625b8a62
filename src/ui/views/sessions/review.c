#include "ui/views/sessions/review.h"

#include "base/os/file.h"
#include "exercise/results.h"
#include "exercise/trend_stats.h"
#include "report/common/describe.h"
#include "store/archive.h"
#include "ui/app/dialog.h"
#include "ui/app/export_task.h"
#include "ui/app/task.h"
#include "ui/views/sessions/review_panel.h"

static const double SHORTEST_SPAN_S = 60, FETCHED_AROUND_S = 120;

static void review_close(void *state)
{
    struct review *review = state;
    if (review->list.view)
        review->list.view->close(review->list.state);
    review->list.view = NULL;
    review->is_closed = true;
    if (review->is_in_task)
        return;
    recording_close(review->recording);
    free(review->statistics.items);
    free(review->wave.items);
    free(review);
}

static void start_job(struct review *review, struct review_job job, const char *label,
                      bool (*work)(void *, struct error *), void (*finish)(void *, bool))
{
    review->job = job;
    review->is_in_task = true;
    task_start(review->app, label, (struct task_steps){work, finish, review});
}

static void end_job(struct review *review)
{
    buffer_free(&review->job.notes);
    free(review->job.wave.items);
    free(review->job.text);
    review->is_in_task = false;
    if (review->is_closed)
        review_close(review);
}

static void keep_note(void *context, const char *note)
{
    buffer_add_item(context, "\n", note);
}

static bool read_session(void *context, struct error *error)
{
    struct review *review = context;
    struct recording_options options = {.notes = {keep_note, &review->job.notes}};
    review->recording = recording_open(review->job.text, &options, error);
    return review->recording != NULL;
}

static void keep_sample(void *context, const struct sample *sample)
{
    ARRAY_PUSH((struct samples *)context, *sample);
}

static bool read_wave(void *context, struct error *error)
{
    struct review *review = context;
    return recording_read_wave(review->recording, review->job.times.low, review->job.times.high,
                               keep_sample, &review->job.wave, error);
}

static void show_wave(void *context, bool worked)
{
    struct review *review = context;
    struct samples former = review->wave;
    review->wave = review->job.wave;
    review->job.wave = former;
    review->wave_times = worked ? review->job.times : RANGE_EMPTY;
    review->shows_wave &= worked;
    end_job(review);
}

/* Fetches the waveform that has come into view. */
static void step(void *state)
{
    struct review *review = state;
    struct range strip = review_strip(review), held = review->wave_times;
    if (!review->shows_wave || task_label(review->app) ||
        (strip.low >= held.low && strip.high <= held.high))
        return;
    struct range times = {strip.low - FETCHED_AROUND_S, strip.high + FETCHED_AROUND_S};
    start_job(review, (struct review_job){.times = times}, _("Reading the waveform"), read_wave,
              show_wave);
}

static bool store_mark(void *context, struct error *error)
{
    const struct review *review = context;
    return archive_add_mark(review->recording->path, review->job.times.low, review->job.text,
                            error);
}

static void show_mark(void *context, bool worked)
{
    struct review *review = context;
    if (worked) {
        events_add(&review->recording->events, review->job.times.low, EVENT_MARK, review->job.text);
        app_say(review->app, "%s", _("Marked"));
    }
    end_job(review);
}

static bool add_mark(void *context, const char *typed, struct error *error)
{
    struct review *review = context;
    struct bench *bench = review->app->bench;
    double time_s = review->window.cursor_s;
    if (task_label(review->app))
        return FAIL(error, _("Please wait: %s"), task_label(review->app));
    struct review_job job = {.text = text_duplicate(*typed ? typed : "mark"), .times.low = time_s};
    if (bench->recorder && file_is_same(bench_folder(bench), review->recording->path)) {
        bench_add_event(bench, recorder_start_s(bench->recorder) + time_s, EVENT_MARK, job.text);
        review->job = job;
        show_mark(review, true);
    } else {
        start_job(review, job, _("Saving the mark"), store_mark, show_mark);
    }
    return true;
}

static void measure(struct review *review, struct range times)
{
    const struct recording *recording = review->recording;
    review->selection = times;
    review->phase = NULL;
    free(review->statistics.items);
    review->statistics =
        results_between(&recording->trend, &recording->beats, times.low, times.high);
}

static void review_select(struct review *review, struct range times)
{
    review->anchor_s = NAN;
    measure(review, times);
}

static void drag(struct review *review)
{
    double anchor_s = review->anchor_s, cursor_s = review->window.cursor_s;
    if (!isnan(anchor_s))
        measure(review, (struct range){fmin(anchor_s, cursor_s), fmax(anchor_s, cursor_s)});
}

static void toggle_selecting(void *state, UNUSED_KEY)
{
    struct review *review = state;
    review->anchor_s = isnan(review->anchor_s) ? review->window.cursor_s : NAN;
    drag(review);
}

static void move_cursor(void *state, int key)
{
    struct review *review = state;
    time_window_move(&review->window, key, review_times(review));
    drag(review);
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
        window->cursor_s = review->selection.low;
        time_window_follow(
            window,
            (struct range){whole.low, fmin(whole.high, window->cursor_s + 0.8 * window->span_s)});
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

static void ask_mark(void *state, UNUSED_KEY)
{
    struct review *review = state;
    dialog_ask(review->app, (struct question){_("Mark"), _("What happened at the cursor?"), NULL,
                                              add_mark, review});
}

static void export_as(void *context, const char *format)
{
    struct review *review = context;
    export_task_session(review->app, review->recording->path, format, review->selection);
}

static void export(void *state, int key)
{
    struct review *review = state;
    if (key == 'e')
        export_as(review, "xlsx");
    else if (key == 'f')
        dialog_choose(review->app, _("Export"), export_task_formats(), export_as, review);
    else
        export_task_report(review->app, review->recording->path);
}

static void go_back(void *state, UNUSED_KEY)
{
    struct review *review = state;
    if (review_has_selection(review)) {
        review_select(review, (struct range){0});
        return;
    }
    review->app->tabs.items[TAB_SESSIONS] = review->list;
    review->list.view = NULL;
    review_close(review);
}

static bool has_wave(const void *state)
{
    return ((const struct review *)state)->recording->wave_rate_hz > 0;
}

static bool is_selecting(const void *state)
{
    return !isnan(((const struct review *)state)->anchor_s);
}

static const struct key_binding KEYS[] = {
    {{PRESS_ESCAPE},
     "Esc",
     N_("Back"),
     N_("drop the selection, or close the session"),
     go_back,
     NULL},
    {TIME_WINDOW_MOVE_KEYS, "←→", N_("Cursor"), N_("move the cursor; PgUp, PgDn, Home, End jump"),
     move_cursor, NULL},
    {TIME_WINDOW_ZOOM_KEYS, "+ -", N_("Zoom"), N_("zoom, from 1 minute to 24 hours"), zoom, NULL},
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
    {LETTER('m'), N_("Mark"), N_("put a note at the cursor"), ask_mark, NULL},
    {LETTER('e'), "Excel", N_("export the session or the selection to xlsx"), export, NULL},
    {LETTER('p'), N_("Report"), N_("write the report of this session"), export, NULL},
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

static const struct view_type VIEW_REVIEW = {.title = N_("Sessions"),
                                             .close = review_close,
                                             .step = step,
                                             .draw = review_panel_draw,
                                             .redraw_s = 0.2,
                                             .keys = KEYS};

static void show_session(void *context, bool worked)
{
    struct review *review = context;
    review->is_closed = !worked;
    if (worked) {
        struct range whole = review_times(review);
        double span_s = fmax(whole.high - whole.low, SHORTEST_SPAN_S);
        review->window = (struct time_window){span_s, whole.low + span_s, .cursor_s = whole.low};
        review->list = review->app->tabs.items[TAB_SESSIONS];
        review->app->tabs.items[TAB_SESSIONS] = (struct layer){&VIEW_REVIEW, review};
        if (review->job.notes.size)
            dialog_tell(review->app, _("The session is incomplete"), review->job.notes.data);
    }
    end_job(review);
}

void review_open(struct app *app, const char *path)
{
    struct review *review = NEW(struct review);
    *review = (struct review){.app = app, .anchor_s = NAN, .wave_times = RANGE_EMPTY};
    start_job(review, (struct review_job){.text = text_duplicate(path)}, _("Opening the session"),
              read_session, show_session);
}
