#include "ui/screens/learn_screen.h"

#include "base/core/charset.h"
#include "ui/app/dialog.h"
#include "ui/app/task.h"
#include "ui/explorer/explorer.h"
#include "ui/screens/learn_panels.h"
#include "ui/views/tabs.h"

/* A reading that took longer than this to type is no longer what the display shows. */
static const double SLOWEST_TYPING_S = 6, SWEEP_S = 4;

struct learn_screen {
    struct app *app;
    struct learning *run;
    struct learn_panels panels;
    char name[64];
    double typing_since_s;
    bool is_studying, is_saved;
};

static void draw(void *state, struct area area)
{
    struct learn_screen *screen = state;
    learn_panels_draw(&screen->panels, screen->run, area);
}

static bool study(void *context, struct error *error)
{
    (void)error;
    learning_study(((struct learn_screen *)context)->run);
    return true;
}

static void leave_saved(void *state)
{
    struct learn_screen *screen = state;
    screen->is_saved = true;
    screen->run->is_trying = false;
    if (screen->app->tabs.count == 0)
        tabs_open(screen->app);
    app_pop(screen->app, screen);
}

static void explore(void *state, UNUSED_KEY)
{
    struct learn_screen *screen = state;
    explorer_open_live(screen->app, learn_input_copy(&screen->run->input), screen->run->origin_s,
                       (struct explorer_setup){screen->name, leave_saved, screen});
}

static void conclude(void *context, bool worked)
{
    (void)worked;
    struct learn_screen *screen = context;
    struct error error;
    screen->is_studying = false;
    screen->panels.scrolled = 0;
    learning_conclude(screen->run);
    if (screen->run->result.format.size > 0 && !learning_try(screen->run, screen->name, &error))
        dialog_fail(screen->app, &error);
    if (screen->run->result.outcome != LEARN_SUCCEEDED && screen->run->input.bytes.count) {
        explore(screen, PRESS_NONE);
        app_say(screen->app, "%s",
                _("The run has not decided. Name the fields here, or press Esc to see why."));
    }
}

static void step(void *state)
{
    struct learn_screen *screen = state;
    enum learning_stage before = screen->run->stage;
    learning_step(screen->run);
    screen->app->stale |= screen->run->stage != before;
    if (screen->run->stage == LEARNING_STUDY && !screen->is_studying && !task_label(screen->app)) {
        screen->is_studying = true;
        task_start(screen->app, _("Studying the log"),
                   (struct task_steps){study, conclude, screen});
    }
}

static enum learning_stage stage_of(const void *screen)
{
    return ((const struct learn_screen *)screen)->run->stage;
}

static bool takes_readings(const void *screen)
{
    return stage_of(screen) > LEARNING_LISTEN && stage_of(screen) < LEARNING_STUDY;
}

static bool take_key(void *state, int key)
{
    struct learn_screen *screen = state;
    bool is_typing = *screen->panels.field.text;
    bool starts_reading = key == '-' || (key >= '0' && key <= '9');
    if (!takes_readings(screen) || screen->run->reference || !(is_typing || starts_reading))
        return false;
    if (!is_typing)
        screen->typing_since_s = live_now_s(screen->run->live);
    return text_field_take_key(&screen->panels.field, key);
}

static bool is_asking(const void *screen)
{
    return stage_of(screen) == LEARNING_ASK;
}

/* Enter alone skips no reading: it may have been meant for a step whose time has just run out. */
static void submit(void *state, UNUSED_KEY)
{
    struct learn_screen *screen = state;
    struct learn_panels *panels = &screen->panels;
    panels->input_error.text[0] = '\0';
    if (!*panels->field.text && !is_asking(screen))
        learning_proceed(screen->run);
    else if (*panels->field.text &&
             live_now_s(screen->run->live) > screen->typing_since_s + SLOWEST_TYPING_S)
        error_set(&panels->input_error,
                  _("That reading is too old by now. Look again, and type it at once."));
    else
        learning_take_reading(screen->run, panels->field.text, &panels->input_error);
    panels->field.text[0] = '\0';
}

static bool save_as(void *context, const char *name, struct error *error)
{
    struct learn_screen *screen = context;
    struct app *app = screen->app;
    AUTO_FREE char *path =
        app_check_device_name(app, name, error) ? learning_save(screen->run, name, error) : NULL;
    if (!path)
        return false;
    app_note_saved_device(app, name, path);
    leave_saved(screen);
    return true;
}

static void ask_name(void *state, UNUSED_KEY)
{
    struct learn_screen *screen = state;
    dialog_ask(screen->app,
               (struct question){_("Save the profile"), _("The name to give to --device:"),
                                 screen->name, save_as, screen});
}

static void proceed(void *state, UNUSED_KEY)
{
    struct learn_screen *screen = state;
    screen->panels.input_error.text[0] = '\0';
    learning_proceed(screen->run);
}

static void scroll_explanation(void *state, int key)
{
    ((struct learn_screen *)state)->panels.scrolled += key == PRESS_UP ? 1 : -1;
}

static bool has_result(const void *screen)
{
    return stage_of(screen) == LEARNING_RESULT;
}

static bool is_learned(const void *screen)
{
    return has_result(screen) &&
           ((const struct learn_screen *)screen)->run->result.outcome == LEARN_SUCCEEDED;
}

static bool has_guess(const void *screen)
{
    return has_result(screen) && !is_learned(screen) &&
           ((const struct learn_screen *)screen)->run->result.format.size > 0;
}

static bool can_leave(const void *screen)
{
    return stage_of(screen) != LEARNING_STUDY;
}

static const struct key_binding KEYS[] = {
    {{PRESS_ENTER},
     "Enter",
     N_("Next"),
     N_("take the typed reading, or cut the step short"),
     submit,
     takes_readings},
    {{'s'}, "s", N_("Skip"), N_("go on without this reading"), proceed, is_asking},
    {{PRESS_ENTER},
     "Enter",
     N_("Save"),
     N_("save the profile, and open the dashboard"),
     ask_name,
     is_learned},
    {{'m'},
     "m",
     N_("More readings"),
     N_("go on recording, and study the log again"),
     proceed,
     has_result},
    {{'g'},
     "g",
     N_("Save the guess"),
     N_("save the profile although it is not sure"),
     ask_name,
     has_guess},
    {LETTER('x'), N_("Fields"), N_("find the fields of an unknown format by eye"), explore,
     has_result},
    {{PRESS_UP, PRESS_DOWN},
     "↑↓",
     N_("Scroll"),
     N_("scroll the explanation"),
     scroll_explanation,
     has_result},
    {{PRESS_ESCAPE},
     "Esc",
     N_("Leave"),
     N_("leave without a profile; the log is kept"),
     CLOSE_VIEW,
     can_leave},
    {.name = NULL},
};

static void close_screen(void *state)
{
    struct learn_screen *screen = state;
    struct app *app = screen->app;
    struct error error;
    AUTO_FREE char *log = charset_printable(screen->run->log_path, "");
    if (!learning_end(screen->run, &error))
        app->failure = error;
    else if (!screen->is_saved && app->tabs.count == 0)
        error_set(&app->failure, _("no profile was saved"));
    buffer_printf(&app->exit_text, _("The log is kept in %s\n"), log);
    free(screen);
}

static const struct view_type VIEW_LEARN = {.title = N_("Learning a device"),
                                            .close = close_screen,
                                            .step = step,
                                            .draw = draw,
                                            .redraw_s = 0.1,
                                            .keys = KEYS,
                                            .take_key = take_key};

bool learn_screen_open(struct app *app, const char *name, bool line_is_known, struct error *error)
{
    const struct receiver *receiver = device_receiver(app->bench->device);
    struct learn_screen *screen = NEW(struct learn_screen);
    *screen = (struct learn_screen){.app = app, .panels.sweep.span_s = SWEEP_S};
    if (!name && receiver->profile && !receiver->decoder)
        name = receiver->profile->name;
    text_copy(screen->name, sizeof screen->name, name ? name : app_usual_device_name(app));
    screen->run = learning_begin(app->bench->live, app->sessions_folder, line_is_known, error);
    if (!screen->run) {
        free(screen);
        return false;
    }
    app_push(app, &VIEW_LEARN, screen);
    return true;
}

void learn_screen_offer(void *state, UNUSED_KEY)
{
    struct app *app = state;
    struct error error;
    bool line_is_known = app->settings.line.baud || device_receiver(app->bench->device)->line_fixed;
    if (!learn_screen_open(app, NULL, line_is_known, &error))
        dialog_fail(app, &error);
}

bool learn_screen_is_needed(const void *app)
{
    const struct bench *bench = ((const struct app *)app)->bench;
    return device_receiver(bench->device) && !device_has_ended(bench->device) &&
           receiver_needs_learning(device_receiver(bench->device));
}
