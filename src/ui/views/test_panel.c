#include "ui/views/test_panel.h"

#include "ui/app/dialog.h"
#include "ui/app/export_task.h"
#include "ui/app/recording_control.h"
#include "ui/widgets/digits.h"
#include "ui/widgets/large_text.h"
#include "ui/widgets/readings.h"

enum {
    PANEL_WIDTH = 56,
    CUE_WIDTH = 48,
    METRONOME_WIDTH = 8,
    CUE_HEIGHT = 15,
    LEAST_CUE_HEIGHT = 10,
    WAVE_HEIGHT = 6
};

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

static bool goes_down(const struct exercise_runner *runner, double now_s)
{
    return fmod(runner_count(runner, now_s), 1) < 0.5;
}

static void draw_metronome(const struct exercise_runner *runner, double now_s, struct area *line)
{
    bool down = goes_down(runner, now_s);
    draw_text(line, STYLE_PROMPT, "  %.0f/%.0f ", floor(runner_count(runner, now_s)) + 1,
              runner_phase(runner)->count);
    struct area beat = area_take_left(line, METRONOME_WIDTH);
    enum style style = down ? STYLE_BAND_EFFORT : STYLE_BAND_CALM;
    draw_fill(beat, style, " ");
    draw_centred(beat, style, down ? _("DOWN") : _("UP"));
}

/* A hold counts up, since its length is the subject's to choose. */
static double shown_seconds(const struct exercise_runner *runner, double now_s)
{
    const struct exercise_phase *phase = runner_phase(runner);
    double elapsed_s = now_s - runner->since_s;
    return phase->kind == PHASE_HOLD ? floor(elapsed_s) : ceil(phase->seconds - elapsed_s);
}

static void draw_phase(const struct exercise_runner *runner, double now_s, struct area line)
{
    const struct exercise *exercise = runner_exercise(runner);
    const struct exercise_phase *phase = runner_phase(runner);
    enum style style = phase->kind == PHASE_HOLD ? STYLE_BAND_EFFORT : STYLE_PROMPT;
    draw_fill(line, style, " ");
    struct area clock = area_take_left(&line, 8);
    draw_text(&clock, style, " %s", number_clock(shown_seconds(runner, now_s)).text);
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
    if (runner->state == RUNNER_SETTLING && runner->baseline_hr)
        draw_text(&line, STYLE_PROMPT, _(" Rest until the pulse is back at %.0f /min"),
                  runner->baseline_hr);
    else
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

/* For a subject who is away from the keyboard, or has no mind for small print. */
static void draw_cue(const struct exercise_runner *runner, double now_s, struct area area)
{
    const struct exercise_phase *phase = runner_phase(runner);
    if (area.height < LEAST_CUE_HEIGHT)
        return;
    int height = (int)fmax(CUE_HEIGHT, area.height - fmax(WAVE_HEIGHT, area.height / 3.0));
    struct area inside =
        draw_box(area_take_bottom(&area, height), STYLE_BOLD, phase_label(phase->name), NULL);
    large_text_draw(area_take_top(&inside, (inside.height + 2) / 2), STYLE_BOLD, phase->prompt);
    if (!phase->count) {
        digits_draw(inside, STYLE_ACCENT, shown_seconds(runner, now_s));
        return;
    }
    bool down = goes_down(runner, now_s);
    digits_draw(area_take_left(&inside, inside.width * 9 / 20), STYLE_ACCENT,
                floor(runner_count(runner, now_s)) + 1);
    enum style style = down ? STYLE_BAND_EFFORT : STYLE_BAND_CALM;
    draw_fill(inside, style, " ");
    large_text_draw(inside, style, down ? _("DOWN") : _("UP"));
}

bool test_panel_covers(const struct app *app)
{
    const struct exercise_phase *phase = runner_phase(runner_of(app));
    enum runner_state state = runner_of(app)->state;
    bool cues = phase && (phase->kind == PHASE_PREPARE || phase_is_effort(phase->kind));
    return is_on_monitor(app) && (cues || state == RUNNER_CAUTION ||
                                  (state == RUNNER_ENDED && latest_outcome(app->bench)));
}

void test_panel_draw(const struct app *app, struct area area)
{
    const struct exercise_runner *runner = runner_of(app);
    if (!test_panel_covers(app))
        return;
    if (area.width >= (runner_phase(runner) ? CUE_WIDTH : PANEL_WIDTH) + readings_width(area))
        area_take_right(&area, readings_width(area));
    if (runner->state == RUNNER_CAUTION)
        draw_caution(runner_exercise(runner), area);
    else if (runner->state == RUNNER_RUNNING)
        draw_cue(runner, app->bench->now_s, area);
    else
        draw_outcome(latest_outcome(app->bench), area);
}

static void begin(void *state, int key);

/* The test may have been closed under the dialog, by the end of the source. */
static bool take_answer(void *context, const char *typed, struct error *error)
{
    struct exercise_runner *runner = &((struct app *)context)->bench->runner;
    const struct exercise_question *question = runner_open_question(runner);
    if (question && !runner_answer(runner, question->name, typed, error))
        return false;
    if (question)
        begin(context, PRESS_ENTER);
    return true;
}

static void take_choice(void *app, const char *answer)
{
    struct error impossible;
    take_answer(app, answer, &impossible);
}

/* First the questions, one after another. */
static void begin(void *state, UNUSED_KEY)
{
    struct app *app = state;
    const struct exercise_question *question = runner_open_question(runner_of(app));
    if (!question) {
        runner_proceed(&app->bench->runner, app->bench->now_s);
    } else if (question->answers.count) {
        struct menu menu = {0};
        for (size_t i = 0; i < question->answers.count; i++)
            menu_add(&menu, question->labels.items[i], "", question->answers.items[i]);
        menu_add(&menu, _("no answer"), "", "");
        dialog_choose(app, question->label, menu, take_choice, app);
    } else {
        dialog_ask(app, (struct question){question->label,
                                          _("The grade depends on it. You may leave it empty."),
                                          NULL, take_answer, app});
    }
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
    {PROCEED, N_("Begin"), N_("start the test"), begin, is_cautioning},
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
