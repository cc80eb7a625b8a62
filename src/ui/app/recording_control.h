/* Starts and stops the dashboard's recording, and keeps it safe from a full disk. */
#pragma once

#include "ui/app/app.h"

/* Unless one is running. A folder that cannot be written brings the offer of another. */
void recording_control_start(struct app *app);
void recording_control_ask_folder(struct app *app, const char *fault);

/* Starts a recording too, unless one is running. */
bool recording_control_start_test(struct app *app, const char *name, struct error *error);

/* The session's folder is named again at exit. */
bool recording_control_stop(struct app *app, struct error *error);

/* Asks once for another folder first, if the end of a session would be lost. */
void recording_control_quit(void *state, int key);

/* A key's action. It keeps one subject's tests out of another's session. */
void recording_control_ask_subject(void *app, int key);

/* Refuses a measurement of what was not recorded. */
bool recording_control_add_measurement(void *app, const struct event *event, struct error *error);

/* For the loop: what needs doing without a key. */
void recording_control_step(struct app *app);
