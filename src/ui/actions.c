#include "ui/actions.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/dated_path.h"
#include "base/os/file.h"
#include "ui/app/dialog.h"
#include "ui/screens/alarm_dialog.h"
#include "ui/screens/learn_screen.h"
#include "ui/screens/start_screen.h"
#include "ui/screens/verify_menu.h"

/* Starts a recording, or moves the one that is running. */
static bool record_under(void *context, const char *parent, struct error *error)
{
    struct app *app = context;
    struct live *live = app->live;
    if (!*parent)
        return FAIL(error, _("type a folder"));
    char *folder = file_expand_home(parent), *path = dated_path_new(folder, "", "");
    bool good = live->recorder ? recorder_move(live->recorder, path, error)
                               : live_start_recording(live, path, error);
    if (good)
        text_copy(app->sessions_folder, sizeof app->sessions_folder, folder);
    free(folder);
    free(path);
    return good;
}

static void offer_another_folder(struct app *app, const char *fault)
{
    char *text = text_format(app->live->recorder
                                 ? _("%s\nThe session is kept in memory. Go on in this folder:")
                                 : _("%s\nKeep sessions in this folder instead:"),
                             fault);
    dialog_ask(app, (struct question){_("Cannot write"), text, getenv("HOME"), record_under, app});
    free(text);
}

static bool move_and_quit(void *context, const char *parent, struct error *error)
{
    struct app *app = context;
    return app->quitting = record_under(app, parent, error);
}

void actions_quit(struct app *app)
{
    app->quitting = !live_disk_fault(app->live) || app->was_warned_of_loss;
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

bool actions_stop_recording(struct app *app, struct error *error)
{
    if (!app->live->recorder)
        return true;
    char *folder = text_duplicate(live_folder(app->live));
    bool good = live_stop_recording(app->live, error);
    if (good) {
        app_say(app, _("The session is in %s"), folder);
        app_repeat_at_exit(app);
    } else {
        error_set(error, _("%s. The end of the session is lost; what was written is intact."),
                  error->text);
    }
    free(folder);
    return good;
}

void actions_start_recording(struct app *app)
{
    struct error error;
    if (!app->live->recorder && !record_under(app, app->sessions_folder, &error))
        offer_another_folder(app, error.text);
}

static void toggle_recording(void *state, int key)
{
    (void)key;
    struct app *app = state;
    struct error error;
    if (!app->live->recorder)
        actions_start_recording(app);
    else if (!actions_stop_recording(app, &error))
        dialog_fail(app, &error);
}

static void move_recording(void *state, int key)
{
    (void)key;
    struct app *app = state;
    offer_another_folder(app, live_disk_fault(app->live));
}

bool actions_start_test(struct app *app, const char *name, struct error *error)
{
    struct live *live = app->live;
    if (!runner_choose(&live->runner, name, live->now_s, error))
        return false;
    actions_start_recording(app);
    app_show_tab(app, &VIEW_MONITOR);
    return true;
}

static void start_test(void *context, const char *name)
{
    struct error error;
    if (!actions_start_test(context, name, &error))
        dialog_fail(context, &error);
}

/* Sequences come first: they are what a class is there to do. */
static void choose_test(void *state, int key)
{
    (void)key;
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
    live_add_event_at(app->live, app->mark_s, EVENT_MARK, *text ? text : "mark");
    app_say(app, "%s",
            app->live->recorder ? _("Marked") : _("Marked, but nothing is being recorded"));
    return true;
}

static void ask_mark(void *state, int key)
{
    (void)key;
    struct app *app = state;
    app->mark_s = app->live->now_s;
    dialog_ask(app, (struct question){_("Mark"), _("What happened?"), NULL, add_mark, app});
}

static bool set_subject(void *context, const char *label, struct error *error)
{
    return live_set_subject(((struct app *)context)->live, label, error);
}

static void ask_subject(void *state, int key)
{
    (void)key;
    struct app *app = state;
    dialog_ask(app,
               (struct question){_("Subject"), _("A code, such as S01, is better than a name."),
                                 app->live->subject_label, set_subject, app});
}

static void set_alarms(void *state, int key)
{
    (void)key;
    alarm_dialog_open(state);
}

static void toggle_silence(void *state, int key)
{
    (void)key;
    struct live *live = ((struct app *)state)->live;
    alarms_toggle_silence(&live->alarms, live->now_s);
}

static void choose_source(void *state, int key)
{
    (void)key;
    start_screen_open(state);
}

static void take_finger_out(void *state, int key)
{
    (void)key;
    live_demo_controls(((struct app *)state)->live)->finger_out ^= true;
}

static const struct live *live_of(const void *app)
{
    return ((const struct app *)app)->live;
}

static bool is_running(const void *app)
{
    return live_of(app)->receiver && !live_has_ended(live_of(app));
}

static bool is_recording(const void *app)
{
    return live_of(app)->recorder != NULL;
}

static bool is_not_recording(const void *app)
{
    return !is_recording(app);
}

static bool can_stop_recording(const void *app)
{
    return is_recording(app) && live_of(app)->runner.state != RUNNER_RUNNING;
}

static bool is_between_tests(const void *app)
{
    return is_running(app) && live_of(app)->runner.state != RUNNER_RUNNING;
}

/* Half a test would give no result. */
static bool can_start_recording(const void *app)
{
    return is_between_tests(app) && !is_recording(app);
}

static bool is_demo(const void *app)
{
    return live_demo_controls(live_of(app)) != NULL;
}

static bool has_disk_fault(const void *app)
{
    return live_disk_fault(live_of(app)) != NULL;
}

static bool is_ringing(const void *app)
{
    const struct live *live = live_of(app);
    return is_running(app) && alarms_are_sounding(&live->alarms, live->now_s);
}

/* The key bar drops those for which it has no room, so what is urgent comes first. */
const struct key_binding ACTION_KEYS[] = {
    {{'s'}, "s", N_("Silence"), N_("silence the bell for two minutes"), toggle_silence, is_ringing},
    {{'l'},
     "l",
     N_("Learn"),
     N_("learn this device's format"),
     learn_screen_offer,
     learn_screen_is_needed},
    {{'r'},
     "r",
     N_("Another folder"),
     N_("go on recording in another folder"),
     move_recording,
     has_disk_fault},
    {{'r'}, "r", N_("Stop"), N_("stop recording"), toggle_recording, can_stop_recording},
    {{'r'},
     "r",
     N_("Record"),
     N_("start recording a session"),
     toggle_recording,
     can_start_recording},
    {{'t'}, "t", N_("Test"), N_("lead through a functional test"), choose_test, is_between_tests},
    {{'m'}, "m", N_("Mark"), N_("put a note on the time axis"), ask_mark, is_running},
    {{'a'}, "a", N_("Alarms"), N_("set the alarm limits and the pulse beep"), set_alarms, NULL},
    {{'s'}, "s", N_("Silence"), N_("silence the bell for two minutes"), toggle_silence, is_running},
    {{'n'}, "n", N_("Subject"), N_("label the subject"), ask_subject, NULL},
    {{'o'}, "o", N_("Source"), N_("open a port or the demo"), choose_source, is_not_recording},
    {{'v'},
     "v",
     N_("Verify"),
     N_("verify against a simulator"),
     verify_menu_open,
     is_not_recording},
    {{'u'}, "u", NULL, N_("take the demo's finger out, or put it back"), take_finger_out, is_demo},
    {.run = NULL},
};

bool actions_connect(struct app *app, const struct source_choice *choice, struct error *error)
{
    if (!live_connect(app->live, choice, error))
        return false;
    if (choice->port && !text_equal(choice->port, "-")) {
        struct settings chosen = app->settings; /* the choice may point into the old ones */
        text_copy(chosen.port, sizeof chosen.port, choice->port);
        text_copy(chosen.device, sizeof chosen.device, choice->device ? choice->device : "");
        chosen.line = choice->line;
        app->settings = chosen;
    }
    return true;
}

void actions_save_settings(struct app *app)
{
    struct error error;
    app->settings.limits = app->live->alarms.limits;
    if (settings_equal(&app->settings, &app->saved_settings))
        return;
    app->saved_settings = app->settings;
    if (!settings_save(&app->settings, &error))
        app_say(app, _("The settings are not saved: %s"), error.text);
}

void actions_step(struct app *app)
{
    struct live *live = app->live;
    const char *fault = live_disk_fault(live);
    if (fault && !app->had_disk_fault)
        offer_another_folder(app, fault);
    app->had_disk_fault = fault != NULL;
    app->was_warned_of_loss &= app->had_disk_fault;

    struct error error;
    bool must_stop = live->recorder && (journal_is_overfull(recorder_journal(live->recorder)) ||
                                        (live_has_ended(live) && !fault));
    if (must_stop && !actions_stop_recording(app, &error))
        dialog_fail(app, &error);
}
