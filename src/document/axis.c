#include "document/axis.h"

static const double X_TICK_DISTANCE = 36, Y_TICK_DISTANCE = 15; /* at least, in points */
static const double MARGIN = 0.06, NOTE_ROOM = 15;
static const double ROUNDING = 1e-9;

static void cover(struct axis *axis, double value)
{
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

static void widen(struct axis *axis, double amount)
{
    axis->low -= amount;
    axis->high += amount;
}

static void ensure_span(struct axis *axis, double least)
{
    if (isnan(axis->low))
        axis->low = axis->high = 0;
    double span = axis->high - axis->low;
    if (least <= 0 && span <= fabs(axis->high) * ROUNDING)
        least = fmax(1, fabs(axis->high) / 10);
    if (span < least)
        widen(axis, (least - span) / 2);
}

static void set_ticks(struct axis *axis, double distance, double unit, double from, double to)
{
    double room = fabs(axis->end - axis->start);
    double step = ticks_step(TICKS_DECIMAL, (axis->high - axis->low) / unit * distance / room);
    axis->ticks = ticks_within(from, to, step * unit);
}

struct axis axis_of_x(const struct chart *chart, double left, double right)
{
    struct axis axis = {.low = NAN, .high = NAN, .start = left, .end = right};
    if (chart->categories.count) {
        axis.low = -0.5;
        axis.high = (double)chart->categories.count - 0.5;
        return axis;
    }
    FOR_EACH (panel, &chart->panels)
        FOR_EACH (series, &(*panel)->series)
            FOR_EACH (point, &(*series)->points)
                cover(&axis, isnan(point->y) ? NAN : point->x);
    ensure_span(&axis, 0);
    widen(&axis, (axis.high - axis.low) * MARGIN / 2);
    axis.low = isnan(chart->from) ? axis.low : chart->from;
    axis.high = isnan(chart->to) ? axis.high : chart->to;
    ensure_span(&axis, 0);
    double digits = log10(fmax(fabs(axis.low), fabs(axis.high)) / chart->x_unit);
    set_ticks(&axis, X_TICK_DISTANCE * fmax(1, digits / 5), chart->x_unit, axis.low, axis.high);
    return axis;
}

struct axis axis_of_y(const struct chart_panel *panel, double bottom, double top)
{
    struct axis axis = {.low = NAN, .high = NAN, .start = bottom, .end = top};
    cover(&axis, panel->low);
    cover(&axis, panel->high);
    FOR_EACH (level, &panel->levels)
        cover(&axis, level->y);
    FOR_EACH (series, &panel->series) {
        if ((*series)->style == CHART_BARS)
            cover(&axis, 0);
        FOR_EACH (point, &(*series)->points) {
            cover(&axis, point->y - point->spread);
            cover(&axis, point->y + point->spread);
        }
    }
    /* Data past a bound, which is then no bound, must still be seen. */
    double floor = axis.low < panel->floor ? NAN : panel->floor;
    double ceiling = axis.high > panel->ceiling ? NAN : panel->ceiling;
    ensure_span(&axis, panel->least_span);
    double shift = fmax(floor - axis.low, 0) - fmax(axis.high - ceiling, 0);
    axis.low += shift;
    axis.high += shift;
    double margin = panel->notes.count ? NOTE_ROOM / (bottom - top - 2 * NOTE_ROOM) : MARGIN;
    widen(&axis, (axis.high - axis.low) * margin);
    set_ticks(&axis, Y_TICK_DISTANCE, 1, fmax(axis.low, floor), fmin(axis.high, ceiling));
    return axis;
}

double axis_place(const struct axis *axis, double value)
{
    /* Far outside the plot, cairo's fixed-point coordinates would overflow. */
    double share = number_clamp((value - axis->low) / (axis->high - axis->low), -100, 100);
    return axis->start + (isnan(share) ? 0 : share) * (axis->end - axis->start);
}

double axis_place_of_tick(const struct axis *axis, int index)
{
    return axis_place(axis, ticks_value(axis->ticks, index));
}
