#include "ui/widgets/trend_selection.h"

#include "exercise/trend_stats.h"
#include "ui/widgets/time_window.h"

enum { STATISTICS_WIDTH = 36 };

static void measure(struct trend_selection *selection, struct range times,
                    const struct trend *trend, const struct beats *beats)
{
    selection->times = times;
    free(selection->statistics.items);
    selection->statistics = results_between(trend, beats, times.low, times.high);
    selection->measurement = measurement_of_trend(trend, times.low, times.high);
}

void trend_selection_set(struct trend_selection *selection, struct range times,
                         const struct trend *trend, const struct beats *beats)
{
    selection->is_dragged = false;
    measure(selection, times, trend, beats);
}

void trend_selection_toggle(struct trend_selection *selection, double cursor_s)
{
    selection->is_dragged ^= true;
    selection->anchor_s = cursor_s;
}

void trend_selection_drag(struct trend_selection *selection, double cursor_s,
                          const struct trend *trend, const struct beats *beats)
{
    double anchor_s = selection->anchor_s;
    if (selection->is_dragged)
        measure(selection, (struct range){fmin(anchor_s, cursor_s), fmax(anchor_s, cursor_s)},
                trend, beats);
}

bool trend_selection_has_length(const struct trend_selection *selection)
{
    return selection->times.high > selection->times.low;
}

bool trend_selection_is_shown(const struct trend_selection *selection)
{
    return trend_selection_has_length(selection) || selection->is_dragged;
}

static void draw_row(const char *label, const char *value, struct area *area)
{
    struct area line = area_take_top(area, 1);
    draw_right(&line, STYLE_BOLD, " %s", value);
    draw_text(&line, STYLE_PLAIN, "%s", label);
}

void measurement_draw(const struct measurement *measurement, enum measured first,
                      enum measured last, struct area *area)
{
    for (enum measured quantity = first; quantity <= last; quantity++)
        if (!isnan(measurement->values[quantity]))
            draw_row(measured_label(quantity),
                     measured_text(quantity, measurement->values[quantity]).text, area);
}

/* What does not all fit keeps its headlines. The results have the means already. */
void trend_selection_draw(const struct trend_selection *selection, double origin_s,
                          const char *note, struct area *area)
{
    if (!trend_selection_is_shown(selection))
        return;
    AUTO_FREE char *times =
        text_format("%s - %s", time_window_clock(selection->times.low - origin_s).text,
                    time_window_clock(selection->times.high - origin_s).text);
    struct area inside =
        draw_box(area_take_right(area, (int)fmin(STATISTICS_WIDTH, area->width / 2.0)), STYLE_KEY,
                 times, note);
    measurement_draw(&selection->measurement, MEASURED_SPO2_SD, MEASURED_SPO2_CHANGE, &inside);
    measurement_draw(&selection->measurement, MEASURED_HR_SD, MEASURED_HR_CHANGE, &inside);
    long spare_rows = inside.height;
    FOR_EACH (result, &selection->statistics)
        spare_rows -= result->headline;
    FOR_EACH (result, &selection->statistics)
        if (result->headline || spare_rows-- > 0)
            draw_row(result->label, result->shown, &inside);
}
