/* The field explorer: the technician finds the fields of an unknown format by eye, and names them.
 */
#pragma once

#include "learn/data/input.h"
#include "ui/app/app.h"

struct explorer_setup {
    const char *name;                /* to offer for the profile; may be NULL */
    void (*on_saved)(void *context); /* may be NULL */
    void *context;
};

/* Takes the log over, and goes on with the bench's device. `origin_s` is the bench time of the
 * log's 0. */
void explorer_open_live(struct app *app, struct learn_input log, double origin_s,
                        struct explorer_setup setup);

bool explorer_open_file(struct app *app, const char *path, struct explorer_setup setup,
                        struct error *error);
