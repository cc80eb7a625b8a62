/* The screen of a guided verification or sweep. */
#pragma once

#include "metrology/guided.h"
#include "ui/app/app.h"

/* The run is borrowed. `on_close`, which may be NULL, is called once the screen is gone. */
void guided_screen_open(struct app *app, struct guided *run, void (*on_close)(void *context),
                        void *context);
