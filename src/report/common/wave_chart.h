/* Charts of the pulse wave and of its beats. NULL means that the waveform could not be read. */
#pragma once

#include "document/chart.h"
#include "report/common/excerpt.h"

/* A panel for each channel of the waveform. */
struct chart *wave_chart_of_excerpt(const struct excerpt *excerpt, struct error *error);

/* A few seconds of the pulse wave about its mean, half a page wide, on time from `origin_s`. */
struct chart *wave_chart_strip(const struct excerpt *excerpt, const char *title, struct span span,
                               double origin_s, struct error *error);

/* Gives two strips one scale, so that their amplitudes compare by eye. */
void wave_chart_match(struct chart *first, struct chart *second);

/* The rate and the amplitude of every beat. */
struct chart *wave_chart_of_beats(const struct excerpt *excerpt);
