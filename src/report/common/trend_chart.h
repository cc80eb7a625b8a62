/* Charts of SpO2, pulse and wave amplitude over time, with their extremes labelled. */
#pragma once

#include "document/chart.h"
#include "report/common/excerpt.h"

struct chart *trend_chart_of_excerpt(const struct excerpt *excerpt);

/* The same for a report: lower, and without the amplitude if charts of tests are to follow. */
struct chart *trend_chart_overview(const struct excerpt *excerpt);

/* Time counts from the start of the effort, and the resting levels are drawn. */
struct chart *trend_chart_of_test(const struct excerpt *excerpt, const struct test_outcome *test);

/* An empty panel with the label and the scale that suit the channel. */
struct chart_panel *trend_chart_add_panel(struct chart *chart, enum channel channel,
                                          const struct added_channels *added);

/* The channels that a test is judged by. */
extern const enum channel RESPONSE_CHANNELS[3];
struct response test_response(const struct test_outcome *test, enum channel channel);

/* What stands before an extreme that poor rows may hide: "≥ " or "≤ "; else "". */
const char *test_response_bound(const struct test_outcome *test, enum channel channel);

bool trend_has_channel(const struct trend *trend, enum channel channel);
