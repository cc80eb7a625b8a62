/* The dialog that lists the device profiles. */
#pragma once

#include "ui/app/app.h"

/* `choose` gets a profile's name, or "" to have the device detected. */
void device_menu_open(struct app *app, const char *title,
                      void (*choose)(void *context, const char *name), void *context);
