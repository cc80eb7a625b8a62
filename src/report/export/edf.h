/* An excerpt as EDF+: the trend and the waveform in records of a second, events as annotations.
 * EDF has no "no value", so a signal's lowest code stands for it. */
#pragma once

#include "report/common/excerpt.h"
#include "report/export/options.h"
#include "store/output.h"

bool edf_write(const struct excerpt *excerpt, const struct export_options *options,
               const struct output *file, struct error *error);
