#include "ui/app/subject_dialog.h"

#include "ui/app/dialog.h"
#include "ui/app/recording_control.h"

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

void subject_dialog_open(void *app, UNUSED_KEY)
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
