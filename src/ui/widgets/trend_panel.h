/* Trends in boxes: axis values, alarm limits, phase bands, marks, a cursor and a selection. */
#pragma once

#include "live/alarms.h"
#include "model/events.h"
#include "ui/widgets/time_window.h"

struct trend_panel {
    const struct trend *trend;
    const struct added_channels *added;
    const struct events *events;
    struct time_window *window;
    const struct alarm_limits *limits; /* may be NULL */
    double origin_s;                   /* the time that is labelled 00:00 */
    struct range selection;            /* none unless it has a length */
    const struct trend *reference;     /* of a second oximeter; may be NULL */
};

/* One channel. The note, on the box's right, may be NULL. */
void trend_panel_draw(const struct trend_panel *panel, enum channel channel, const char *note,
                      struct area area);

/* SpO2 less the reference's, with the latest differences of SpO2 and pulse as its note. */
void trend_panel_draw_difference(const struct trend_panel *panel, struct area area);

/* As many channels as fit, over a time axis and a line of the values at the cursor. */
void trend_panel_draw_all(const struct trend_panel *panel, const char *note, struct area area);
