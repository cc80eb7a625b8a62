/* The program with its screen: the loop, the views, and what they share. */
#pragma once

#include <limits.h>

#include "live/live.h"
#include "live/settings.h"
#include "ui/app/view.h"

struct layers ARRAY_OF(struct layer);

struct app {
    struct live *live;
    struct settings settings, saved_settings; /* the limits in force are the live bench's */
    char sessions_folder[PATH_MAX];
    struct source_choice defaults; /* the seed, curve and speed for a source chosen on the screen */
    struct buffer exit_text;     /* printed once the screen is gone */
    struct error failure;       /* if set, the run fails with it */

    struct terminal *terminal;
    struct layers tabs; /* the numbered views; none under a command's own screen */
    size_t tab;
    struct layers stack; /* screens and dialogs over them; the top one has the keys */
    struct layers closed;
    char message[512];
    double message_until_s;
    struct task *task;
    double mark_s; /* when the mark that is being typed was asked for */
    bool stale, quitting, had_disk_fault, was_warned_of_loss;
};

/* Loads the settings. Connect `live` before app_run(), so that a bad SOURCE is a plain error. */
struct app *app_new(void);
void app_free(struct app *app);

/* Gives the app its numbered views. Without them it ends when its last screen is closed. */
void app_add_tabs(struct app *app);

/* Runs until the user or a signal ends it, and then finishes a recording. */
bool app_run(struct app *app, struct error *error);

/* The view's `close` is called some time after app_pop(), so a view may pop itself. */
void app_push(struct app *app, const struct view_type *view, void *state);
void app_pop(struct app *app, const void *state);

void app_show_tab(struct app *app, const struct view_type *view);

/* For a few seconds, in the status line. */
void app_say(struct app *app, const char *format, ...) PRINTF_LIKE(2, 3);

/* Adds what was last said to the exit_text: news of a file must outlast the screen. */
void app_repeat_at_exit(struct app *app);

/* Whether the state is that of the numbered view or the screen that is now on show. */
bool app_shows(const struct app *app, const void *state);
