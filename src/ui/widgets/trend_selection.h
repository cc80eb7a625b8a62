/* A stretch of a trend that is selected with the cursor, and the box of its statistics. */
#pragma once

#include "exercise/quantity.h"
#include "signal/measurement.h"
#include "ui/widgets/plot.h"

/* Nothing is selected when zeroed. The owner frees `statistics.items`. */
struct trend_selection {
    struct range times; /* none unless it has a length */
    bool is_dragged;    /* the cursor moves one end, and the other stays at the anchor */
    double anchor_s;
    struct results statistics;
    struct measurement measurement;
};

void trend_selection_set(struct trend_selection *selection, struct range times,
                         const struct trend *trend, const struct beats *beats);

/* Starts dragging at the cursor, or ends it. */
void trend_selection_toggle(struct trend_selection *selection, double cursor_s);

/* After a toggle, and after each move of the cursor. */
void trend_selection_drag(struct trend_selection *selection, double cursor_s,
                          const struct trend *trend, const struct beats *beats);

bool trend_selection_has_length(const struct trend_selection *selection);
bool trend_selection_is_shown(const struct trend_selection *selection);

/* Takes its box off the right of the area, if it is shown. The note may be NULL. */
void trend_selection_draw(const struct trend_selection *selection, double origin_s,
                          const char *note, struct area *area);

/* A row for each of those quantities that the measurement has, from the top of the area. */
void measurement_draw(const struct measurement *measurement, enum measured first,
                      enum measured last, struct area *area);
