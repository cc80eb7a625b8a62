/* An excerpt's trend and waveform as means over steps of time. A step never crosses from one span
 * into the next, is stamped with its start, and leaves missing values out. */
#pragma once

#include "report/common/excerpt.h"

/* Replaces the excerpt's rows. A mean is poor if any of its rows was. */
void average_trend(struct excerpt *excerpt, double step_s);

/* The excerpt's waveform, averaged if `wave_step_s` says so. */
bool average_read_wave(const struct excerpt *excerpt, sample_handler *on_sample, void *context,
                       struct error *error);
