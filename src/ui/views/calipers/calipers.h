/* Calipers on a stretch of the pulse wave that stands still. They take the numbered view's place,
 * so that alarms and tests go on. */
#pragma once

#include "ui/app/app.h"

struct calipers_setup {
    const struct samples *wave; /* these two are copied */
    const struct beats *beats;
    double at_s;     /* where the calipers start */
    double origin_s; /* the time that is labelled 0 */
    bool (*save)(void *context, const struct event *measurement, struct error *error);
    void *context;
};

void calipers_open(struct app *app, struct calipers_setup setup);
