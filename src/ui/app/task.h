/* Long work, such as a report, done in the background while the monitor goes on. */
#pragma once

#include "ui/app/app.h"

/* `work` runs on another thread, and must touch nothing but `context`. `finish` then runs on the
 * main one, and owns the context; a failure has been shown by then. */
struct task_steps {
    bool (*work)(void *context, struct error *error);
    void (*finish)(void *context, bool worked);
    void *context;
};

/* One at a time: if another is running, this one fails at once. `label` is for the status line. */
void task_start(struct app *app, const char *label, struct task_steps steps);

/* For the loop: finishes the task if its work is done, or with `wait` in any case. */
void task_step(struct app *app, bool wait);

/* NULL if none is running. */
const char *task_label(const struct app *app);
