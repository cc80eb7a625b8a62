/* The monitor's column of numbers: SpO2 and pulse in large digits, and the signal's particulars. */
#pragma once

#include "live/bench.h"
#include "ui/core/draw.h"

/* The column's share of the monitor's area. */
int readings_width(struct area monitor);

void readings_draw(const struct bench *bench, struct area area);

/* "+2", "0", or "--" for no value. */
struct number_text readings_signed(double difference);

/* A channel that the profile adds, with its unit and title. */
void readings_draw_added(const struct trend_row *row, enum channel channel,
                         const struct added_channels *added, const char *before, struct area *line);

/* SpO2 and pulse, or why there are none, in a line. */
void readings_draw_line(const struct trend_row *row, const struct alarms *alarms, struct area line);
