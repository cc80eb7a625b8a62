#include "document/plot.h"

static const double MARKER_RADIUS = 2.6, DOT_RADIUS = 1.5, WHISKER = 2.5, KEY_HEIGHT = 8,
                    LONE_DOT = 2;
static const double BARS_SHARE = 0.7, WIDEST_BAR = 36;
static const double THINNEST_BAND = 0.7, HATCH_DISTANCE = 4.5, HATCH_FOOT = 2.5;
enum { DENSE_LINE_POINTS = 1200 };

/* The counts of colours, dashes and markers share no factor, so that many pens differ. */
static const unsigned COLOURS[] = {0x0b4f8a, 0xc2410c, 0x1b7f4b, 0x8e3b9c,
                                   0xa67c00, 0x0e8c9e, 0x6b6b6b};
static const double DASHES[][5] = {{0}, {5, 2.5}, {1, 2.2}, {7, 2.5, 1, 2.5}, {2.5, 2.5}};
static const int MARKER_CORNERS[] = {24, 4, 3};

/* Each is darker than the last, in grey as well. */
static const unsigned FILLS[] = {
    [CHART_PALE] = 0xf3f8f3, [CHART_LIGHT] = 0xe4edf7,  [CHART_MEDIUM] = 0xe9e2c8,
    [CHART_DARK] = 0xf3d0bc, [CHART_DARKER] = 0xcfc0e6, [CHART_DARKEST] = 0x9fc9c2};

static unsigned pen_colour(int pen)
{
    return pen == CHART_PEN_BOLD ? INK : COLOURS[(size_t)pen % COUNT_OF(COLOURS)];
}

static void take_pen(struct canvas *canvas, const struct chart_series *series)
{
    if (series->pen == CHART_PEN_BOLD)
        canvas_pen(canvas, INK, 2, NULL);
    else if (series->pen == CHART_PEN_FAINT)
        canvas_pen(canvas, INK_FAINT, 0.5, NULL);
    else
        canvas_pen(canvas, pen_colour(series->pen),
                   series->points.count > DENSE_LINE_POINTS ? 0.6 : 1.1,
                   DASHES[(size_t)series->pen % COUNT_OF(DASHES)]);
}

static void draw_marker(struct canvas *canvas, double x, double y, int pen)
{
    size_t shape = pen == CHART_PEN_BOLD ? 0 : (size_t)pen;
    int corners = MARKER_CORNERS[shape % COUNT_OF(MARKER_CORNERS)];
    double radius = MARKER_RADIUS * (1 + 1.0 / corners);
    for (int i = 0; i < corners; i++)
        cairo_line_to(canvas->cairo, x + radius * sin(2 * M_PI * i / corners),
                      y - radius * cos(2 * M_PI * i / corners));
    cairo_close_path(canvas->cairo);
    canvas_colour(canvas, shape % 2 ? PAPER : pen_colour(pen), 1);
    cairo_fill_preserve(canvas->cairo);
    canvas_pen(canvas, pen_colour(pen), 0.8, NULL);
    cairo_stroke(canvas->cairo);
}

static void draw_dot(struct canvas *canvas, double x, double y, int pen)
{
    cairo_arc(canvas->cairo, x, y, DOT_RADIUS, 0, 2 * M_PI);
    canvas_colour(canvas, pen_colour(pen), 0.45);
    cairo_fill(canvas->cairo);
}

static void draw_bar(struct canvas *canvas, double x, double y, double width, double height,
                     int pen)
{
    static const double OPACITIES[] = {0.85, 0.25, 0.55};
    cairo_rectangle(canvas->cairo, x, y, width, height);
    canvas_colour(canvas, pen_colour(pen), OPACITIES[(size_t)abs(pen) % COUNT_OF(OPACITIES)]);
    cairo_fill_preserve(canvas->cairo);
    canvas_pen(canvas, pen_colour(pen), 0.6, NULL);
    cairo_stroke(canvas->cairo);
}

static void trace(struct canvas *canvas, const struct plot_frame *frame,
                  const struct chart_point *point, int side)
{
    cairo_line_to(canvas->cairo, axis_place(&frame->x, point->x),
                  axis_place(&frame->y, point->y + side * point->spread));
}

static void draw_ribbon(struct canvas *canvas, const struct plot_frame *frame,
                        const struct chart_point *run, size_t count, int pen)
{
    for (size_t i = 0; i < count; i++)
        trace(canvas, frame, &run[i], 1);
    for (size_t i = count; i-- > 0;)
        trace(canvas, frame, &run[i], -1);
    canvas_colour(canvas, pen_colour(pen), 0.16);
    cairo_fill(canvas->cairo);
}

static bool has_spread(const struct chart_series *series)
{
    FOR_EACH (point, &series->points)
        if (point->spread > 0)
            return true;
    return false;
}

static void draw_line(struct canvas *canvas, const struct plot_frame *frame,
                      const struct chart_series *series)
{
    bool ribbon = has_spread(series);
    const struct chart_point *points = series->points.items;
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_ROUND);
    for (size_t start = 0, end; start < series->points.count; start = end + 1) {
        for (end = start; end < series->points.count && !isnan(points[end].y);)
            end++;
        if (ribbon)
            draw_ribbon(canvas, frame, &points[start], end - start, series->pen);
        trace(canvas, frame, &points[start], 0);
        for (size_t i = start; i < end; i++)
            trace(canvas, frame, &points[i], 0);
        take_pen(canvas, series);
        if (end - start == 1) /* a lone reading between two gaps is just its round ends */
            cairo_set_line_width(canvas->cairo, LONE_DOT);
        cairo_stroke(canvas->cairo);
    }
    cairo_set_line_cap(canvas->cairo, CAIRO_LINE_CAP_BUTT);
}

static void draw_whiskers(struct canvas *canvas, const struct plot_frame *frame, double x,
                          const struct chart_point *point)
{
    double top = axis_place(&frame->y, point->y + point->spread);
    double bottom = axis_place(&frame->y, point->y - point->spread);
    canvas_pen(canvas, INK, 0.7, NULL);
    canvas_line(canvas, x, top, x, bottom);
    canvas_line(canvas, x - WHISKER, top, x + WHISKER, top);
    canvas_line(canvas, x - WHISKER, bottom, x + WHISKER, bottom);
}

/* Bars stand `shift` from their x, beside those of other series. */
static void draw_symbols(struct canvas *canvas, const struct plot_frame *frame,
                         const struct chart_series *series, double shift, double bar_width)
{
    bool bars = series->style == CHART_BARS;
    FOR_EACH (point, &series->points) {
        if (isnan(point->y))
            continue;
        double x = axis_place(&frame->x, point->x) + (bars ? shift : 0);
        double y = axis_place(&frame->y, point->y);
        if (bars)
            draw_bar(canvas, x - bar_width / 2, y, bar_width, axis_place(&frame->y, 0) - y,
                     series->pen);
        if (point->spread > 0)
            draw_whiskers(canvas, frame, x, point);
        if (series->style == CHART_DOTS)
            draw_dot(canvas, x, y, series->pen);
        else if (!bars)
            draw_marker(canvas, x, y, series->pen);
    }
}

void plot_series(struct canvas *canvas, const struct plot_frame *frame,
                 const struct chart_panel *panel)
{
    double bars = 0;
    FOR_EACH (series, &panel->series)
        bars += (*series)->style == CHART_BARS;
    double unit = axis_place(&frame->x, frame->x.low + 1) - frame->x.start;
    double bar_width = fmin(unit * BARS_SHARE / fmax(bars, 1), WIDEST_BAR);
    double shift = -(bars - 1) * bar_width / 2;
    FOR_EACH (series, &panel->series) {
        if ((*series)->style == CHART_LINE)
            draw_line(canvas, frame, *series);
        else
            draw_symbols(canvas, frame, *series, shift, bar_width);
        if ((*series)->style == CHART_BARS)
            shift += bar_width;
    }
}

/* Hatches the present path. The solid foot shows a stretch that is too short for the strokes. */
static void hatch(struct canvas *canvas, double left, double top, double right, double bottom)
{
    double height = bottom - top;
    cairo_save(canvas->cairo);
    cairo_clip(canvas->cairo);
    for (int i = 0; i * HATCH_DISTANCE < right - left + height; i++) {
        cairo_move_to(canvas->cairo, left + i * HATCH_DISTANCE, top);
        cairo_rel_line_to(canvas->cairo, -height, height);
    }
    canvas_pen(canvas, INK_FAINT, 0.4, NULL);
    cairo_stroke(canvas->cairo);
    canvas_box(canvas, left, bottom - HATCH_FOOT, right - left, HATCH_FOOT, INK_SOFT);
    cairo_restore(canvas->cairo);
}

static void outline_band(struct canvas *canvas, const struct plot_frame *frame,
                         const struct chart_band *band)
{
    double left = axis_place(&frame->x, band->from), right = axis_place(&frame->x, band->to);
    cairo_rectangle(canvas->cairo, left, frame->y.end, fmax(right - left, THINNEST_BAND),
                    frame->y.start - frame->y.end);
}

void plot_bands(struct canvas *canvas, const struct plot_frame *frame,
                const struct chart_band *bands, size_t count)
{
    for (enum chart_fill fill = CHART_PALE; fill <= CHART_HATCHED; fill++) {
        for (size_t i = 0; i < count; i++)
            if (bands[i].fill == fill)
                outline_band(canvas, frame, &bands[i]);
        if (!cairo_has_current_point(canvas->cairo))
            continue;
        if (fill == CHART_HATCHED) {
            hatch(canvas, frame->x.start, frame->y.end, frame->x.end, frame->y.start);
        } else {
            canvas_colour(canvas, FILLS[fill], 1);
            cairo_fill(canvas->cairo);
        }
    }
}

void plot_series_key(struct canvas *canvas, double x, double y, const struct chart_series *series)
{
    double top = y - KEY_HEIGHT / 2;
    if (series->style == CHART_BARS) {
        draw_bar(canvas, x, top, PLOT_KEY_WIDTH, KEY_HEIGHT, series->pen);
    } else if (series->style == CHART_DOTS) {
        draw_dot(canvas, x + PLOT_KEY_WIDTH / 2.0, y, series->pen);
    } else if (series->style == CHART_POINTS) {
        draw_marker(canvas, x + PLOT_KEY_WIDTH / 2.0, y, series->pen);
    } else {
        if (has_spread(series))
            canvas_box(canvas, x, top, PLOT_KEY_WIDTH, KEY_HEIGHT, 0xdadada);
        take_pen(canvas, series);
        canvas_line(canvas, x, y, x + PLOT_KEY_WIDTH, y);
    }
}

void plot_band_key(struct canvas *canvas, double x, double y, enum chart_fill fill)
{
    struct plot_frame frame = {
        .x = {.high = 1, .start = x, .end = x + PLOT_KEY_WIDTH},
        .y = {.high = 1, .start = y + KEY_HEIGHT / 2, .end = y - KEY_HEIGHT / 2},
    };
    struct chart_band band = {.to = 1, .fill = fill};
    plot_bands(canvas, &frame, &band, 1);
    outline_band(canvas, &frame, &band);
    canvas_pen(canvas, INK_SOFT, 0.4, NULL);
    cairo_stroke(canvas->cairo);
}
