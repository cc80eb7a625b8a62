#include "ui/app/task.h"

#include "base/core/language.h"
#include "base/core/text.h"
#include "base/os/worker.h"
#include "report/report.h"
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

struct report_job {
    struct app *app;
    char *folder, *path;
};

static bool write_report(void *context, struct error *error)
{
    const struct report_job *job = context;
    return report_write_paths((const char *[]){job->folder}, 1, NULL, job->path, error);
}

static void announce_report(void *context, bool worked)
{
    struct report_job *job = context;
    if (worked) {
        app_say(job->app, _("The report is in %s"), job->path);
        app_repeat_at_exit(job->app);
    }
    free(job->folder);
    free(job->path);
    free(job);
}

void export_task_report(struct app *app, const char *folder)
{
    struct report_job *job = NEW(struct report_job);
    *job = (struct report_job){app, text_duplicate(folder), text_format("%s/report.html", folder)};
    task_start(app, _("Writing the report"),
               (struct task_steps){write_report, announce_report, job});
}
