#include "metrology/sweep/calibration.h"

#include "base/decimal_mark.h"
#include "base/stats.h"
#include "metrology/sweep/monotonic_fit.h"
#include "model/limit.h"
#include "store/output.h"

enum { RATIO_DECIMALS = 4, OUTLIERS_SHOWN = 50, LEVEL_LIMIT = 1000 };

static const double CONTROL_LEVELS[] = {100, 98, 95, 90, 80, 70};

/* How far a point's SpO2 is on the wrong side of those that are in order. */
static double disorder(const struct monotonic_points *points, const struct monotonic_point *point)
{
    double worst = 0;
    FOR_EACH (other, points)
        if (other->in_order && other->ratio != point->ratio)
            worst =
                fmax(worst, copysign(1, point->ratio - other->ratio) * (point->spo2 - other->spo2));
    return worst;
}

static void add_to_level(struct monotonic_points *levels, const struct monotonic_point *point)
{
    FOR_EACH (level, levels) {
        if (level->spo2 == point->spo2) {
            level->ratio += (point->ratio - level->ratio) / (double)++level->readings;
            return;
        }
    }
    ARRAY_PUSH(levels, *point);
}

static void note_outlier(struct calibration *calibration, size_t unit,
                         const struct monotonic_point *point, bool left_out)
{
    FOR_EACH (known, &calibration->outliers) {
        if (known->unit == unit && known->ratio == point->ratio && known->spo2 == point->spo2) {
            known->left_out = left_out;
            return;
        }
    }
    ARRAY_PUSH(&calibration->outliers, (struct outlier){unit, point->ratio, point->spo2, left_out});
}

/* A misread value would drag the mean of its level, so order is checked before and after. */
static struct curve build_unit(struct calibration *calibration, size_t unit)
{
    AUTO_FREE struct monotonic_points points = {0}, levels = {0};
    FOR_EACH (reading, &calibration->sweep->readings)
        if (reading->series == unit)
            ARRAY_PUSH(&points, (struct monotonic_point){reading->ratio, reading->spo2, 1, false});
    monotonic_fit(&points, false);
    FOR_EACH (point, &points) {
        bool left_out = !point->in_order && disorder(&points, point) > DISPLAY_STEP_PERCENT;
        if (!point->in_order)
            note_outlier(calibration, unit, point, left_out);
        if (!left_out)
            add_to_level(&levels, point);
    }
    monotonic_fit(&levels, true);
    struct curve curve = {0};
    FOR_EACH (level, &levels) {
        if (level->in_order)
            ARRAY_PUSH(&curve.points, (struct curve_point){level->ratio, level->spo2});
        else
            note_outlier(calibration, unit, level, true);
    }
    return curve;
}

static bool spans(const struct curve *curve, double spo2)
{
    const struct curve_points *points = &curve->points;
    return spo2 <= points->items[0].spo2 && spo2 >= points->items[points->count - 1].spo2;
}

/* Units that never showed this level, but passed it, are read between their points. */
static double mean_ratio(const struct calibration *calibration, double spo2)
{
    double sum = 0, count = 0;
    FOR_EACH (unit, &calibration->units) {
        if (spans(unit, spo2)) {
            sum += curve_ratio(unit, spo2);
            count++;
        }
    }
    return sum / count;
}

static double spread_at(const struct calibration *calibration, const struct curve_point *point)
{
    AUTO_FREE struct doubles shown = {0};
    FOR_EACH (unit, &calibration->units)
        if (spans(unit, point->spo2))
            ARRAY_PUSH(&shown, curve_spo2(unit, point->ratio));
    struct summary summary = stats_summary(shown.items, shown.count);
    return summary.count > 1 ? summary.max - summary.min : NAN;
}

static void average_units(struct calibration *calibration)
{
    AUTO_FREE struct monotonic_points levels = {0};
    FOR_EACH (unit, &calibration->units)
        FOR_EACH (point, &unit->points)
            add_to_level(&levels, &(struct monotonic_point){.spo2 = point->spo2, .readings = 1});
    FOR_EACH (level, &levels)
        level->ratio = mean_ratio(calibration, level->spo2);
    /* Where one unit's sweep ends before another's, the mean may take a step back. */
    monotonic_fit(&levels, true);
    FOR_EACH (level, &levels) {
        struct curve_point point = {level->ratio, level->spo2};
        if (level->in_order) {
            ARRAY_PUSH(&calibration->curve.points, point);
            ARRAY_PUSH(&calibration->spreads, spread_at(calibration, &point));
        }
    }
}

bool calibration_build(struct calibration *calibration, const struct sweep *sweep,
                       struct error *error)
{
    *calibration = (struct calibration){.sweep = sweep};
    for (size_t unit = 0; unit < sweep->names.count; unit++) {
        struct curve curve = build_unit(calibration, unit);
        ARRAY_PUSH(&calibration->units, curve);
        if (curve.points.count < 2)
            return FAIL(error,
                        _("%s: a curve needs two points or more, with SpO2 falling as R rises"),
                        sweep->names.items[unit]);
    }
    average_units(calibration);
    const struct curve *curve = &calibration->curve;
    if (curve->points.count < 2 || curve->points.count > LEVEL_LIMIT)
        return FAIL(error, _("the sweep must show from 2 to %d different saturations"),
                    LEVEL_LIMIT);
    for (size_t i = 0; i < COUNT_OF(CONTROL_LEVELS); i++)
        if (spans(curve, CONTROL_LEVELS[i]))
            ARRAY_PUSH(
                &calibration->controls,
                (struct curve_point){curve_ratio(curve, CONTROL_LEVELS[i]), CONTROL_LEVELS[i]});
    return true;
}

void calibration_free(struct calibration *calibration)
{
    FOR_EACH (unit, &calibration->units)
        free(unit->points.items);
    free(calibration->units.items);
    free(calibration->curve.points.items);
    free(calibration->spreads.items);
    free(calibration->controls.items);
    free(calibration->outliers.items);
}

void calibration_add_rows(const struct calibration *calibration, struct rows *rows)
{
    bool simulated = sweep_has_origin(calibration->sweep, ORIGIN_SIMULATED);
    row_heading(rows, "r,spo2,spread,control," ORIGIN_COLUMN);
    for (size_t i = 0; i < calibration->curve.points.count; i++) {
        const struct curve_point *point = &calibration->curve.points.items[i];
        bool is_control = false;
        FOR_EACH (control, &calibration->controls)
            is_control |= control->spo2 == point->spo2;
        row_number(rows, point->ratio, RATIO_DECIMALS);
        row_number(rows, point->spo2, 4);
        row_number(rows, calibration->spreads.items[i], 2);
        row_text(rows, is_control ? "yes" : "");
        row_text(rows, simulated ? origin_name(ORIGIN_SIMULATED) : "");
        row_end(rows);
    }
}

void calibration_add_control_rows(const struct calibration *calibration, struct rows *rows)
{
    row_heading(rows, "r,spo2");
    FOR_EACH (control, &calibration->controls) {
        row_number(rows, control->ratio, RATIO_DECIMALS);
        row_number(rows, control->spo2, 0);
        row_end(rows);
    }
}

bool calibration_save(const struct calibration *calibration, const char *path, struct error *error)
{
    AUTO_FREE struct rows rows = {0};
    calibration_add_rows(calibration, &rows);
    return output_write(path, &rows.text, error);
}

static void warn_of_outliers(const struct calibration *calibration, struct buffer *text)
{
    size_t count = calibration->outliers.count;
    for (size_t i = 0; i < count && i < OUTLIERS_SHOWN; i++) {
        const struct outlier *outlier = &calibration->outliers.items[i];
        buffer_printf(text,
                      outlier->left_out
                          ? _("%s: %s %% at R = %s is out of order, and is left out.\n")
                          : _("%s: %s %% at R = %s is out of order by one step, and is kept.\n"),
                      calibration->sweep->names.items[outlier->unit],
                      decimal_short(outlier->spo2, 2).text,
                      decimal_short(outlier->ratio, RATIO_DECIMALS).text);
    }
    if (count > OUTLIERS_SHOWN)
        buffer_printf(text, _("Further points out of order: %zu.\n"), count - OUTLIERS_SHOWN);
}

/* Many oximeters show 99 at most, so the top may be a step short. */
static void warn_of_extrapolation(const struct curve *curve, struct buffer *text)
{
    const struct curve_points *points = &curve->points;
    if (!spans(curve, CONTROL_LEVELS[0] - DISPLAY_STEP_PERCENT) ||
        !spans(curve, CONTROL_LEVELS[COUNT_OF(CONTROL_LEVELS) - 1]))
        buffer_printf(text,
                      _("The curve covers only %s to %s %%; beyond that, SpO2 is extrapolated.\n"),
                      decimal_short(points->items[points->count - 1].spo2, 2).text,
                      decimal_short(points->items[0].spo2, 2).text);
}

void calibration_warn(const struct calibration *calibration, struct buffer *text)
{
    warn_of_outliers(calibration, text);
    double widest = stats_summary(calibration->spreads.items, calibration->spreads.count).max;
    if (!isnan(widest) && !limit_holds(widest, DISPLAY_STEP_PERCENT, 100))
        buffer_printf(text,
                      _("The units differ by up to %s %% SpO2, but units of one type must agree. "
                        "Check them before you use this curve.\n"),
                      decimal_short(widest, 1).text);
    warn_of_extrapolation(&calibration->curve, text);
    if (calibration->controls.count < CALIBRATION_FEWEST_CONTROLS)
        buffer_printf(text, _("Control points within the sweep: %zu; a verification needs %d.\n"),
                      calibration->controls.count, CALIBRATION_FEWEST_CONTROLS);
}

void calibration_describe(const struct calibration *calibration, struct buffer *text)
{
    FOR_EACH (control, &calibration->controls)
        buffer_printf(text, _("Control point: %s %% at R = %s\n"),
                      decimal_short(control->spo2, 0).text, decimal_fixed(control->ratio, 3).text);
    calibration_warn(calibration, text);
    buffer_add_text(text, buffer_text(&calibration->sweep->notes));
    if (sweep_has_origin(calibration->sweep, ORIGIN_SIMULATED))
        buffer_printf(text, "%s\n", _("The readings are simulated."));
}
