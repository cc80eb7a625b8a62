#include "signal/curve.h"

#include "base/data.h"
#include "base/os/file.h"
#include "table/table.h"

enum { POINT_LIMIT = 1000 };

/* Of the R at each end. Saturation stops at 100 %, so the first end can be given more room. */
static const double LOWEST_SHARE = 0.5, HIGHEST_SHARE = 1.05;

#define RATIO_NAMES "r|ratio"
#define SPO2_NAMES "spo2|sao2|сатурация"

static bool check_point(const struct table *table, const struct curve_points *points,
                        struct curve_point point, struct error *error)
{
    if (!(point.ratio > 0 && point.ratio <= 100 && point.spo2 >= 0 && point.spo2 <= 100))
        return TABLE_FAIL(table, error,
                          _("a point needs an R above 0 and up to 100, and an SpO2 of 0 to 100"));
    if (points->count == POINT_LIMIT)
        return TABLE_FAIL(table, error, _("a curve may have at most %d points"), POINT_LIMIT);
    FOR_EACH (other, points) {
        if (other->ratio == point.ratio)
            return TABLE_FAIL(table, error, _("R = %s is given twice"),
                              number_short(point.ratio, 4).text);
        if ((point.ratio - other->ratio) * (point.spo2 - other->spo2) > 0)
            return TABLE_FAIL(table, error,
                              _("SpO2 must fall as R rises; compare the point at R = %s"),
                              number_short(other->ratio, 4).text);
    }
    return true;
}

static bool read_points(struct table *table, struct curve_points *points, struct error *error)
{
    int ratio_column, spo2_column;
    if (!table_require(table, RATIO_NAMES, &ratio_column, error) ||
        !table_require(table, SPO2_NAMES, &spo2_column, error))
        return false;

    enum table_step step;
    while ((step = table_next(table, error)) == TABLE_ROW) {
        struct curve_point point;
        if (!table_number(table, ratio_column, &point.ratio, error) ||
            !table_number(table, spo2_column, &point.spo2, error) ||
            !check_point(table, points, point, error))
            return false;
        ARRAY_PUSH(points, point);
    }
    return step == TABLE_END;
}

static int by_ratio(const void *a, const void *b)
{
    const struct curve_point *first = a, *second = b;
    return (first->ratio > second->ratio) - (first->ratio < second->ratio);
}

static bool read_curve(const char *path, struct curve_points *points, struct error *error)
{
    struct table *table = table_open(path, RATIO_NAMES, error);
    bool read = table && read_points(table, points, error);
    table_close(table);
    if (!read)
        return false;
    if (points->count > 1)
        qsort(points->items, points->count, sizeof *points->items, by_ratio);
    if (points->count < 2 || points->items[0].spo2 == points->items[points->count - 1].spo2)
        return FAIL(error, _("%s: a curve needs at least two points with different SpO2"), path);
    return true;
}

struct curve *curve_load(const char *name, struct error *error)
{
    char *path = data_find("curves", name, ".csv", error);
    if (!path)
        return NULL;
    struct curve *curve = NEW(struct curve);
    curve->name = file_stem(path);
    bool read = read_curve(path, &curve->points, error);
    free(path);
    if (read)
        return curve;
    curve_free(curve);
    return NULL;
}

void curve_free(struct curve *curve)
{
    if (!curve)
        return;
    free(curve->name);
    free(curve->points.items);
    free(curve);
}

double curve_spo2(const struct curve *curve, double ratio)
{
    const struct curve_point *from = curve->points.items, *last = from + curve->points.count - 1;
    while (from + 1 < last && from[1].ratio < ratio)
        from++;
    double share = (ratio - from->ratio) / (from[1].ratio - from->ratio);
    return number_clamp(from->spo2 + share * (from[1].spo2 - from->spo2), 0, 100);
}

bool curve_is_exceeded(const struct curve *curve, double ratio)
{
    const struct curve_point *first = curve->points.items, *last = first + curve->points.count - 1;
    return ratio < LOWEST_SHARE * first->ratio || ratio > HIGHEST_SHARE * last->ratio;
}

double curve_ratio(const struct curve *curve, double spo2)
{
    const struct curve_point *from = curve->points.items, *last = from + curve->points.count - 1;
    while (from + 1 < last && from[1].spo2 > spo2)
        from++;
    if (from[1].spo2 == from->spo2)
        return from->ratio;
    double share = (spo2 - from->spo2) / (from[1].spo2 - from->spo2);
    return fmax(0, from->ratio + share * (from[1].ratio - from->ratio));
}
