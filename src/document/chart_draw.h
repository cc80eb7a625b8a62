/* Lays a chart out and draws it: the one piece of drawing code behind every format. */
#pragma once

#include "document/canvas.h"
#include "document/chart.h"

/* Draws from the top left corner, and returns the height that it took. */
double chart_draw(struct canvas *canvas, const struct chart *chart);
