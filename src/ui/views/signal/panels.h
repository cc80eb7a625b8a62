/* The panels of the Signal view. Each draws its own box. */
#pragma once

#include "live/bench.h"
#include "signal/spectrum.h"
#include "ui/core/draw.h"

/* Gathered once for a frame. */
struct signal_data {
    const struct bench *bench;
    const struct trend_row *present;
    const struct curve *curve;
    struct analyzer_details details;
    struct analysis analysis;
    double spo2; /* the device's, or else the bench's */
};

/* These three need a wave. Raw is as the device sends it, with DC and the two ends of AC marked. */
void signal_draw_raw(const struct signal_data *data, struct area area);

/* As the detector sees it, with its beats; light is shown as AC / DC at both wavelengths. */
void signal_draw_filtered(const struct signal_data *data, struct area area);

void signal_draw_spectrum(const struct signal_data *data, struct spectrum *spectrum,
                          struct area area);

/* The numbers, and the two curves that they are read off. */
void signal_draw_numbers(const struct signal_data *data, double haemoglobin_g_per_l,
                         struct area area);
void signal_draw_calibration(const struct signal_data *data, struct area area);
void signal_draw_dissociation(const struct signal_data *data, struct area area);
