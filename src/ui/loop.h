/* The loop of the program with its screen. */
#pragma once

#include "ui/app/app.h"

/* Runs until the user or a signal ends it, and then finishes a recording. Without numbered views
 * it ends when the last screen is closed. */
bool loop_run(struct app *app, struct error *error);
