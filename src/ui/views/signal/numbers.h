/* The Signal view's numbers, and the two curves that they are read off. Each draws its own box. */
#pragma once

#include "ui/core/draw.h"
#include "ui/views/signal/panels.h"

void signal_draw_numbers(const struct signal_data *data, double haemoglobin_g_per_l,
                         struct area area);
void signal_draw_calibration(const struct signal_data *data, struct area area);
void signal_draw_dissociation(const struct signal_data *data, struct area area);
