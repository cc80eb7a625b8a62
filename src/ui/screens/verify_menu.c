#include "ui/screens/verify_menu.h"

#include "base/data.h"
#include "base/os/file.h"
#include "metrology/run/plan.h"
#include "metrology/verification/record_journal.h"
#include "report/forms/form.h"
#include "report/forms/form_sweep.h"
#include "ui/app/dialog.h"
#include "ui/screens/guided_screen.h"

/* No procedure's name holds a slash. */
#define SWEEP_MARK "/"
#define JOURNAL_MARK "journal/"

/* From the choice in the menu until its screen closes. */
struct verify_job {
    struct app *app;
    struct reading_log *readings; /* NULL for a sweep */
    struct verify_method verify;
    struct sweep sweep;
    struct sweep_method method;
    struct fit_setup fit;
    struct verification_run *run;
};

static void free_job(void *context)
{
    struct verify_job *job = context;
    verification_run_free(job->run);
    reading_log_close(job->readings);
    sweep_free(&job->sweep);
    free(job);
}

static bool write_protocol(const struct verify_job *job, const char *path, struct error *error)
{
    struct verification verification = verification_judge(job->readings);
    bool written = form_write(&verification, NULL, job->readings->procedure->language, path, error);
    verification_free(&verification);
    return written;
}

static bool write_fit(const struct verify_job *job, const char *path, struct error *error)
{
    struct interlab_fit fit;
    bool written = interlab_fit(&fit, &job->sweep, job->fit, error) &&
                   form_write_fit(&fit, (struct participant){0}, path, error);
    interlab_fit_free(&fit);
    return written;
}

static bool write_curve(const struct verify_job *job, const char *path, struct error *error)
{
    struct calibration calibration;
    AUTO_FREE char *curve_path =
        text_format("%.*s-curve.csv", (int)(strrchr(path, '.') - path), path);
    bool written = calibration_build(&calibration, &job->sweep, error) &&
                   calibration_save(&calibration, curve_path, error) &&
                   form_write_curve(&calibration, path, error);
    calibration_free(&calibration);
    return written;
}

/* Beside the readings: one to open in a browser, one to edit and one to print. */
static void write_results(const struct verify_job *job)
{
    static const char *const SUFFIXES[] = {".html", ".docx", ".pdf"};
    bool (*write)(const struct verify_job *, const char *, struct error *) =
        job->readings            ? write_protocol
        : job->method.has_passes ? write_fit
                                 : write_curve;
    const char *readings = job->run->path;
    size_t stem = strlen(readings) - (text_ends_with(readings, ".csv") ? strlen(".csv") : 0);
    AUTO_FREE struct buffer paths = {0};
    struct error error = {""}, failure;
    for (size_t i = 0; i < COUNT_OF(SUFFIXES); i++) {
        AUTO_FREE char *path = text_format("%.*s%s", (int)stem, readings, SUFFIXES[i]);
        if (write(job, path, &failure))
            buffer_add_item(&paths, ", ", path);
        else
            error = failure;
    }
    if (*error.text)
        app_say(job->app, "%s", error.text);
    else
        app_say(job->app, _("The form is in %s"), paths.data);
}

static void file_in_journal(const struct verify_job *job)
{
    struct verification verification = verification_judge(job->readings);
    struct error error;
    if (!record_journal_add(&verification, job->run->path, &error))
        app_say(job->app, "%s", error.text);
    verification_free(&verification);
}

static void finish(void *context)
{
    struct verify_job *job = context;
    struct error error;
    app_pop(job->app, job);
    if (!verification_run_save(job->run, &error))
        app_say(job->app, "%s", error.text);
    else if (job->run->stage == STAGE_DONE)
        write_results(job);
    else if (file_exists(job->run->path))
        app_say(job->app, _("To go on later, name the same file: %s"), job->run->path);
    else
        return;
    if (job->readings)
        file_in_journal(job);
    app_repeat_at_exit(job->app);
}

static bool open_run(struct verify_job *job, const char *typed, bool corrects, struct error *error)
{
    job->verify.corrects = corrects;
    if (!*typed || text_equal(typed, "-"))
        return FAIL(error, _("type the name of a file"));
    struct plan plan = job->readings ? plan_verify(job->readings, job->verify)
                                     : plan_sweep(&job->sweep, job->method);
    AUTO_FREE char *path = dialog_path(typed);
    job->run = verification_run_start(plan, job->app->bench->live, path, error);
    if (job->run)
        guided_screen_open(job->app, job->run, finish, job);
    return job->run != NULL;
}

static bool start(void *job, const char *typed, struct error *error)
{
    return open_run(job, typed, false, error);
}

static bool correct(void *job, const char *typed, struct error *error)
{
    return open_run(job, typed, true, error);
}

static void ask_file(struct verify_job *job, const char *name)
{
    const char *limits = job->readings ? job->readings->given.source : NULL;
    AUTO_FREE struct buffer text = {0};
    if (limits)
        buffer_printf(&text, _("The limits are those of %s.\n"), limits);
    buffer_add_text(&text,
                    _("Save the readings in this file, or go on with the run that is in it:"));
    AUTO_FREE char *path = dated_path_new("", name, ".csv");
    struct dialog *dialog =
        dialog_ask(job->app, (struct question){_("Verification"), text.data, path, start, job});
    if (job->readings)
        dialog_add_choice(dialog, N_("Start"), N_("Correct a finished one"), correct);
}

static void take_channel(void *context, const char *name)
{
    struct verify_job *job = context;
    job->verify.only = procedure_find_channel(job->readings->procedure, name);
    ask_file(job, job->readings->procedure->name);
}

static void ask_channel(struct verify_job *job)
{
    struct menu menu = {0};
    menu_add(&menu, _("All channels"), "", "");
    FOR_EACH (step, &job->readings->procedure->steps)
        if (step->channel)
            menu_add(&menu, localized(step->title), "", step->name);
    dialog_choose(job->app, _("Channel"), menu, take_channel, job);
}

static bool choose_procedure(struct verify_job *job, const char *name, struct error *error)
{
    const struct curve *curve = device_curve(job->app->bench->device);
    job->verify = (struct verify_method){
        .curve = curve && !text_equal(curve->name, CURVE_DEFAULT) ? curve : NULL,
        .settling_s = NAN};
    const struct receiver *receiver = device_receiver(job->app->bench->device);
    const struct profile *device =
        receiver && receiver->profile && !receiver->profile->simulated ? receiver->profile : NULL;
    if (!(job->readings = reading_log_open(name, device, NULL, error)))
        return false;
    if (job->readings->procedure->channels_alone)
        ask_channel(job);
    else
        ask_file(job, name);
    return true;
}

/* The demo plays an oximeter with the bench's own curve, and so that is its reference. */
static bool choose_sweep(struct verify_job *job, const char *spo2, struct error *error)
{
    job->method = sweep_method_curve();
    if (*spo2) {
        struct curve *usual = curve_load(INTERLAB_CURVE, error);
        if (!usual)
            return false;
        const struct bench *bench = job->app->bench;
        const struct curve *curve =
            device_demo_controls(bench->device) ? device_curve(bench->device) : usual;
        job->method = sweep_method_interlab(strtod(spo2, NULL), curve);
        job->fit = interlab_fit_setup(strtod(spo2, NULL), curve);
        curve_free(usual);
    }
    ask_file(job, *spo2 ? "interlab" : "sweep");
    return true;
}

static void show_entry(void *app, const char *text)
{
    dialog_tell(app, _("Journal"), text);
}

/* The latest first. */
static void show_journal(struct app *app)
{
    AUTO_FREE struct buffer left_out = {0};
    struct record_journal journal = record_journal_load(&left_out);
    struct menu menu = {0};
    for (size_t i = journal.count; i-- > 0;) {
        const struct journal_entry *entry = &journal.items[i];
        AUTO_FREE char *label = journal_entry_describe(entry),
                       *file = text_format(_("The readings are in %s\n"), entry->path);
        menu_add(&menu, label,
                 record_journal_is_due(&journal, entry, date_today() + JOURNAL_DUE_DAYS) ? _("due")
                                                                                         : "",
                 file);
    }
    if (journal.count)
        dialog_choose(app, _("Journal"), menu, show_entry, app);
    else
        show_entry(app, _("The journal has no records yet."));
    record_journal_free(&journal);
}

static void choose(void *context, const char *value)
{
    struct verify_job *job = context;
    struct error error;
    if (text_equal(value, JOURNAL_MARK))
        show_journal(job->app);
    else if (!(text_starts_with(value, SWEEP_MARK) ? choose_sweep(job, value + 1, &error)
                                                   : choose_procedure(job, value, &error)))
        dialog_fail(job->app, &error);
}

static void draw_nothing(void *state, struct area area)
{
    (void)state;
    (void)area;
}

static void leave_if_cancelled(void *state)
{
    struct verify_job *job = state;
    const struct layers *stack = &job->app->stack;
    if (!job->run && stack->items[stack->count - 1].state == job)
        app_pop(job->app, job);
}

/* An unseen layer under the dialogs and the screen owns the job, however they are left. */
static const struct view_type VIEW_JOB = {.title = N_("Verification"),
                                          .close = free_job,
                                          .step = leave_if_cancelled,
                                          .draw = draw_nothing,
                                          .is_dialog = true};

void verify_menu_open(void *state, UNUSED_KEY)
{
    struct verify_job *job = NEW(struct verify_job);
    job->app = state;
    struct names names = data_list("procedures", ".ini");
    struct menu menu = {0};
    FOR_EACH (name, &names) {
        struct error error;
        struct procedure *procedure = procedure_load(*name, &error);
        menu_add(&menu, *name, procedure ? localized(procedure->title) : _("(has a mistake)"),
                 *name);
        procedure_free(procedure);
    }
    names_free(&names);
    menu_add(&menu, "curve", _(sweep_method_curve().title), SWEEP_MARK);
    menu_add(&menu, "interlab 90", _("Sweeps for an interlaboratory comparison"), SWEEP_MARK "90");
    menu_add(&menu, "interlab 75", _("Sweeps for an interlaboratory comparison"), SWEEP_MARK "75");
    menu_add(&menu, "journal", _("The records of earlier work"), JOURNAL_MARK);
    app_push(job->app, &VIEW_JOB, job);
    dialog_choose(job->app, _("Verification"), menu, choose, job);
}
