#include "ui/views/test_panel.h"

#include "ui/app/dialog.h"
#include "ui/app/export_task.h"
#include "ui/app/recording_control.h"
#include "ui/widgets/readings.h"

enum { PANEL_WIDTH = 56, METRONOME_WIDTH = 8 };

static const struct exercise_runner *runner_of(const void *app)
{
    return &((const struct app *)app)->bench->runner;
}

/* The caution and the result stay there, and leave the other views and their keys free. */
static bool is_on_monitor(const struct app *app)
{
    return app->tab == TAB_MONITOR;
}

/* NULL until it is worked out, and without a recording. */
static const struct test_outcome *latest_outcome(const struct bench *bench)
{
    if (!bench->recorder || recorder_outcome_is_pending(bench->recorder))
        return NULL;
    const struct test_outcomes *outcomes = recorder_outcomes(bench->recorder);
    return outcomes->count ? &outcomes->items[outcomes->count - 1] : NULL;
}

static void draw_metronome(const struct exercise_runner *runner, double now_s, struct area *line)
{
    double count = runner_count(runner, now_s), part = count - floor(count);
    draw_text(line, STYLE_PROMPT, "  %.0f/%.0f ", floor(count) + 1, runner_phase(runner)->count);
    struct area beat = area_take_left(line, METRONOME_WIDTH);
    enum style style = part < 0.5 ? STYLE_BAND_EFFORT : STYLE_BAND_CALM;
    draw_fill(beat, style, " ");
    draw_centred(beat, style, part < 0.5 ? _("DOWN") : _("UP"));
}

/* A hold counts up, since its length is the subject's to choose. */
static void draw_phase(const struct exercise_runner *runner, double now_s, struct area line)
{
    const struct exercise *exercise = runner_exercise(runner);
    const struct exercise_phase *phase = runner_phase(runner);
    enum style style = phase->kind == PHASE_HOLD ? STYLE_BAND_EFFORT : STYLE_PROMPT;
    double elapsed_s = now_s - runner->since_s;
    double shown_s =
        phase->kind == PHASE_HOLD ? floor(elapsed_s) : ceil(phase->seconds - elapsed_s);
    draw_fill(line, style, " ");
    struct area clock = area_take_left(&line, 8);
    draw_text(&clock, style, " %s", number_clock(shown_s).text);
    draw_text(&line, style, "%s", phase->prompt);
    if (phase->count > 0)
        draw_metronome(runner, now_s, &line);
    draw_right(&line, style, " %zu/%zu ", runner->phase + 1, exercise->phases.count);
    draw_right(&line, style, "  %s", exercise->title);
}

void test_panel_draw_banner(const struct app *app, struct area line)
{
    const struct exercise_runner *runner = runner_of(app);
    if (runner->state == RUNNER_RUNNING) {
        draw_phase(runner, app->bench->now_s, line);
        return;
    }
    const char *text = runner->state == RUNNER_CAUTION    ? _("Read the caution, then press Space")
                       : runner->state == RUNNER_SETTLING ? _("Waiting for a steady signal")
                                                          : _("The test is over");
    if (runner->state != RUNNER_SETTLING && !is_on_monitor(app))
        text = _("Press 1 to go on with the test");
    draw_fill(line, STYLE_PROMPT, " ");
    draw_text(&line, STYLE_PROMPT, " %s", text);
    draw_right(&line, STYLE_PROMPT, "  %s ", runner_exercise(runner)->title);
}

static void draw_caution(const struct exercise *exercise, struct area area)
{
    const char *parts[] = {exercise->method, exercise->caution,
                           _("A teaching tool, not a medical device.")};
    AUTO_FREE struct buffer whole = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        if (*parts[i])
            buffer_add_item(&whole, "\n\n", parts[i]);
    const char *text = buffer_text(&whole);
    int width = dialog_text_width(area);
    struct area inside =
        dialog_draw_box(area, exercise->title, width, draw_paragraph_height(width, text));
    draw_paragraph(&inside, STYLE_PLAIN, text);
}

static void draw_outcome(const struct test_outcome *outcome, struct area area)
{
    const char *scale = results_find(&outcome->results, "grade") ? outcome->scale : "";
    int width = dialog_text_width(area), height = draw_paragraph_height(width, scale);
    FOR_EACH (result, &outcome->results)
        height += result->headline;
    struct area inside = dialog_draw_box(area, outcome->title, width, height);
    FOR_EACH (result, &outcome->results) {
        struct area line = area_take_top(&inside, result->headline);
        draw_right(&line, STYLE_BOLD, " %s", result->shown);
        draw_text(&line, STYLE_PLAIN, "%s", result->label);
    }
    draw_paragraph(&inside, STYLE_DIM, scale);
}

bool test_panel_covers(const struct app *app)
{
    enum runner_state state = runner_of(app)->state;
    return (state == RUNNER_CAUTION || (state == RUNNER_ENDED && latest_outcome(app->bench))) &&
           is_on_monitor(app);
}

void test_panel_draw(const struct app *app, struct area area)
{
    if (!test_panel_covers(app))
        return;
    if (area.width >= PANEL_WIDTH + readings_width(area))
        area_take_right(&area, readings_width(area));
    if (runner_of(app)->state == RUNNER_CAUTION)
        draw_caution(runner_exercise(runner_of(app)), area);
    else
        draw_outcome(latest_outcome(app->bench), area);
}

static void steer(void *state, int key)
{
    struct bench *bench = ((struct app *)state)->bench;
    if (key == 'd')
        runner_redo(&bench->runner, bench->now_s);
    else if (key == 'x' || key == PRESS_ESCAPE)
        runner_stop(&bench->runner, bench->now_s);
    else
        runner_proceed(&bench->runner, bench->now_s);
}

static void write_report(void *state, UNUSED_KEY)
{
    struct app *app = state;
    export_task_report(app, bench_folder(app->bench));
}

static bool is_cautioning(const void *app)
{
    return runner_of(app)->state == RUNNER_CAUTION && is_on_monitor(app);
}

static bool is_settling(const void *app)
{
    return runner_of(app)->state == RUNNER_SETTLING;
}

static bool is_holding(const void *app)
{
    return runner_phase(runner_of(app)) && runner_phase(runner_of(app))->kind == PHASE_HOLD;
}

/* A second press of the key that ended a hold must not take the result away unread. */
static bool is_over(const void *state)
{
    const struct bench *bench = ((const struct app *)state)->bench;
    bool pending = bench->recorder && recorder_outcome_is_pending(bench->recorder);
    return bench->runner.state == RUNNER_ENDED && !pending && is_on_monitor(state);
}

static bool has_next(const void *app)
{
    return is_over(app) && runner_has_next(runner_of(app));
}

static bool is_last_over(const void *app)
{
    return is_over(app) && !has_next(app) && latest_outcome(((const struct app *)app)->bench);
}

static bool has_begun(const void *app)
{
    enum runner_state state = runner_of(app)->state;
    return state == RUNNER_RUNNING || (state == RUNNER_ENDED && is_on_monitor(app));
}

static bool can_stop(const void *app)
{
    return is_cautioning(app) || is_settling(app) || runner_of(app)->state == RUNNER_RUNNING;
}

static bool can_report(const void *state)
{
    const struct app *app = state;
    return latest_outcome(app->bench) && is_on_monitor(app) && !can_stop(app);
}

#define PROCEED {' ', PRESS_ENTER}, N_("Space")
const struct key_binding TEST_KEYS[] = {
    {PROCEED, N_("Begin"), N_("start the test"), steer, is_cautioning},
    {PROCEED, N_("Do not wait"), N_("start without a steady signal"), steer, is_settling},
    {PROCEED, N_("I am breathing again"), N_("end the breath-hold"), steer, is_holding},
    {PROCEED, N_("Next test"), N_("go on to the next test"), steer, has_next},
    {PROCEED, N_("Close"), N_("put the result away"), steer, is_over},
    {{PRESS_ESCAPE, 'x'}, "Esc", N_("Stop the test"), N_("stop the test now"), steer, can_stop},
    {{PRESS_ESCAPE, 'x'}, "Esc", NULL, N_("leave the tests"), steer, is_over},
    {{'d'}, "d", N_("Redo"), N_("do this test again from the start"), steer, has_begun},
    {{'p'}, "p", N_("Report"), N_("write the report of this session"), write_report, can_report},
    {{'n'},
     "n",
     N_("Next subject"),
     N_("start a session for the next subject"),
     recording_control_ask_subject,
     is_last_over},
    {.name = NULL},
};
