/* The lines and lettering that charts are made of, on any cairo surface. Lengths are in points. */
#pragma once

#include <pango/pangocairo.h>

#include "base/core/core.h"

struct canvas {
    cairo_t *cairo;
    PangoLayout *layout;
};

struct canvas canvas_open(cairo_surface_t *surface, const char *language);
void canvas_close(struct canvas *canvas);

/* For text that is measured before there is a surface. Release it with g_object_unref(). */
PangoLayout *canvas_new_layout(const char *language);

/* What cairo writes a file through, to append it to a struct buffer. */
cairo_status_t canvas_gather(void *buffer, const unsigned char *data, unsigned size);

/* Fails if no installed font has the language's letters, which would be drawn as boxes. */
bool canvas_check_fonts(const char *language, struct error *error);

enum {
    INK = 0x1a1a1a,
    INK_SOFT = 0x555555,
    INK_FAINT = 0x9a9a9a,
    INK_GRID = 0xc9c9c9,
    INK_WARNING = 0xb3261e,
    PAPER = 0xffffff
};

/* `colour` is 0xRRGGBB. */
void canvas_colour(struct canvas *canvas, unsigned colour, double opacity);

/* `dashes` are lengths on and off, ending with 0; NULL gives a solid line. */
void canvas_pen(struct canvas *canvas, unsigned colour, double width, const double *dashes);
void canvas_line(struct canvas *canvas, double x1, double y1, double x2, double y2);
void canvas_box(struct canvas *canvas, double x, double y, double width, double height,
                unsigned colour);

/* Zeroed, it is one line of ordinary text with its top left corner at the given place. */
struct lettering {
    double size;
    unsigned colour;
    bool bold;
    bool upright;         /* reads from bottom to top */
    bool backed;          /* on a patch of paper, to be read over lines */
    double along, across; /* the point of the text that is placed: 0 start, 0.5 middle, 1 end */
    double room;          /* longer text wraps into `lines`, and then ends in an ellipsis */
    int lines;
};

struct text_extent {
    double length, height;
};

/* NULL text has no extent. */
struct text_extent canvas_measure(struct canvas *canvas, const char *text,
                                  struct lettering lettering);
struct text_extent canvas_text(struct canvas *canvas, double x, double y, const char *text,
                               struct lettering lettering);
