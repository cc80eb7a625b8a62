#include "ui/views/sessions/review_files.h"

#include "base/os/file.h"
#include "store/archive.h"
#include "store/session_copy.h"
#include "ui/app/dialog.h"
#include "ui/app/task.h"

static const double FETCHED_AROUND_S = 120;

/* The task reads the review, and writes only here. */
struct review_job {
    struct review *review;
    review_handler *then;
    char *path; /* to open, or to copy to */
    struct buffer notes;
    struct recording *opened;
    struct error refusal;
    struct preview *preview; /* of a table that did not open */
    column_choice_handler *open_again;
    struct range times;
    struct samples wave;
    struct events events; /* one to add, or all that there are to be */
};

void review_close(void *state)
{
    struct review *review = state;
    review->is_closed = true;
    if (review->tasks)
        return;
    recording_close(review->recording);
    free(review->selection.statistics.items);
    free(review->wave.items);
    free(review);
}

static void start_job(struct review_job job, const char *label,
                      bool (*work)(void *, struct error *), void (*finish)(void *, bool))
{
    struct review_job *copy = NEW(struct review_job);
    *copy = job;
    job.review->tasks++;
    task_start(job.review->app, label, (struct task_steps){work, finish, copy});
}

static void end_job(struct review_job *job, bool worked)
{
    job->review->tasks--;
    if (job->review->is_closed)
        review_close(job->review);
    else if (worked && job->then)
        job->then(job->review);
    buffer_free(&job->notes);
    events_free(&job->events);
    free(job->preview);
    free(job->wave.items);
    free(job->path);
    free(job);
}

static void keep_note(void *context, const char *note)
{
    buffer_add_item(context, "\n", note);
}

static bool load(void *context, struct error *error)
{
    struct review_job *job = context;
    struct recording_options options = column_choice_options(&job->review->choice);
    options.notes = (struct note_sink){keep_note, &job->notes};
    if ((job->opened = recording_open(job->path, &options, error)))
        return true;
    job->refusal = *error;
    job->preview = NEW(struct preview);
    return preview_read(job->path, &options, &job->refusal, job->preview);
}

static void show_loaded(void *context, bool worked)
{
    struct review_job *job = context;
    struct review *review = job->review;
    review->recording = job->opened;
    review->is_closed = !job->opened;
    if (worked && !job->opened)
        column_dialog_open(review->app, job->path, job->preview, job->refusal.text,
                           job->open_again);
    else if (worked && job->notes.size)
        dialog_tell(review->app,
                    job->opened->is_session ? _("The session is incomplete") : _("About this file"),
                    job->notes.data);
    end_job(job, worked);
}

void review_load(struct app *app, const char *path, const struct column_choice *choice,
                 review_handler *then, column_choice_handler *open_again)
{
    struct review *review = NEW(struct review);
    *review = (struct review){.app = app, .boundary_s = NAN, .wave_times = RANGE_EMPTY};
    if (choice)
        review->choice = *choice;
    start_job(
        (struct review_job){review, then, .path = text_duplicate(path), .open_again = open_again},
        _("Opening the session"), load, show_loaded);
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
    end_job(job, worked);
}

void review_fetch_wave(struct review *review, review_handler *then)
{
    struct range strip = review_strip(review);
    struct range times = {strip.low - FETCHED_AROUND_S, strip.high + FETCHED_AROUND_S};
    start_job((struct review_job){review, then, .times = times}, _("Reading the waveform"),
              read_wave, show_wave);
}

static bool write_copy(void *context, struct error *error)
{
    struct review_job *job = context;
    const struct recording *recording = job->review->recording;
    if (!job->path)
        return session_copy_update(recording, &job->events, error);
    return session_copy_write(recording, &job->events, job->path, error) &&
           (job->opened = recording_open(job->path, &(struct recording_options){0}, error));
}

static void show_copy(void *context, bool worked)
{
    struct review_job *job = context;
    struct review *review = job->review;
    if (job->opened) {
        recording_close(review->recording);
        review->recording = job->opened;
        review->is_copy = true;
        app_say(review->app, _("The original stays. The new session is in %s"), job->path);
        app_repeat_at_exit(review->app);
    } else if (worked) {
        struct events former = review->recording->events;
        review->recording->events = job->events;
        job->events = former;
        app_say(review->app, "%s", _("Saved"));
    }
    review->phase = NULL; /* it was borrowed from the events */
    end_job(job, worked);
}

static void save_copy(struct review *review, const struct events *events, review_handler *then)
{
    struct review_job job = {review, .then = then};
    if (!review->is_copy)
        job.path = session_copy_folder(review->recording, review->app->sessions_folder);
    events_add_all(&job.events, events);
    start_job(job, _("Saving the session"), write_copy, show_copy);
}

void review_make_session(struct review *review, review_handler *then)
{
    if (review->recording->is_session)
        then(review);
    else
        save_copy(review, &review->recording->events, then);
}

static bool is_free(const struct review *review, struct error *error)
{
    return !task_label(review->app) || FAIL(error, _("Please wait: %s"), task_label(review->app));
}

bool review_change_tests(struct review *review, const struct events *events, struct error *error)
{
    if (!is_free(review, error))
        return false;
    save_copy(review, events, NULL);
    return true;
}

static bool write_event(void *context, struct error *error)
{
    const struct review_job *job = context;
    return archive_add_event(job->review->recording->path, job->events.items, error);
}

static void note_event(struct review *review, const struct event *event)
{
    events_add(&review->recording->events, event->time_s, event->kind, event->text);
    app_say(review->app, "%s", event->kind == EVENT_MARK ? _("Marked") : _("Saved"));
}

static void show_event(void *context, bool worked)
{
    struct review_job *job = context;
    if (worked)
        note_event(job->review, job->events.items);
    end_job(job, worked);
}

bool review_add_event(void *state, const struct event *event, struct error *error)
{
    struct review *review = state;
    const struct recording *recording = review->recording;
    struct bench *bench = review->app->bench;
    if (!is_free(review, error))
        return false;
    if (bench->recorder && file_is_same(bench_folder(bench), recording->path)) {
        bench_add_event(bench, recorder_start_s(bench->recorder) + event->time_s, event->kind,
                        event->text);
        note_event(review, event);
        return true;
    }
    struct events events = {0};
    events_add(&events, event->time_s, event->kind, event->text);
    if (recording->is_session) {
        start_job((struct review_job){review, .events = events}, _("Saving the session"),
                  write_event, show_event);
    } else {
        events_add_all(&events, &recording->events);
        save_copy(review, &events, NULL);
        events_free(&events);
    }
    return true;
}
