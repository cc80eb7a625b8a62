/* Draws what lies inside a chart's panel: series and bands. */
#pragma once

#include "document/axis.h"
#include "document/canvas.h"

void plot_series(struct canvas *canvas, const struct plot_frame *frame,
                 const struct chart_panel *panel);
void plot_bands(struct canvas *canvas, const struct plot_frame *frame,
                const struct chart_band *bands, size_t count);

/* Samples for the legend, from `x` and centred on `y`. */
enum { PLOT_KEY_WIDTH = 22 };
void plot_series_key(struct canvas *canvas, double x, double y, const struct chart_series *series);
void plot_band_key(struct canvas *canvas, double x, double y, enum chart_fill fill);
