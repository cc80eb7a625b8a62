/* Beats as a table. R and SpO2 are empty without two wavelengths. */
#pragma once

#include "signal/analyzer.h"
#include "table/row.h"

#define BEATS_HEADING \
    "time_s,interval_s,rate,amplitude,quality,r_peak_trough,r_split_wave,r_fourier,spo2"
void beat_write(struct rows *rows, const struct beat *beat);
