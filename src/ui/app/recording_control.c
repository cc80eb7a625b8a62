#include "ui/app/recording_control.h"

#include "base/os/file.h"
#include "ui/app/dialog.h"

/* Starts a recording, or moves the one that is running. */
static bool record_under(struct app *app, const char *parent, struct error *error)
{
    struct bench *bench = app->bench;
    AUTO_FREE char *folder = file_expand_home(parent), *path = dated_path_new(folder, "", "");
    bool good = bench->recorder ? bench_move_recording(bench, path, error)
                                : bench_start_recording(bench, path, error);
    if (good)
        text_copy(app->sessions_folder, sizeof app->sessions_folder, folder);
    return good;
}

static bool take_folder(void *app, const char *answer, struct error *error)
{
    AUTO_FREE char *folder = dialog_path(answer);
    return *folder ? record_under(app, folder, error) : FAIL(error, _("type a folder"));
}

void recording_control_ask_folder(struct app *app, const char *fault)
{
    AUTO_FREE char *text = text_format(
        app->bench->recorder ? _("%s\nThe session is kept in memory. Go on in this folder:")
                             : _("%s\nKeep sessions in this folder instead:"),
        fault);
    dialog_ask(app, (struct question){_("Cannot write"), text, getenv("HOME"), take_folder, app});
}

static bool move_and_quit(void *context, const char *parent, struct error *error)
{
    struct app *app = context;
    return app->quitting = take_folder(app, parent, error);
}

void recording_control_quit(void *state, UNUSED_KEY)
{
    struct app *app = state;
    app->quitting = !bench_disk_fault(app->bench) || app->was_warned_of_loss;
    if (app->quitting)
        return;
    app->was_warned_of_loss = true;
    dialog_ask(
        app,
        (struct question){
            _("Cannot write"),
            _("The end of the session is only in memory. Esc and then q leave without it. Or save it in this folder:"),
            getenv("HOME"), move_and_quit, app});
}

bool recording_control_stop(struct app *app, struct error *error)
{
    if (!app->bench->recorder)
        return true;
    AUTO_FREE char *folder = text_duplicate(bench_folder(app->bench));
    bool good = bench_stop_recording(app->bench, error);
    if (good) {
        app_say(app, _("The session is in %s"), folder);
        app_repeat_at_exit(app);
    } else {
        error_set(error, _("%s. The end of the session is lost; what was written is intact."),
                  error->text);
    }
    return good;
}

void recording_control_start(struct app *app)
{
    struct error error;
    if (!app->bench->recorder && !record_under(app, app->sessions_folder, &error))
        recording_control_ask_folder(app, error.text);
}

bool recording_control_start_test(struct app *app, const char *name, struct error *error)
{
    struct bench *bench = app->bench;
    if (!runner_choose(&bench->runner, name, bench->now_s, error))
        return false;
    text_copy(app->test_name, sizeof app->test_name, name);
    recording_control_start(app);
    app->tab = TAB_MONITOR;
    return true;
}

bool recording_control_add_measurement(void *app, const struct event *event, struct error *error)
{
    struct bench *bench = ((struct app *)app)->bench;
    if (!bench->recorder || event->time_s < recorder_start_s(bench->recorder))
        return FAIL(error,
                    _("this stretch is in no recording: start one with r, and measure anew"));
    bench_add_event(bench, event->time_s, event->kind, event->text);
    app_say(app, "%s", _("Saved"));
    return true;
}

void recording_control_step(struct app *app)
{
    struct bench *bench = app->bench;
    const char *fault = bench_disk_fault(bench);
    if (fault && !app->had_disk_fault)
        recording_control_ask_folder(app, fault);
    app->had_disk_fault = fault != NULL;
    app->was_warned_of_loss &= app->had_disk_fault;

    struct error error;
    bool must_stop = bench_recording_is_full(bench) ||
                     (bench->recorder && device_has_ended(bench->device) && !fault);
    if (must_stop && !recording_control_stop(app, &error))
        dialog_fail(app, &error);
}

/* Whoever is in a session's first test can only be the one whom the label names. */
static bool has_finished_test(const struct bench *bench)
{
    return bench->recorder && (recorder_outcomes(bench->recorder)->count ||
                               recorder_outcome_is_pending(bench->recorder));
}

static bool set_label(void *context, const char *label, struct error *error)
{
    return bench_set_subject(((struct app *)context)->bench, label, error);
}

static bool check_label(const struct bench *bench, const char *label, struct error *error)
{
    if (strlen(label) >= sizeof bench->subject_label)
        return FAIL(error, _("the subject's label is too long: a code such as S01 will do"));
    return *label || FAIL(error, _("type a label"));
}

static bool correct_label(void *context, const char *label, struct error *error)
{
    return check_label(((struct app *)context)->bench, label, error) &&
           set_label(context, label, error);
}

/* A test that was chosen, or has just ended, begins anew for the next subject. */
static bool start_session(void *context, const char *label, struct error *error)
{
    struct app *app = context;
    struct bench *bench = app->bench;
    if (!check_label(bench, label, error))
        return false;
    if (!bench->recorder) /* the source has ended meanwhile */
        return set_label(app, label, error);
    if (text_equal(label, bench->subject_label)) {
        app_say(app, _("The session of %s goes on"), label);
        return true;
    }
    if (bench->runner.state == RUNNER_RUNNING)
        return FAIL(error, _("a test is running: finish or stop it first"));
    if (bench_disk_fault(bench))
        return FAIL(error,
                    _("this session is not saved yet: press Esc, then r for another folder"));

    bool has_test = bench->runner.state != RUNNER_IDLE;
    struct error failure;
    if (!recording_control_stop(app, &failure))
        dialog_fail(app, &failure);
    bench_forget(bench);
    set_label(app, label, error);
    if (!has_test)
        recording_control_start(app);
    else if (!recording_control_start_test(app, app->test_name, &failure))
        dialog_fail(app, &failure);
    return true;
}

void recording_control_ask_subject(void *app, UNUSED_KEY)
{
    const struct bench *bench = ((struct app *)app)->bench;
    if (!has_finished_test(bench)) {
        dialog_ask(app,
                   (struct question){_("Subject"), _("A code, such as S01, is better than a name."),
                                     bench->subject_label, set_label, app});
        return;
    }
    AUTO_FREE char *text =
        *bench->subject_label
            ? text_format(
                  _("This session holds a test of %s. For the next subject, move the sensor, type a new label and press Enter. Tab corrects this session's label instead."),
                  bench->subject_label)
            : text_duplicate(_(
                  "This session holds a test, and has no label. To label it, type the label and press Tab. Enter starts a new session, for the next subject."));
    dialog_add_choice(
        dialog_ask(app, (struct question){_("Subject"), text, NULL, start_session, app}),
        N_("New session"), N_("Label this session"), correct_label);
}
