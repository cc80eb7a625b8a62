/* A chart as data: panels stacked over one x axis. It reads in greyscale too.
 *
 * A chart copies every text that it is given, and owns its panels and series. Texts are plain,
 * never markup, and may be NULL. Lengths are in points, 72 to the inch. */
#pragma once

#include "base/core/core.h"

/* Dots are for a scatter of many points: small, and darker where they crowd. */
enum chart_style { CHART_LINE, CHART_POINTS, CHART_DOTS, CHART_BARS };

/* Pens from 0 up differ in colour, dash and marker. The bold one is for a mean among others,
 * and the faint one for a crowd. */
enum { CHART_PEN_BOLD = -1, CHART_PEN_FAINT = -2 };

/* `spread` is drawn either side of y: as a ribbon along a line, otherwise as whiskers. */
struct chart_point {
    double x, y, spread;
};

struct chart_series {
    struct chart *chart;
    const char *name; /* for the legend, where equal names stand once */
    enum chart_style style;
    int pen;
    struct chart_points ARRAY_OF(struct chart_point) points;
};

struct chart_label {
    double x, y;
    const char *text;
};

struct chart_labels ARRAY_OF(struct chart_label);

/* The y axis covers the data, the levels, and `low` and `high` where they are not NaN. */
struct chart_panel {
    struct chart *chart;
    const char *y_label;
    double low, high;
    double least_span;     /* keeps a flat line's noise from filling the panel */
    double floor, ceiling; /* no ticks past these, such as 100 %; NaN for none */
    struct chart_series_list ARRAY_OF(struct chart_series *) series;
    struct chart_labels levels, notes;
};

enum chart_fill {
    CHART_PALE,
    CHART_LIGHT,
    CHART_MEDIUM,
    CHART_DARK,
    CHART_DARKER,
    CHART_DARKEST,
    CHART_HATCHED
};

struct chart_band {
    double from, to;
    enum chart_fill fill;
    const char *text;
};

struct chart {
    const char *title, *x_label;
    const char *language;  /* borrowed; "ru" gives decimal commas. At first the interface's */
    const char *simulated; /* the words of the mark on simulated data, or NULL */
    double width, panel_height;
    double from, to; /* the x axis; NaN follows the data */
    double x_unit;   /* ticks count in these: 60 shows seconds as minutes */
    struct chart_panels ARRAY_OF(struct chart_panel *) panels;
    struct chart_bands ARRAY_OF(struct chart_band) bands;
    struct chart_labels moments, categories;
    struct chart_texts ARRAY_OF(char *) texts;
};

enum { CHART_PAGE_WIDTH = 500 }; /* of the text on an A4 page */

/* A page wide. Axis labels carry their units: "Time, s". */
struct chart *chart_new(const char *title, const char *x_label);
void chart_free(struct chart *chart);

/* NULL gives the usual words in the interface's language. */
void chart_mark_simulated(struct chart *chart, const char *words);

struct chart_panel *chart_add_panel(struct chart *chart, const char *y_label);
struct chart_series *chart_new_series(struct chart_panel *panel, enum chart_style style, int pen,
                                      const char *name);

/* NaN for y breaks a line. Once `from` and `to` are set, a line keeps only the highest and
 * lowest of points too close to tell apart, so that any length fits and no dip is lost. */
void chart_add_point(struct chart_series *series, double x, double y);
void chart_add_spread(struct chart_series *series, double x, double y, double spread);
double chart_panel_mean(const struct chart_panel *panel);

/* A horizontal reference line, such as a limit. */
void chart_add_level(struct chart_panel *panel, double y, const char *text);

/* A ring around a point, with its text beside it. */
void chart_add_note(struct chart_panel *panel, double x, double y, const char *text);

/* These two cross all panels. A band's text stands above it, or else in the legend. */
void chart_add_band(struct chart *chart, double from, double to, enum chart_fill fill,
                    const char *text);
void chart_add_moment(struct chart *chart, double x, const char *text);

/* Puts names instead of numbers on the x axis, and returns the x of this one. */
double chart_add_category(struct chart *chart, const char *name);

/* Draws from the top left corner, and returns the height that it took. */
struct canvas;
double chart_draw(struct canvas *canvas, const struct chart *chart);
