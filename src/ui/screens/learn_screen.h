/* The screen of the guided run that learns a device. */
#pragma once

#include "ui/app/app.h"

/* The bench must be connected. Once a profile is saved, the dashboard goes on with it. Leaving
 * without one is a failure where there is no dashboard to go back to. `name` may be NULL. */
bool learn_screen_open(struct app *app, const char *name, bool line_is_known, struct error *error);

/* For the dashboard's table of keys. */
void learn_screen_offer(void *state, int key);
bool learn_screen_is_needed(const void *app);
