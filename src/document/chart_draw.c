/* Lays a chart out and draws it: the one piece of drawing code behind every format. */
#include "document/chart.h"

#include "document/labels.h"
#include "document/markup.h"
#include "document/plot.h"

static const double EDGE = 4, RIGHT_EDGE = 12, PANEL_GAP = 8, TICK = 3, LINE_HEIGHT = 12;
static const double Y_LABEL_ROOM = 23, LEAST_Y_TICKS_ROOM = 18, CATEGORY_ROOM = 90;
static const double LEGEND_GAP = 14, LEGEND_TEXT_ROOM = 220;
static const double SMALL_TEXT = 7.5, LOW_PANEL = 85;
static const double DASHED[] = {4, 2, 0}, DOTTED[] = {1, 1.5, 0};

/* The chart grows downwards from `y`. */
struct chart_drawing {
    struct canvas *canvas;
    const struct chart *chart;
    struct axis x;
    double y;
};

static void draw_heading(struct chart_drawing *drawing)
{
    const struct chart *chart = drawing->chart;
    struct canvas *canvas = drawing->canvas;
    double right = drawing->x.end, top = drawing->y;
    struct text_extent mark =
        canvas_text(canvas, right - 4, top + 1.5, chart->simulated,
                    (struct lettering){.colour = INK_WARNING, .bold = true, .along = 1});
    if (chart->simulated) {
        canvas_pen(canvas, INK_WARNING, 0.8, NULL);
        cairo_rectangle(canvas->cairo, right - mark.length - 8, top, mark.length + 8,
                        mark.height + 3);
        cairo_stroke(canvas->cairo);
    }
    double room = right - mark.length - LEGEND_GAP - drawing->x.start;
    struct text_extent title =
        canvas_text(canvas, drawing->x.start, top, chart->title,
                    (struct lettering){.size = 10, .bold = true, .room = room, .lines = 2});
    drawing->y += fmax(title.height, mark.height + 3) + EDGE;
}

/* Where the band's text is centred; NaN if it does not fit above the band. */
static double band_text_place(const struct chart_drawing *drawing, const struct chart_band *band)
{
    if (!band->text || band->fill == CHART_HATCHED)
        return NAN;
    double left = fmax(axis_place(&drawing->x, band->from), drawing->x.start);
    double right = fmin(axis_place(&drawing->x, band->to), drawing->x.end);
    double length = canvas_measure(drawing->canvas, band->text, (struct lettering){0}).length;
    return length + 2 <= right - left ? (left + right) / 2 : NAN;
}

static void draw_band_texts(struct chart_drawing *drawing)
{
    double height = 0;
    FOR_EACH (band, &drawing->chart->bands) {
        double x = band_text_place(drawing, band);
        if (isnan(x))
            continue;
        canvas_text(drawing->canvas, x, drawing->y, band->text, (struct lettering){.along = 0.5});
        height = LINE_HEIGHT;
    }
    drawing->y += height;
}

static struct number_text tick_text(const struct chart *chart, const struct axis *axis, int index,
                                    double unit)
{
    return markup_number(ticks_value(axis->ticks, index) / unit,
                         ticks_decimals(axis->ticks.step / unit), chart->language);
}

static void draw_grid(struct chart_drawing *drawing, const struct plot_frame *frame)
{
    canvas_pen(drawing->canvas, INK_GRID, 0.35, NULL);
    for (int i = 0; i < frame->x.ticks.count; i++) {
        double x = axis_place_of_tick(&frame->x, i);
        canvas_line(drawing->canvas, x, frame->y.start, x, frame->y.end);
    }
    for (int i = 0; i < frame->y.ticks.count; i++) {
        double y = axis_place_of_tick(&frame->y, i);
        canvas_line(drawing->canvas, frame->x.start, y, frame->x.end, y);
    }
}

static void draw_reference_lines(struct canvas *canvas, const struct plot_frame *frame,
                                 const struct chart_panel *panel)
{
    canvas_pen(canvas, INK_SOFT, 0.7, DASHED);
    FOR_EACH (level, &panel->levels) {
        double y = axis_place(&frame->y, level->y);
        canvas_line(canvas, frame->x.start, y, frame->x.end, y);
    }
    canvas_pen(canvas, INK, 0.7, DOTTED);
    FOR_EACH (moment, &panel->chart->moments) {
        double x = axis_place(&frame->x, moment->x);
        canvas_line(canvas, x, frame->y.start, x, frame->y.end);
    }
}

static void draw_y_axis(struct chart_drawing *drawing, const struct plot_frame *frame,
                        const char *label)
{
    double left = frame->x.start;
    for (int i = 0; i < frame->y.ticks.count; i++) {
        double y = axis_place_of_tick(&frame->y, i);
        canvas_line(drawing->canvas, left - TICK, y, left, y);
        canvas_text(drawing->canvas, left - TICK - 2, y,
                    tick_text(drawing->chart, &frame->y, i, 1).text,
                    (struct lettering){.along = 1, .across = 0.5});
    }
    canvas_text(
        drawing->canvas, EDGE + Y_LABEL_ROOM / 2 - 1, (frame->y.start + frame->y.end) / 2, label,
        (struct lettering){.size = drawing->chart->panel_height < LOW_PANEL ? SMALL_TEXT : 0,
                           .upright = true,
                           .along = 0.5,
                           .across = 0.5,
                           .room = frame->y.start - frame->y.end + EDGE,
                           .lines = 2});
}

static void outline_frame(cairo_t *cairo, const struct plot_frame *frame)
{
    cairo_rectangle(cairo, frame->x.start, frame->y.end, frame->x.end - frame->x.start,
                    frame->y.start - frame->y.end);
}

static void draw_panel(struct chart_drawing *drawing, const struct chart_panel *panel, bool first)
{
    const struct chart *chart = drawing->chart;
    struct canvas *canvas = drawing->canvas;
    double top = drawing->y + (first ? 0 : PANEL_GAP);
    drawing->y = top + chart->panel_height;
    struct plot_frame frame = {drawing->x, axis_of_y(panel, drawing->y, top)};

    cairo_save(canvas->cairo);
    outline_frame(canvas->cairo, &frame);
    cairo_clip(canvas->cairo);
    plot_bands(canvas, &frame, chart->bands.items, chart->bands.count);
    draw_grid(drawing, &frame);
    plot_series(canvas, &frame, panel);
    draw_reference_lines(canvas, &frame, panel);
    labels_draw(canvas, &frame, panel, first ? &chart->moments : NULL);
    cairo_restore(canvas->cairo);

    canvas_pen(canvas, INK_SOFT, 0.6, NULL);
    outline_frame(canvas->cairo, &frame);
    cairo_stroke(canvas->cairo);
    draw_y_axis(drawing, &frame, panel->y_label);
}

/* Returns their height. All stand upright if one is too long for its place. */
static double draw_categories(struct chart_drawing *drawing, double top)
{
    const struct chart_labels *categories = &drawing->chart->categories;
    double room = axis_place(&drawing->x, 1) - axis_place(&drawing->x, 0) - 2, height = 0;
    struct lettering lettering = {.along = 0.5};
    FOR_EACH (category, categories)
        if (canvas_measure(drawing->canvas, category->text, (struct lettering){0}).length > room)
            lettering = (struct lettering){.size = number_clamp(room, 3, SMALL_TEXT),
                                           .upright = true,
                                           .along = 1,
                                           .across = 0.5,
                                           .room = CATEGORY_ROOM};
    FOR_EACH (category, categories) {
        struct text_extent extent = canvas_text(
            drawing->canvas, axis_place(&drawing->x, category->x), top, category->text, lettering);
        height = fmax(height, lettering.upright ? extent.length : extent.height);
    }
    return height;
}

static void draw_x_axis(struct chart_drawing *drawing)
{
    const struct axis *axis = &drawing->x;
    const struct lettering centred = {.along = 0.5};
    double top = drawing->y + TICK + 1;
    for (int i = 0; i < axis->ticks.count; i++) {
        double x = axis_place_of_tick(axis, i);
        canvas_line(drawing->canvas, x, drawing->y, x, drawing->y + TICK);
        canvas_text(drawing->canvas, x, top,
                    tick_text(drawing->chart, axis, i, drawing->chart->x_unit).text, centred);
    }
    drawing->y = top + fmax(LINE_HEIGHT, draw_categories(drawing, top) + 2);
    drawing->y += canvas_text(drawing->canvas, (axis->start + axis->end) / 2, drawing->y,
                              drawing->chart->x_label, centred)
                      .height;
}

struct legend {
    struct legend_texts ARRAY_OF(const char *) texts;
    double key_x, next_x;
};

/* Writes a text that is new to the legend, and leaves room for its key at `key_x`. */
static bool add_to_legend(struct chart_drawing *drawing, struct legend *legend, const char *text)
{
    FOR_EACH (known, &legend->texts)
        if (text_equal(*known, text))
            return false;
    ARRAY_PUSH(&legend->texts, text);
    struct lettering lettering = {.across = 0.5, .room = LEGEND_TEXT_ROOM};
    double indent = PLOT_KEY_WIDTH + EDGE;
    double length = indent + canvas_measure(drawing->canvas, text, lettering).length;
    if (legend->next_x + length > drawing->x.end) {
        legend->next_x = drawing->x.start;
        drawing->y += LINE_HEIGHT;
    }
    legend->key_x = legend->next_x;
    legend->next_x += length + LEGEND_GAP;
    canvas_text(drawing->canvas, legend->key_x + indent, drawing->y - EDGE, text, lettering);
    return true;
}

static void draw_legend(struct chart_drawing *drawing)
{
    struct legend legend = {.next_x = INFINITY};
    FOR_EACH (panel, &drawing->chart->panels)
        FOR_EACH (series, &(*panel)->series)
            if ((*series)->name && add_to_legend(drawing, &legend, (*series)->name))
                plot_series_key(drawing->canvas, legend.key_x, drawing->y - EDGE, *series);
    FOR_EACH (band, &drawing->chart->bands)
        if (band->text && isnan(band_text_place(drawing, band)) &&
            add_to_legend(drawing, &legend, band->text))
            plot_band_key(drawing->canvas, legend.key_x, drawing->y - EDGE, band->fill);
    free(legend.texts.items);
}

static double y_ticks_room(struct canvas *canvas, const struct chart *chart)
{
    double room = LEAST_Y_TICKS_ROOM;
    FOR_EACH (panel, &chart->panels) {
        struct axis axis = axis_of_y(*panel, chart->panel_height, 0);
        for (int i = 0; i < axis.ticks.count; i++) {
            struct number_text tick = tick_text(chart, &axis, i, 1);
            room = fmax(room, canvas_measure(canvas, tick.text, (struct lettering){0}).length);
        }
    }
    return room + TICK + 2;
}

double chart_draw(struct canvas *canvas, const struct chart *chart)
{
    double left = EDGE + Y_LABEL_ROOM + y_ticks_room(canvas, chart);
    struct chart_drawing drawing = {canvas, chart,
                                    axis_of_x(chart, left, chart->width - RIGHT_EDGE), EDGE};
    draw_heading(&drawing);
    draw_band_texts(&drawing);
    FOR_EACH (panel, &chart->panels)
        draw_panel(&drawing, *panel, panel == chart->panels.items);
    draw_x_axis(&drawing);
    draw_legend(&drawing);
    return ceil(drawing.y + EDGE);
}
