#include "ui/app/export_task.h"

#include "base/os/file.h"
#include "report/export.h"
#include "report/report.h"
#include "store/output.h"
#include "ui/app/dialog.h"
#include "ui/app/task.h"
#include "ui/app/title_dialog.h"

static const char *const FORMAT_NOTES[EXPORT_FORMAT_COUNT] = {
    [EXPORT_CSV] = N_("the trend as plain CSV"),
    [EXPORT_CSV_EXCEL] = N_("the trend as CSV for a Russian Excel"),
    [EXPORT_XLSX] = N_("a workbook with a chart"),
    [EXPORT_EDF] = N_("all signals, for other programs"),
    [EXPORT_PNG] = N_("the chart as a picture, for Word"),
    [EXPORT_SVG] = N_("the chart as a drawing"),
    [EXPORT_PDF] = N_("the chart, for printing"),
};

struct export_job {
    struct app *app;
    char *path;
    bool is_session_report;
    struct export_options options;
    struct names sessions;
};

static struct export_job *job_new(struct app *app, char *path)
{
    struct export_job *job = NEW(struct export_job);
    job->app = app;
    job->path = path;
    return job;
}

static void add_session(struct export_job *job, const char *session)
{
    char *copy = text_duplicate(session);
    ARRAY_PUSH(&job->sessions, copy);
}

static void job_free(void *context)
{
    struct export_job *job = context;
    names_free(&job->sessions);
    free(job->path);
    free(job);
}

static void announce(void *context, bool worked)
{
    struct export_job *job = context;
    if (worked) {
        app_say(job->app, job->is_session_report ? _("The report is in %s") : _("Saved as %s"),
                job->path);
        app_repeat_at_exit(job->app);
    }
    job_free(job);
}

/* Opened anew, so that a session that is still growing is exported as it is by now. */
static bool write_export(void *context, struct error *error)
{
    const struct export_job *job = context;
    return export_write(job->sessions.items[0], &job->options, job->path, error);
}

void export_task_session(struct app *app, const char *session, const char *format_name,
                         struct range times)
{
    struct export_options options = EXPORT_WHOLE;
    enum export_format format = options.format = export_format_named(format_name);
    if (format == EXPORT_FORMAT_COUNT)
        return;
    struct buffer path = {0};
    buffer_printf(&path, "%s/export%s", session, format == EXPORT_CSV_EXCEL ? "-excel" : "");
    if (times.high > times.low) {
        options.from_s = times.low;
        options.to_s = times.high;
        buffer_printf(&path, "_%.0f-%.0fs", times.low, times.high);
    }
    buffer_add_text(&path, export_format_suffix(format));
    struct export_job *job = job_new(app, path.data);
    job->options = options;
    add_session(job, session);
    task_start(app, _("Exporting"), (struct task_steps){write_export, announce, job});
}

struct menu export_task_formats(void)
{
    struct menu menu = {.chosen = EXPORT_PNG};
    for (enum export_format format = 0; format < EXPORT_FORMAT_COUNT; format++)
        menu_add(&menu, export_format_name(format), _(FORMAT_NOTES[format]),
                 export_format_name(format));
    return menu;
}

static bool write_report(void *context, struct error *error)
{
    const struct export_job *job = context;
    return report_write_paths((const char *const *)job->sessions.items, job->sessions.count, NULL,
                              job->path, error);
}

/* A report that somebody has edited since is kept, and the new one gets a number. */
static char *free_path(const char *stem, const char *suffix)
{
    char *path = text_format("%s%s", stem, suffix);
    struct error refusal;
    for (int number = 2; file_exists(path) && !output_check(path, &refusal); number++) {
        free(path);
        path = text_format("%s-%d%s", stem, number, suffix);
    }
    return path;
}

/* The path of `context` has no suffix yet. */
static void start_report(void *context, const char *suffix)
{
    const struct export_job *wanted = context;
    if (!*suffix) {
        title_dialog_open(wanted->app);
        return;
    }
    struct export_job *job = job_new(wanted->app, free_path(wanted->path, suffix));
    job->is_session_report = wanted->is_session_report;
    FOR_EACH (session, &wanted->sessions)
        add_session(job, *session);
    task_start(job->app, _("Writing the report"), (struct task_steps){write_report, announce, job});
}

static void offer_formats(struct export_job *job)
{
    struct menu menu = {0};
    menu_add(&menu, "docx", _("for Word, to complete and hand in"), ".docx");
    menu_add(&menu, "pdf", _("for printing"), ".pdf");
    menu_add(&menu, "html", _("for a browser"), ".html");
    menu_add(&menu, _("Title page"), _("set the university, the department and the teacher"), "");
    dialog_own_context(dialog_choose(job->app, _("Report"), menu, start_report, job), job_free);
}

void export_task_comparison(struct app *app, const struct names *sessions, const char *folder)
{
    struct export_job *job = job_new(app, text_format("%s/comparison", folder));
    FOR_EACH (session, sessions)
        add_session(job, *session);
    offer_formats(job);
}

void export_task_report(struct app *app, const char *session)
{
    struct export_job *job = job_new(app, text_format("%s/report", session));
    job->is_session_report = true;
    add_session(job, session);
    offer_formats(job);
}
