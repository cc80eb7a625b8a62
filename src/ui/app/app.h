/* What the views share: the bench, the settings, the stack of views and the status line. */
#pragma once

#include <limits.h>

#include "live/bench.h"
#include "live/settings.h"
#include "ui/app/view.h"

struct layers ARRAY_OF(struct layer);

enum tab { TAB_MONITOR, TAB_TRENDS, TAB_SIGNAL, TAB_WIRE, TAB_SESSIONS, TAB_COUNT };

struct app {
    struct bench *bench;
    struct settings settings, saved_settings; /* the limits in force are the live bench's */
    char sessions_folder[PATH_MAX];
    struct source_choice defaults; /* the seed, curve and speed for a source chosen on the screen */
    struct buffer exit_text;       /* printed once the screen is gone */
    struct error failure;          /* if set, the run fails with it */

    struct terminal *terminal;
    struct layers tabs; /* the numbered views; none under a command's own screen */
    size_t tab;
    struct layers covered[TAB_COUNT]; /* what waits under each, the numbered view first */
    struct layers stack;              /* screens and dialogs over them; the top one has the keys */
    struct layers closed;
    char message[512];
    double message_until_s;
    struct task *task;
    char test_name[PATH_MAX]; /* as last chosen, for the next subject */
    double mark_s;            /* when the mark that is being typed was asked for */
    bool stale, quitting, had_disk_fault, was_warned_of_loss;
};

/* Loads the settings. Connect `live` before the screen opens, so that a bad SOURCE is a plain
 * error. */
struct app *app_new(void);
void app_free(struct app *app);

/* Connects the live bench, and remembers a port for the next run. */
bool app_connect(struct app *app, const struct source_choice *choice, struct error *error);

/* For a profile that is learned or explored: the name to offer, a check of the one that is chosen,
 * and the news of its file, after which the next run uses it. */
const char *app_usual_device_name(const struct app *app);
bool app_check_device_name(const struct app *app, const char *name, struct error *error);
void app_note_saved_device(struct app *app, const char *name, const char *path);

void app_save_settings(struct app *app);

/* The view's `close` is called some time after app_pop(), so a view may pop itself. */
void app_push(struct app *app, const struct view_type *view, void *state);
void app_pop(struct app *app, const void *state);

/* Puts a view in the place of a numbered one, until it is popped. */
void app_cover_tab(struct app *app, size_t tab, const struct view_type *view, void *state);
const char *app_tab_title(const struct app *app, size_t tab);

void layers_close(struct layers *layers);
void app_close_views(struct app *app);

/* For a few seconds, in the status line. */
void app_say(struct app *app, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds what was last said to the exit_text: news of a file must outlast the screen. */
void app_repeat_at_exit(struct app *app);

/* Whether the state is that of the numbered view or the screen that is now on show. */
bool app_shows(const struct app *app, const void *state);

/* The topmost layer that is no dialog, or NULL. */
const struct layer *app_main_layer(const struct app *app);

/* Whether the alarms concern the user: a screen such as verification sets low values on purpose. */
bool app_is_monitoring(const struct app *app);
