#include "ui/views/signal/demo_knobs.h"

#include "base/decimal_mark.h"

enum { KNOB_COLUMNS = 20 };

size_t demo_knobs_next(size_t chosen, int direction)
{
    return (chosen + (direction > 0 ? 1 : COUNT_OF(KNOBS) - 1)) % COUNT_OF(KNOBS);
}

/* To the nearest setting in that direction, if there is one. */
void demo_knobs_turn(struct subject_controls *controls, size_t chosen, int direction)
{
    const struct knob *knob = &KNOBS[chosen];
    double *control = &controls->levels[chosen], from = *control, nearest = INFINITY;
    for (int i = 0; i < KNOB_SETTING_LIMIT && (i == 0 || knob->settings[i] > 0); i++) {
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
    draw_right(&cell, style, "%s ", decimal_short(value * knob->scale, 2).text);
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
