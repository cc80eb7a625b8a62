#include "ui/screens/guided_screen.h"

#include "base/decimal_mark.h"
#include "metrology/run/verification_run.h"
#include "ui/app/dialog.h"
#include "ui/widgets/digits.h"
#include "ui/widgets/text_field.h"

enum {
    TASK_HEIGHT = 12,
    DIGITS_WIDTH = 19,
    NARROW_WIDTH = 60,
    VERDICT_WIDTH = 13,
    BOX_MARGINS = 4
};

struct guided_screen {
    struct app *app;
    struct verification_run *run;
    struct text_field field;
    unsigned stages_shown;
    size_t scrolled; /* lines back from the last */
    void (*on_close)(void *context);
    void *context;
};

static void draw_number(struct area area, const char *name, double value, enum style style)
{
    AUTO_FREE char *title = text_format("%s %s", name, digits_text(value, 0).text);
    digits_draw(draw_box(area, style, title, NULL), style, value);
}

static void draw_oximeter(const struct device *device, struct area area)
{
    const struct subject_controls *demo = device_demo_controls(device);
    struct area line = area_take_bottom(&area, 1);
    if (device_present(device)->status != STATUS_OK)
        draw_centred(line, STYLE_WARNING, status_label(device_present(device)->status));
    line = area_take_bottom(&area, 1);
    if (demo && (demo->spo2_bias != 0 || demo->hr_bias != 0))
        draw_text(&line, STYLE_ACCENT, _(" bias %+g, %+g"), demo->spo2_bias, demo->hr_bias);
    draw_number(area_take_top(&area, area.height / 2), "SpO2", device_present(device)->spo2,
                STYLE_SPO2);
    draw_number(area, _("Pulse"), device_present(device)->hr, STYLE_PULSE);
}

static void draw_conclusion(const struct verification_run *run, struct area area)
{
    AUTO_FREE struct buffer text = {0};
    struct area inside = draw_padded_box(area, STYLE_BOLD, _("Result"), NULL);
    run->plan.actions->conclude(run->plan.state, &text);
    draw_paragraph(&inside, STYLE_BOLD, buffer_text(&text));
}

static void draw_task(const struct guided_screen *screen, struct area area)
{
    const struct verification_run *run = screen->run;
    struct area inside = draw_padded_box(area, STYLE_BOLD, run->prompt.heading, NULL);
    struct area last = area_take_bottom(&inside, inside.height > 1);
    if (run->stage == STAGE_SETTLE)
        digits_draw_countdown(last, fmax(verification_run_settling_left_s(run), 0),
                              run->prompt.settling_s);
    else if (*screen->field.text || verification_run_needs_line(run))
        text_field_draw(&screen->field, last);
    bool is_to_be_done =
        run->stage == STAGE_ASK || run->stage == STAGE_SET || !run->prompt.live_channel;
    draw_paragraph(&inside, is_to_be_done ? STYLE_BOLD : STYLE_PLAIN, run->prompt.text);
    draw_paragraph(&inside, STYLE_KEY, verification_run_instruction(run));
    area_take_top(&inside, inside.height > draw_paragraph_height(inside.width, run->note.text));
    draw_paragraph(&inside, run->note_is_bad ? STYLE_BAD : STYLE_GOOD, run->note.text);
}

static void draw_line(const struct plan_line *line, struct area row)
{
    static const enum style STYLES[] = {[VERDICT_NONE] = STYLE_PLAIN,
                                        [VERDICT_PASS] = STYLE_GOOD,
                                        [VERDICT_INCOMPLETE] = STYLE_DIM,
                                        [VERDICT_FAIL] = STYLE_BAD};
    struct area verdict = area_take_right(&row, line->verdict ? VERDICT_WIDTH : 0);
    draw_right(&verdict, STYLES[line->verdict], "%s", verdict_label(line->verdict));
    int room = (int)fmax(row.width - draw_width(line->figures) - 2, fmin(10, row.width));
    struct area label = area_take_left(&row, (int)fmin(room, fmax(draw_width(line->label), 9)));
    draw_text(&label, STYLE_DIM, "%s", line->label);
    draw_text(&row, STYLE_PLAIN, "  %s", line->figures);
}

static void draw_lines(struct guided_screen *screen, struct area area)
{
    const struct verification_run *run = screen->run;
    AUTO_FREE struct plan_lines lines = verification_run_lines(run);
    struct area inside = draw_padded_box(area, STYLE_BOLD, run->path, NULL);
    size_t rows = (size_t)inside.height, hidden = lines.count > rows ? lines.count - rows : 0;
    if (screen->scrolled > hidden)
        screen->scrolled = hidden;
    for (size_t i = hidden - screen->scrolled; i < lines.count && inside.height > 0; i++)
        draw_line(&lines.items[i], area_take_top(&inside, 1));
}

/* With the box, and the line to type in. */
static int task_height(const struct verification_run *run, int width)
{
    AUTO_FREE struct buffer text = {0};
    if (run->stage == STAGE_DONE)
        run->plan.actions->conclude(run->plan.state, &text);
    else
        buffer_printf(&text, "%s\n%s\n%s", run->prompt.text, verification_run_instruction(run),
                      run->note.text);
    return draw_paragraph_height((int)fmax(width, 1), buffer_text(&text)) + 3;
}

static void draw(void *state, struct area area)
{
    struct guided_screen *screen = state;
    const struct verification_run *run = screen->run;
    const char *trouble = verification_run_problem(run);
    bool shows_oximeter =
        device_receiver(run->device) && area.width >= NARROW_WIDTH && run->stage != STAGE_DONE;
    struct area title = area_take_top(&area, area.height > TASK_HEIGHT);
    draw_text(&title, trouble ? STYLE_BAD : STYLE_PLAIN, " %s",
              trouble ? trouble : run->plan.title);
    int width = area.width - BOX_MARGINS - (shows_oximeter ? DIGITS_WIDTH : 0);
    struct area task = area_take_top(&area, (int)fmax(TASK_HEIGHT, task_height(run, width)));
    draw_lines(screen, area);
    if (run->stage == STAGE_DONE) {
        draw_conclusion(run, task);
        return;
    }
    if (shows_oximeter)
        draw_oximeter(run->device, area_take_right(&task, DIGITS_WIDTH));
    draw_task(screen, task);
}

static void step(void *state)
{
    struct guided_screen *screen = state;
    verification_run_step(screen->run);
    screen->app->stale |= screen->stages_shown != screen->run->stages;
    screen->stages_shown = screen->run->stages;
}

/* Letters are keys, except where an answer is being typed. */
static bool take_key(void *state, int key)
{
    struct guided_screen *screen = state;
    const struct verification_run *run = screen->run;
    bool is_text = run->prompt.kind == PROMPT_TEXT;
    bool is_word = run->stage == STAGE_ASK && terminal_latin_key(key) != 'q' && key != '?';
    bool is_number = key < ' ' || (key <= PRESS_BACKSPACE && strchr("0123456789.,-/\177", key));
    return run->stage != STAGE_DONE && (is_text || is_word || is_number) &&
           text_field_take_key(&screen->field, key);
}

static void submit(void *state, UNUSED_KEY)
{
    struct guided_screen *screen = state;
    verification_run_enter(screen->run, text_trim(screen->field.text));
    screen->field = (struct text_field){""};
    screen->scrolled = 0;
}

static void skip_questions(void *state, UNUSED_KEY)
{
    struct guided_screen *screen = state;
    verification_run_skip_questions(screen->run);
    screen->field = (struct text_field){""};
}

static void redo(void *context, const char *key)
{
    verification_run_redo(((struct guided_screen *)context)->run, key);
}

static void choose_readings(void *context, const char *key)
{
    struct guided_screen *screen = context;
    AUTO_FREE struct plan_lines lines = verification_run_lines(screen->run);
    struct plan_readings readings = {0};
    FOR_EACH (line, &lines)
        if (text_equal(line->key, key))
            readings = line->readings;
    if (readings.count < 2) {
        redo(screen, key);
        return;
    }
    struct menu menu = {0};
    menu_add(&menu, _("All readings of this point"), "", key);
    for (size_t i = 0; i < readings.count; i++) {
        AUTO_FREE char *label = text_format(
            _("Reading %zu: %s"), i + 1, decimal_short(readings.values[i], WRITTEN_DECIMALS).text);
        AUTO_FREE char *one = text_format("%s #%zu", key, i + 1);
        menu_add(&menu, label, "", one);
    }
    dialog_choose(screen->app, key, menu, redo, screen);
}

static void choose_redo(void *state, UNUSED_KEY)
{
    struct guided_screen *screen = state;
    AUTO_FREE struct plan_lines lines = verification_run_lines(screen->run);
    struct menu menu = {0};
    FOR_EACH (line, &lines) {
        /* In one text, since a question would leave a column of answers no room. */
        AUTO_FREE char *text = text_format("%s: %s", line->label, line->figures);
        menu_add(&menu, text, "", line->key);
    }
    menu.chosen = lines.count - 1;
    if (lines.count)
        dialog_choose(screen->app, _("Do again"), menu, choose_readings, screen);
}

static bool move(void *context, const char *setpoint, struct error *error)
{
    return verification_run_move(((struct guided_screen *)context)->run, setpoint, error);
}

static void ask_setpoint(void *state, UNUSED_KEY)
{
    struct guided_screen *screen = state;
    dialog_ask(screen->app, (struct question){_("Setpoint"), _("The value that is really set:"),
                                              NULL, move, screen});
}

static void change_bias(void *state, int key)
{
    struct guided_screen *screen = state;
    struct subject_controls *demo = device_demo_controls(screen->run->device);
    double *bias =
        screen->run->prompt.live_channel == LIVE_CHANNEL_HR ? &demo->hr_bias : &demo->spo2_bias;
    *bias = number_clamp(*bias + (key == PRESS_RIGHT ? 1 : -1), -DEMO_BIAS_LIMIT, DEMO_BIAS_LIMIT);
}

static void scroll_lines(void *state, int key)
{
    struct guided_screen *screen = state;
    if (key == PRESS_UP)
        screen->scrolled++;
    else if (screen->scrolled)
        screen->scrolled--;
}

static const struct verification_run *run_of(const void *screen)
{
    return ((const struct guided_screen *)screen)->run;
}

static bool is_done(const void *screen)
{
    return run_of(screen)->stage == STAGE_DONE;
}

static bool is_asking(const void *screen)
{
    return run_of(screen)->stage == STAGE_ASK;
}

static bool is_reading(const void *screen)
{
    return run_of(screen)->prompt.kind == PROMPT_READING;
}

static bool is_demo(const void *screen)
{
    return !is_done(screen) && device_demo_controls(run_of(screen)->device);
}

static const struct key_binding KEYS[] = {
    {{PRESS_ENTER},
     "Enter",
     N_("Finish"),
     N_("finish, and write the results"),
     CLOSE_VIEW,
     is_done},
    {{PRESS_ENTER}, "Enter", N_("Next"), N_("take what is typed, or go on"), submit, NULL},
    {{PRESS_PAGE_DOWN},
     "PgDn",
     N_("Skip questions"),
     N_("leave the questions to be answered on the form"),
     skip_questions,
     is_asking},
    {{PRESS_TAB}, "Tab", N_("Redo"), N_("do a point or a question again"), choose_redo, NULL},
    {{'='}, "=", N_("Setpoint"), N_("use another setpoint here"), ask_setpoint, is_reading},
    {{PRESS_LEFT, PRESS_RIGHT},
     "←→",
     N_("Bias"),
     N_("give the demo an error in this channel"),
     change_bias,
     is_demo},
    {{PRESS_UP, PRESS_DOWN}, "↑↓", NULL, N_("scroll what is written down"), scroll_lines, NULL},
    {{PRESS_ESCAPE},
     "Esc",
     N_("Leave"),
     N_("leave; the run can be resumed from its file"),
     CLOSE_VIEW,
     NULL},
    {.name = NULL},
};

static void close_screen(void *state)
{
    struct guided_screen *screen = state;
    if (screen->on_close)
        screen->on_close(screen->context);
    free(screen);
}

static const struct view_type VIEW_GUIDED = {.title = N_("Verification"),
                                             .close = close_screen,
                                             .step = step,
                                             .draw = draw,
                                             .redraw_s = 0.25,
                                             .keys = KEYS,
                                             .take_key = take_key};

void guided_screen_open(struct app *app, struct verification_run *run,
                        void (*on_close)(void *context), void *context)
{
    struct guided_screen *screen = NEW(struct guided_screen);
    *screen =
        (struct guided_screen){.app = app, .run = run, .on_close = on_close, .context = context};
    app_push(app, &VIEW_GUIDED, screen);
}
