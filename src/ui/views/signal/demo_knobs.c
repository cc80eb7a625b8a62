#include "ui/views/signal/demo_knobs.h"

enum { KNOB_COLUMNS = 20, SETTING_LIMIT = 20 };

/* In the order of the controls' levels. */
static const struct knob {
    const char *name, *hint;
    double scale;                   /* from the control's value to the one shown */
    double settings[SETTING_LIMIT]; /* as shown, rising */
} KNOBS[] = {
    {N_("saturation, %"),
     N_("With less oxygen, blood absorbs more red light: the red wave grows, and R too."),
     1,
     {30, 40, 50, 60, 65, 70, 75, 80, 85, 88, 90, 92, 94, 96, 98, 100}},
    {N_("pulse"),
     N_("The harmonics in the spectrum move with the pulse rate; R stays as it is."),
     1,
     {30, 40, 50, 60, 72, 80, 90, 100, 120, 140, 160, 180, 200, 220, 250}},
    {N_("perfusion, %"),
     N_("In a cold finger AC sinks towards the noise: R scatters, then the pulse is lost."),
     1,
     {0, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 3, 5, 10, 15}},
    {N_("motion, %"),
     N_("Moving venous blood passes for a pulse: SpO2 reads low, and the rate may err."),
     100,
     {0, 10, 20, 40, 60, 80, 100}},
    {N_("50 Hz hum, %"),
     N_("Hum shows in the raw wave and the spectrum. The filter takes it out."),
     100,
     {0, 25, 50, 75, 100}},
    {N_("lamp light, %"),
     N_("A lamp adds to DC but not to AC, and bends R. The device subtracts its light."),
     100,
     {0, 20, 40, 60, 80, 100}},
    {"COHb, %",
     N_("In red light COHb looks like HbO2, so SpO2 stays high while true SaO2 falls."),
     1,
     {0, 5, 10, 20, 30, 40, 50}},
    {"MetHb, %",
     N_("MetHb absorbs both colours alike, which pulls R towards 1 and SpO2 to 85 %."),
     1,
     {0, 5, 10, 20, 30, 40, 50}},
};

size_t demo_knobs_next(size_t chosen, int direction)
{
    return (chosen + (direction > 0 ? 1 : COUNT_OF(KNOBS) - 1)) % COUNT_OF(KNOBS);
}

/* To the nearest setting in that direction, if there is one. */
void demo_knobs_turn(struct subject_controls *controls, size_t chosen, int direction)
{
    const struct knob *knob = &KNOBS[chosen];
    double *control = &controls->levels[chosen], from = *control, nearest = INFINITY;
    for (int i = 0; i < SETTING_LIMIT && (i == 0 || knob->settings[i] > 0); i++) {
        double setting = knob->settings[i] / knob->scale, away = direction * (setting - from);
        if (away > 0 && away < nearest) {
            nearest = away;
            *control = setting;
        }
    }
}

void demo_knobs_reset(struct subject_controls *controls)
{
    struct subject_controls usual = subject_default_controls();
    memcpy(controls->levels, usual.levels, sizeof usual.levels);
}

static void draw_knob(double value, size_t index, bool is_chosen, struct area cell)
{
    const struct knob *knob = &KNOBS[index];
    bool is_turned = value != subject_default_controls().levels[index];
    enum style style = is_chosen ? STYLE_SELECTED : is_turned ? STYLE_ACCENT : STYLE_PLAIN;
    draw_fill(cell, style, " ");
    draw_right(&cell, style, "%s ", number_short(value * knob->scale, 2).text);
    draw_text(&cell, style, "%s%s", is_chosen ? ">" : " ", _(knob->name));
}

void demo_knobs_draw(struct subject_controls *controls, size_t chosen, struct area *area)
{
    int count = COUNT_OF(KNOBS), across = area->width >= count * KNOB_COLUMNS ? count : count / 2;
    int width = area->width / across;
    struct area hint = area_take_bottom(area, 1), rows = area_take_bottom(area, count / across);
    for (int i = 0; i < count; i++)
        draw_knob(controls->levels[i], (size_t)i, (size_t)i == chosen,
                  area_part(rows, i % across * width, i / across, width, 1));
    draw_text(&hint, STYLE_DIM, "%s", _(KNOBS[chosen].hint));
}
