/* The screen of a guided verification or sweep. */
#pragma once

#include "metrology/run/verification_run.h"
#include "ui/app/app.h"

/* The run is borrowed. `on_close`, which may be NULL, is called once the screen is gone. */
void guided_screen_open(struct app *app, struct verification_run *run,
                        void (*on_close)(void *context), void *context);
