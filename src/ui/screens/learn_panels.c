#include "ui/screens/learn_panels.h"

#include "base/decimal_mark.h"
#include "ui/widgets/digits.h"
#include "ui/widgets/readings.h"

enum { TASK_HEIGHT = 11, MONITOR_HEIGHT = 7, DIGITS_WIDTH = 18, SIDE_WIDTH = 30 };

static void draw_listening(const struct learning *run, struct area area)
{
    const struct receiver *receiver = device_receiver(run->device);
    struct area inside = draw_padded_box(area, STYLE_BOLD, _("Finding the baud rate"),
                                         line_format(receiver->source->line).text);
    draw_paragraph(&inside, STYLE_BOLD,
                   _("Switch the oximeter on, and put a finger in the sensor."));
    draw_paragraph(
        &inside, STYLE_PLAIN,
        run->reference
            ? _("The run takes about two minutes, with a breath-hold and squats: it is for a healthy person. Keep the reference oximeter on the other hand throughout; the run begins when it shows values.")
            : _("The run takes about two minutes, with a breath-hold and squats: it is for a "
                "healthy person. You will be asked to type what the display shows."));
    area_take_top(&inside, 1);
    const char *advice =
        receiver->profile ? receiver_diagnosis(receiver) : receiver_advice(receiver);
    draw_paragraph(&inside, STYLE_WARNING, advice ? advice : "");
}

static void draw_typing(const struct learn_panels *panels, const struct learning *run,
                        struct area *area)
{
    if (run->reference) {
        readings_draw_line(device_present(run->reference), &(struct alarms){0},
                           area_take_bottom(area, 1));
        struct area line = area_take_bottom(area, 1);
        draw_text(&line, STYLE_DIM, "%s", _("Nothing to type: the reference gives the readings."));
        return;
    }
    text_field_draw(&panels->field, area_take_bottom(area, 1));
    const char *request =
        run->stage == LEARNING_ACT
            ? _("You may type a reading at any time.")
            : _("Type the display now: SpO2 and pulse, such as 97 71, or - if it is blank.");
    const char *text = *panels->input_error.text ? panels->input_error.text : request;
    struct area lines = area_take_bottom(area, draw_paragraph_height(area->width, text));
    draw_paragraph(&lines,
                   text != request              ? STYLE_BAD
                   : run->stage == LEARNING_ACT ? STYLE_DIM
                                                : STYLE_KEY,
                   text);
}

static void draw_step(const struct learn_panels *panels, const struct learning *run,
                      struct area area)
{
    const struct learning_step *step = &LEARNING_STEPS[run->step];
    char note[32];
    snprintf(note, sizeof note, "%zu/%d", run->step + 1, LEARNING_STEP_COUNT);
    struct area inside = draw_padded_box(area, STYLE_BOLD, _(step->title), note);
    draw_typing(panels, run, &inside);
    if (run->stage == LEARNING_ASK && step->activity != ACTIVITY_REST)
        draw_paragraph(&inside, STYLE_BOLD, _("Stop, and breathe as usual."));
    else
        draw_paragraph(&inside, run->stage == LEARNING_ACT ? STYLE_BOLD : STYLE_DIM, _(step->text));
    area_take_top(&inside, inside.height > 2);
    if (run->stage == LEARNING_ACT)
        digits_draw_countdown(area_take_top(&inside, 1), learning_left_s(run), step->duration_s);
}

static void draw_extra(const struct learn_panels *panels, const struct learning *run,
                       struct area area)
{
    struct area inside = draw_padded_box(area, STYLE_BOLD, _("More readings"), NULL);
    draw_typing(panels, run, &inside);
    draw_paragraph(&inside, STYLE_BOLD,
                   run->reference
                       ? _("Enter studies the log again.")
                       : _("Type as many as you like; Enter alone studies the log again."));
    FOR_EACH (need, &run->result.problems)
        draw_paragraph(&inside, STYLE_WARNING, need->shown);
}

static void draw_typed(const struct learning *run, struct area area)
{
    const struct typed_readings *readings = &run->input.readings;
    struct area inside =
        draw_padded_box(area, STYLE_BOLD, run->reference ? _("Reference") : _("Typed"), NULL);
    size_t first = (size_t)fmax(0, (double)readings->count - inside.height);
    for (size_t i = first; i < readings->count; i++) {
        const struct typed_reading *reading = &readings->items[i];
        struct area line = area_take_top(&inside, 1);
        draw_text(&line, STYLE_DIM, "%s  ", number_clock(reading->time_s).text);
        if (reading_is_blank(reading))
            draw_text(&line, STYLE_PLAIN, "%s", _("blank"));
        draw_text(&line, STYLE_SPO2, "%3s ", decimal_short(reading->values[CHANNEL_SPO2], 1).text);
        draw_text(&line, STYLE_PULSE, "%4s", decimal_short(reading->values[CHANNEL_HR], 1).text);
    }
}

static void draw_stream(const struct learning *run, struct area area)
{
    const struct device *device = run->device;
    const struct received_bytes *bytes = &run->input.bytes;
    AUTO_FREE char *note = text_format(_("bytes: %zu"), bytes->count);
    struct area inside = draw_padded_box(area, STYLE_BOLD, _("From the device"), note);
    if (device_receiver(device)->decoder) {
        readings_draw_line(device_present(device), &(struct alarms){0}, area_take_top(&inside, 1));
    } else if (run->stage != LEARNING_LISTEN &&
               live_now_s(run->live) > device_receiver(device)->byte_s + 3) {
        draw_paragraph(&inside, STYLE_WARNING, _("Nothing is coming."));
    }
    AUTO_FREE struct buffer hex = {0};
    int room = (inside.width + 1) / 3 * inside.height;
    size_t shown = (size_t)fmin((double)bytes->count, room);
    if (shown > 0)
        text_add_hex(&hex, bytes->items + bytes->count - shown, shown);
    draw_paragraph(&inside, STYLE_DIM, buffer_text(&hex));
}

static void draw_vital(struct area area, const char *name, double value, enum style style)
{
    digits_draw(draw_box(area, style, name, digits_text(value, 0).text), style, value);
}

static void draw_monitor(struct learn_panels *panels, const struct device *device, struct area area)
{
    draw_vital(area_take_right(&area, DIGITS_WIDTH), _("Pulse"), device_present(device)->hr,
               STYLE_PULSE);
    draw_vital(area_take_right(&area, DIGITS_WIDTH), "SpO2", device_present(device)->spo2,
               STYLE_SPO2);
    pleth_plot_draw(
        &panels->sweep, device,
        draw_box(area, STYLE_PLETH, _("Pleth"), status_label(device_present(device)->status)));
}

static void draw_explanation(struct learn_panels *panels, const struct learn_result *result,
                             const char *title, struct area area)
{
    struct area inside = draw_padded_box(area, STYLE_BOLD, title, NULL);
    AUTO_FREE struct buffer text = {0};
    learn_result_explain(result, (size_t)fmax(inside.width, 1), &text);
    int lines = 0;
    for (const char *c = buffer_text(&text); *c; c++)
        lines += *c == '\n';
    /* What stands in the way comes last, so the text is scrolled from its end. */
    panels->scrolled = (int)number_clamp(panels->scrolled, 0, fmax(0, lines - inside.height));
    int skipped = lines - inside.height - panels->scrolled;
    for (const char *line = buffer_text(&text); *line; line += strcspn(line, "\n") + 1) {
        struct area row = area_take_top(&inside, skipped-- <= 0);
        draw_text(&row, strchr("- ", *line) ? STYLE_PLAIN : STYLE_BOLD, "%.*s",
                  (int)strcspn(line, "\n"), line);
    }
}

static void draw_result(struct learn_panels *panels, const struct learning *run, struct area area)
{
    bool is_sure = run->result.outcome == LEARN_SUCCEEDED;
    if (run->result.format.size > 0) {
        struct area line = area_take_top(&area, 1);
        draw_text(&line, STYLE_KEY, " %s",
                  _("Compare these numbers with the display, also with the finger out."));
        draw_monitor(panels, run->device, area_take_top(&area, MONITOR_HEIGHT));
    }
    draw_explanation(panels, &run->result, is_sure ? _("Learned") : _("Not learned yet"), area);
}

void learn_panels_draw(struct learn_panels *panels, const struct learning *run, struct area area)
{
    const char *fault = journal_fault(run->journal);
    struct area line = area_take_bottom(&area, area.height > TASK_HEIGHT);
    if (fault)
        draw_text(&line, STYLE_BAD, " %s", fault);
    else
        draw_text(&line, STYLE_DIM, _(" The log is kept in %s"), run->log_path);
    if (run->stage == LEARNING_RESULT) {
        draw_result(panels, run, area);
        return;
    }
    struct area task = area_take_top(&area, TASK_HEIGHT);
    if (run->stage == LEARNING_LISTEN)
        draw_listening(run, task);
    else if (run->stage == LEARNING_EXTRA)
        draw_extra(panels, run, task);
    else if (run->stage == LEARNING_STUDY)
        draw_centred(task, STYLE_BOLD, _("Studying the log"));
    else
        draw_step(panels, run, task);
    draw_typed(run, area_take_right(&area, (int)fmin(SIDE_WIDTH, area.width / 3.0)));
    draw_stream(run, area);
}
