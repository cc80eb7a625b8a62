/* The stretch of a trend that is on show, with its cursor. Times are the trend's own. */
#pragma once

#include "ui/core/terminal.h"
#include "ui/widgets/plot.h"

struct time_window {
    double span_s, end_s;
    double cursor_s; /* NaN for none */
    int columns;     /* as last drawn, for the cursor's step */
};

/* The shortest zoom that shows all of it, without a cursor. */
struct time_window time_window_over(struct range whole);

struct range time_window_range(const struct time_window *window);

/* Moves the window so that it ends with `whole`, or starts with it while that is shorter. */
void time_window_follow(struct time_window *window, struct range whole);

/* From a minute to 24 hours, about the cursor. */
#define TIME_WINDOW_ZOOM_KEYS \
    {                         \
        '+', '=', '-', '_'    \
    }
void time_window_zoom(struct time_window *window, int key, struct range whole);

/* Moves the cursor by a column, by half a window or to an end, and scrolls to keep it in view. */
#define TIME_WINDOW_MOVE_KEYS                                                          \
    {                                                                                  \
        PRESS_LEFT, PRESS_RIGHT, PRESS_PAGE_UP, PRESS_PAGE_DOWN, PRESS_HOME, PRESS_END \
    }
void time_window_move(struct time_window *window, int key, struct range whole);

/* "5 min", translated. */
struct span_label {
    char text[64];
};
struct span_label time_window_label(const struct time_window *window);

/* "02:14", or "-00:30" before the start. */
struct number_text time_window_clock(double time_s);
