#include "ui/actions.h"

#include "ui/app/dialog.h"
#include "ui/app/recording_control.h"
#include "ui/screens/alarm_dialog.h"
#include "ui/screens/learn_screen.h"
#include "ui/screens/start_screen.h"
#include "ui/screens/verify_menu.h"

static void toggle_recording(void *state, UNUSED_KEY)
{
    struct app *app = state;
    struct error error;
    if (!app->bench->recorder)
        recording_control_start(app);
    else if (!recording_control_stop(app, &error))
        dialog_fail(app, &error);
}

static void move_recording(void *state, UNUSED_KEY)
{
    struct app *app = state;
    recording_control_ask_folder(app, bench_disk_fault(app->bench));
}

static void start_test(void *context, const char *name)
{
    struct error error;
    if (!recording_control_start_test(context, name, &error))
        dialog_fail(context, &error);
}

/* Sequences come first: they are what a class is there to do. */
static void choose_test(void *state, UNUSED_KEY)
{
    struct names names = data_list("exercises", ".ini");
    struct menu menu = {0};
    for (int sequences = 1; sequences >= 0; sequences--) {
        FOR_EACH (name, &names) {
            struct error error;
            struct exercise *exercise = exercise_load(*name, &error);
            if ((exercise && exercise->sequence.count) == sequences)
                menu_add(&menu, *name, exercise ? exercise->title : _("(has a mistake)"), *name);
            exercise_free(exercise);
        }
    }
    names_free(&names);
    dialog_choose(state, _("Functional test"), menu, start_test, state);
}

/* The mark belongs to the moment of the key, not to the end of the typing. */
static bool add_mark(void *context, const char *text, struct error *error)
{
    (void)error;
    struct app *app = context;
    bench_add_event(app->bench, app->mark_s, EVENT_MARK, *text ? text : "mark");
    app_say(app, "%s",
            app->bench->recorder ? _("Marked") : _("Marked, but nothing is being recorded"));
    return true;
}

static void ask_mark(void *state, UNUSED_KEY)
{
    struct app *app = state;
    app->mark_s = app->bench->now_s;
    dialog_ask(app, (struct question){_("Mark"), _("What happened?"), NULL, add_mark, app});
}

static void toggle_silence(void *state, UNUSED_KEY)
{
    struct bench *bench = ((struct app *)state)->bench;
    alarms_toggle_silence(&bench->alarms, bench->now_s);
}

static void take_finger_out(void *state, UNUSED_KEY)
{
    device_demo_controls(((struct app *)state)->bench->device)->finger_out ^= true;
}

static const struct bench *bench_of(const void *app)
{
    return ((const struct app *)app)->bench;
}

static bool is_running(const void *app)
{
    return device_receiver(bench_of(app)->device) && !device_has_ended(bench_of(app)->device);
}

static bool is_recording(const void *app)
{
    return bench_of(app)->recorder != NULL;
}

static bool is_not_recording(const void *app)
{
    return !is_recording(app);
}

static bool can_stop_recording(const void *app)
{
    return is_recording(app) && bench_of(app)->runner.state != RUNNER_RUNNING;
}

static bool is_between_tests(const void *app)
{
    return is_running(app) && bench_of(app)->runner.state != RUNNER_RUNNING;
}

/* Half a test would give no result. */
static bool can_start_recording(const void *app)
{
    return is_between_tests(app) && !is_recording(app);
}

static bool is_demo(const void *app)
{
    return device_demo_controls(bench_of(app)->device) != NULL;
}

static bool has_disk_fault(const void *app)
{
    return bench_disk_fault(bench_of(app)) != NULL;
}

static bool is_ringing(const void *app)
{
    const struct bench *bench = bench_of(app);
    return is_running(app) && alarms_are_sounding(&bench->alarms, bench->now_s);
}

/* The key bar drops those for which it has no room, so what is urgent comes first. */
const struct key_binding ACTION_KEYS[] = {
    {LETTER('s'), N_("Silence"), N_("silence the bell for two minutes"), toggle_silence,
     is_ringing},
    {LETTER('l'), N_("Learn"), N_("learn this device's format"), learn_screen_offer,
     learn_screen_is_needed},
    {LETTER('r'), N_("Another folder"), N_("go on recording in another folder"), move_recording,
     has_disk_fault},
    {LETTER('r'), N_("Stop"), N_("stop recording"), toggle_recording, can_stop_recording},
    {LETTER('r'), N_("Record"), N_("start recording a session"), toggle_recording,
     can_start_recording},
    {LETTER('t'), N_("Test"), N_("lead through a functional test"), choose_test, is_between_tests},
    {LETTER('m'), N_("Mark"), N_("put a note on the time axis"), ask_mark, is_running},
    {LETTER('a'), N_("Alarms"), N_("set the alarm limits and the pulse beep"), alarm_dialog_open,
     NULL},
    {LETTER('s'), N_("Silence"), N_("silence the bell for two minutes"), toggle_silence,
     is_running},
    {LETTER('n'), N_("Subject"), N_("label the subject"), recording_control_ask_subject, NULL},
    {LETTER('o'), N_("Source"), N_("open a port or the demo"), start_screen_open, is_not_recording},
    {LETTER('v'), N_("Verify"), N_("verify against a simulator"), verify_menu_open,
     is_not_recording},
    {LETTER('u'), NULL, N_("take the demo's finger out, or put it back"), take_finger_out, is_demo},
    {.name = NULL},
};
