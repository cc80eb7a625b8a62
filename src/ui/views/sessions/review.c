#include "ui/views/sessions/review.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "exercise/stretch.h"
#include "store/archive.h"
#include "ui/app/dialog.h"
#include "ui/app/task.h"
#include "ui/views/sessions/session_list.h"

static const double SHORTEST_SPAN_S = 60, FETCHED_AROUND_S = 120;

/* Of the trend, so that the cursor always stands on a row. */
static struct range whole_of(const struct review *review)
{
    const struct trend *trend = &review->recording->trend;
    return trend->count
               ? (struct range){trend->items[0].time_s, trend->items[trend->count - 1].time_s}
               : (struct range){0};
}

void review_close(struct review *review)
{
    if (!review)
        return;
    review->is_closed = true;
    if (review->is_in_task)
        return;
    recording_close(review->recording);
    free(review->statistics.items);
    free(review->wave.items);
    free(review);
}

/* What the tasks on a review work with. */
struct review_job {
    struct review *review;
    struct review **opened;
    char *text; /* a path, or a mark's text */
    struct buffer notes;
    struct range times;
    struct samples wave;
};

static void start_job(struct review_job job, const char *label, bool (*work)(void *, struct error *),
                      void (*finish)(void *, bool))
{
    struct review_job *copy = NEW(struct review_job);
    *copy = job;
    job.review->is_in_task = true;
    task_start(job.review->app, label, (struct task_steps){work, finish, copy});
}

static void end_job(struct review_job *job)
{
    job->review->is_in_task = false;
    if (job->review->is_closed)
        review_close(job->review);
    buffer_free(&job->notes);
    free(job->wave.items);
    free(job->text);
    free(job);
}

static void keep_note(void *context, const char *note)
{
    buffer_add_item(context, "\n", note);
}

static bool read_session(void *context, struct error *error)
{
    struct review_job *job = context;
    struct recording_options options = {.on_note = keep_note, .context = &job->notes};
    job->review->recording = recording_open(job->text, &options, error);
    return job->review->recording != NULL;
}

static void show_session(void *context, bool worked)
{
    struct review_job *job = context;
    struct review *review = job->review;
    review->is_closed = !worked;
    if (worked) {
        struct range whole = whole_of(review);
        double span_s = fmax(whole.high - whole.low, SHORTEST_SPAN_S);
        review->window = (struct time_window){span_s, whole.low + span_s, .cursor_s = whole.low};
        *job->opened = review;
        if (job->notes.size)
            dialog_tell(review->app, _("The session is not whole"), job->notes.data);
    }
    end_job(job);
}

void review_open(struct app *app, const char *path, struct review **opened)
{
    struct review *review = NEW(struct review);
    *review = (struct review){.app = app, .anchor_s = NAN, .wave_times = RANGE_EMPTY};
    start_job((struct review_job){review, opened, .text = text_duplicate(path)}, _("Opening the session"),
              read_session, show_session);
}

struct range review_strip(const struct review *review)
{
    struct range whole = whole_of(review);
    double from_s =
        fmin(review->window.cursor_s - REVIEW_STRIP_S / 2.0, whole.high - REVIEW_STRIP_S);
    from_s = fmax(from_s, whole.low);
    return (struct range){from_s, from_s + REVIEW_STRIP_S};
}

static void keep_sample(void *context, const struct sample *sample)
{
    ARRAY_PUSH((struct samples *)context, *sample);
}

static bool read_wave(void *context, struct error *error)
{
    struct review_job *job = context;
    return recording_read_wave(job->review->recording, job->times.low, job->times.high, keep_sample,
                               &job->wave, error);
}

static void show_wave(void *context, bool worked)
{
    struct review_job *job = context;
    struct review *review = job->review;
    struct samples former = review->wave;
    review->wave = job->wave;
    job->wave = former;
    review->wave_times = worked ? job->times : RANGE_EMPTY;
    review->shows_wave &= worked;
    end_job(job);
}

void review_step(struct review *review)
{
    struct range strip = review_strip(review), held = review->wave_times;
    if (!review->shows_wave || task_label(review->app) ||
        (strip.low >= held.low && strip.high <= held.high))
        return;
    struct range times = {strip.low - FETCHED_AROUND_S, strip.high + FETCHED_AROUND_S};
    start_job((struct review_job){review, .times = times}, _("Reading the waveform"), read_wave,
              show_wave);
}

static bool store_mark(void *context, struct error *error)
{
    const struct review_job *job = context;
    return archive_add_mark(job->review->recording->path, job->times.low, job->text, error);
}

static void note_mark(struct review *review, double time_s, const char *text)
{
    events_add(&review->recording->events, time_s, EVENT_MARK, text);
    app_say(review->app, "%s", _("Marked"));
}

static void show_mark(void *context, bool worked)
{
    struct review_job *job = context;
    if (worked)
        note_mark(job->review, job->times.low, job->text);
    end_job(job);
}

bool review_add_mark(struct review *review, const char *text, struct error *error)
{
    struct live *live = review->app->live;
    double time_s = review->window.cursor_s;
    if (task_label(review->app))
        return FAIL(error, _("Please wait: %s"), task_label(review->app));
    if (session_is_running(review->app, review->recording->path)) {
        live_add_event_at(live, recorder_start_s(live->recorder) + time_s, EVENT_MARK, text);
        note_mark(review, time_s, text);
    } else {
        start_job((struct review_job){review, .text = text_duplicate(text), .times.low = time_s},
                  _("Saving the mark"), store_mark, show_mark);
    }
    return true;
}

bool review_has_selection(const struct review *review)
{
    return review->selection.high > review->selection.low || !isnan(review->anchor_s);
}

static void measure(struct review *review, struct range times)
{
    const struct recording *recording = review->recording;
    review->selection = times;
    review->phase = NULL;
    free(review->statistics.items);
    review->statistics =
        results_of_stretch(&recording->trend, &recording->beats, times.low, times.high);
}

void review_select(struct review *review, struct range times)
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

void review_toggle_selecting(struct review *review)
{
    review->anchor_s = isnan(review->anchor_s) ? review->window.cursor_s : NAN;
    drag(review);
}

void review_move(struct review *review, int key)
{
    time_window_move(&review->window, key, whole_of(review));
    drag(review);
}

void review_zoom(struct review *review, int key)
{
    time_window_zoom(&review->window, key, whole_of(review));
}

/* A phase has the rows from its start up to, but without, its end. */
static struct range rows_of(const struct phase_span *phase)
{
    return (struct range){ceil(phase->from_s), ceil(phase->to_s) - 1};
}

bool review_select_phase(struct review *review, bool next)
{
    struct range whole = whole_of(review);
    struct phase_spans phases = events_phases(&review->recording->events, whole.high + 1);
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
    }
    free(phases.items);
    return found != NULL;
}
