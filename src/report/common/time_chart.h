/* What all charts over a recording's time share: the axis, phases, marks and poor stretches. */
#pragma once

#include "document/chart.h"
#include "report/common/excerpt.h"

/* Nothing but an axis of seconds, labelled in the unit that suits its length. */
struct chart *time_chart_bare(const char *title, double from_s, double to_s);

/* The chart's x is in seconds from `origin_s`. */
struct chart *time_chart_new(const struct excerpt *excerpt, const char *title, struct span span,
                             double origin_s);

/* The whole excerpt on the recording's own time, titled with its subject and date. */
struct chart *time_chart_of_excerpt(const struct excerpt *excerpt);

/* Stages with names of their own take three fills in turn. `phase` is one of `phases`. */
enum chart_fill time_chart_fill(const struct phase_spans *phases, const struct phase_span *phase);

/* Shares the height of a chart of three panels among the panels that there are. */
void time_chart_fit_height(struct chart *chart, double height_of_three);

/* Feeds a line, and breaks it where a point comes more than `gap_s` after the last. */
struct time_line {
    struct chart_series *series;
    double gap_s, last_s;
};

struct time_line time_line_new(struct chart_panel *panel, int pen, const char *name,
                               double interval_s);
void time_line_add(struct time_line *line, double time_s, double value);
