#include "ui/app/task.h"

#include "base/os/worker.h"
#include "ui/app/dialog.h"

struct task {
    struct worker *worker;
    struct task_steps steps;
    const char *label;
    bool worked;
    struct error error;
};

static void work(void *context)
{
    struct task *task = context;
    task->worked = task->steps.work(task->steps.context, &task->error);
}

void task_start(struct app *app, const char *label, struct task_steps steps)
{
    if (app->task) {
        app_say(app, _("Please wait: %s"), app->task->label);
        steps.finish(steps.context, false);
        return;
    }
    app->task = NEW(struct task);
    *app->task = (struct task){.worker = worker_new(), .steps = steps, .label = label};
    worker_start(app->task->worker, work, app->task);
}

void task_step(struct app *app, bool wait)
{
    struct task *task = app->task;
    if (!task || (!wait && worker_is_busy(task->worker)))
        return;
    worker_free(task->worker);
    app->task = NULL;
    app->stale = true;
    if (!task->worked)
        dialog_fail(app, &task->error);
    task->steps.finish(task->steps.context, task->worked);
    free(task);
}

const char *task_label(const struct app *app)
{
    return app->task ? app->task->label : NULL;
}
