/* One frame of the screen: header, the views in their order, status line and keys. */
#pragma once

#include "ui/app/app.h"

/* Returns how long the frame stays fresh, in seconds. */
double window_draw(struct app *app, struct area screen);

bool window_can_animate(const struct app *app);
