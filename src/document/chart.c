#include "document/chart.h"

#include "base/core/charset.h"

static const double USUAL_PANEL_HEIGHT = 170;
static const double COLUMNS_PER_POINT = 3; /* finer than a pixel of the PNG */

static const char *keep(struct chart *chart, const char *text)
{
    if (!text || !*text)
        return NULL;
    char *copy = charset_printable(text, "");
    ARRAY_PUSH(&chart->texts, copy);
    return copy;
}

struct chart *chart_new(const char *title, const char *x_label)
{
    struct chart *chart = NEW(struct chart);
    *chart = (struct chart){.language = language_code(),
                            .width = CHART_PAGE_WIDTH,
                            .panel_height = USUAL_PANEL_HEIGHT,
                            .from = NAN,
                            .to = NAN,
                            .x_unit = 1};
    chart->title = keep(chart, title);
    chart->x_label = keep(chart, x_label);
    return chart;
}

static void free_panel(struct chart_panel *panel)
{
    FOR_EACH (series, &panel->series) {
        free((*series)->points.items);
        free(*series);
    }
    free(panel->series.items);
    free(panel->levels.items);
    free(panel->notes.items);
    free(panel);
}

void chart_free(struct chart *chart)
{
    if (!chart)
        return;
    FOR_EACH (panel, &chart->panels)
        free_panel(*panel);
    FOR_EACH (text, &chart->texts)
        free(*text);
    free(chart->panels.items);
    free(chart->bands.items);
    free(chart->moments.items);
    free(chart->categories.items);
    free(chart->texts.items);
    free(chart);
}

void chart_mark_simulated(struct chart *chart, const char *words)
{
    chart->simulated = keep(chart, words ? words : _("Simulated data"));
}

struct chart_panel *chart_add_panel(struct chart *chart, const char *y_label)
{
    struct chart_panel *panel = NEW(struct chart_panel);
    *panel = (struct chart_panel){.chart = chart,
                                  .y_label = keep(chart, y_label),
                                  .low = NAN,
                                  .high = NAN,
                                  .floor = NAN,
                                  .ceiling = NAN};
    ARRAY_PUSH(&chart->panels, panel);
    return panel;
}

struct chart_series *chart_new_series(struct chart_panel *panel, enum chart_style style, int pen,
                                      const char *name)
{
    struct chart_series *series = NEW(struct chart_series);
    *series = (struct chart_series){
        .chart = panel->chart, .name = keep(panel->chart, name), .style = style, .pen = pen};
    ARRAY_PUSH(&panel->series, series);
    return series;
}

/* NaN, which equals no other column, while the axis is not set. */
static double column_of(const struct chart *chart, double x)
{
    return floor((x - chart->from) / (chart->to - chart->from) * chart->width * COLUMNS_PER_POINT);
}

/* Of three points in one column, the one whose y lies between the others' adds nothing. */
static void thin_line(struct chart_series *series)
{
    if (series->points.count < 3)
        return;
    struct chart_point *last = &series->points.items[series->points.count - 3];
    if (column_of(series->chart, last[0].x) != column_of(series->chart, last[2].x))
        return;
    for (int i = 0; i < 3; i++) {
        if ((last[i].y - last[(i + 1) % 3].y) * (last[i].y - last[(i + 2) % 3].y) <= 0) {
            for (; i < 2; i++)
                last[i] = last[i + 1];
            series->points.count--;
            return;
        }
    }
}

void chart_add_spread(struct chart_series *series, double x, double y, double spread)
{
    struct chart_points *points = &series->points;
    bool missing = !isfinite(x) || !isfinite(y);
    if (missing && (!points->count || isnan(points->items[points->count - 1].y)))
        return;
    ARRAY_PUSH(points, (struct chart_point){x, missing ? NAN : y, isfinite(spread) ? spread : 0});
    if (series->style == CHART_LINE)
        thin_line(series);
}

void chart_add_point(struct chart_series *series, double x, double y)
{
    chart_add_spread(series, x, y, 0);
}

double chart_panel_mean(const struct chart_panel *panel)
{
    double sum = 0, count = 0;
    FOR_EACH (series, &panel->series) {
        FOR_EACH (point, &(*series)->points) {
            sum += isnan(point->y) ? 0 : point->y;
            count += !isnan(point->y);
        }
    }
    return sum / count;
}

static void add_label(struct chart *chart, struct chart_labels *labels, double x, double y,
                      const char *text)
{
    if (isfinite(x) && isfinite(y))
        ARRAY_PUSH(labels, (struct chart_label){x, y, keep(chart, text)});
}

void chart_add_level(struct chart_panel *panel, double y, const char *text)
{
    add_label(panel->chart, &panel->levels, 0, y, text);
}

void chart_add_note(struct chart_panel *panel, double x, double y, const char *text)
{
    add_label(panel->chart, &panel->notes, x, y, text);
}

void chart_add_band(struct chart *chart, double from, double to, enum chart_fill fill,
                    const char *text)
{
    struct chart_band *last = chart->bands.count ? &chart->bands.items[chart->bands.count - 1] : 0;
    if (last && last->fill == fill && text_equal(last->text, text) &&
        column_of(chart, last->to) == column_of(chart, from))
        last->to = to;
    else if (from < to)
        ARRAY_PUSH(&chart->bands, (struct chart_band){from, to, fill, keep(chart, text)});
}

void chart_add_moment(struct chart *chart, double x, const char *text)
{
    add_label(chart, &chart->moments, x, 0, text);
}

double chart_add_category(struct chart *chart, const char *name)
{
    double x = (double)chart->categories.count;
    add_label(chart, &chart->categories, x, 0, name);
    return x;
}
