/* The Signal view's pictures of the waveform. Each draws its own box, and needs a wave. */
#pragma once

#include "signal/spectrum.h"
#include "ui/core/draw.h"
#include "ui/views/signal/panels.h"

enum { SIGNAL_SPECTRUM_SIZE = 4096 };

/* As the device sends it, with DC and the two ends of AC marked. */
void signal_draw_raw(const struct signal_data *data, struct area area);

/* As the detector sees it, with its beats; light is shown as AC / DC at both wavelengths. */
void signal_draw_filtered(const struct signal_data *data, struct area area);

void signal_draw_spectrum(const struct signal_data *data, struct spectrum *spectrum,
                          struct area area);
