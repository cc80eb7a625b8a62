/* What can be done from any numbered view: record, test, mark, set alarms, change the source. */
#pragma once

#include "ui/app/app.h"

/* Their state is the app. */
extern const struct key_binding ACTION_KEYS[];

/* Unless one is running. A folder that cannot be written brings the offer of another. */
void actions_start_recording(struct app *app);

/* Starts a recording too, unless one is running. */
bool actions_start_test(struct app *app, const char *name, struct error *error);

/* Notes the session's folder for the exit_text. */
bool actions_stop_recording(struct app *app, struct error *error);

/* Asks once for another folder first, if the end of a session would be lost. */
void actions_quit(struct app *app);

/* Connects the live bench, and remembers a port for the next run. */
bool actions_connect(struct app *app, const struct source_choice *choice, struct error *error);
void actions_save_settings(struct app *app);

/* For the loop: what needs doing without a key. */
void actions_step(struct app *app);
