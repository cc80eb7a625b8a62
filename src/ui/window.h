/* One frame of the screen: header, the views in their order, status line and keys. */
#pragma once

#include "ui/app/app.h"

/* Returns how long the frame stays fresh, in seconds. */
double window_draw(struct app *app, struct area screen);

bool window_can_animate(const struct app *app);
void window_animate(const struct app *app);

/* The topmost layer that is no dialog, or NULL. */
const struct layer *app_main_layer(const struct app *app);

/* Whether the alarms concern the user: a screen such as verification sets low values on purpose. */
bool app_is_monitoring(const struct app *app);
