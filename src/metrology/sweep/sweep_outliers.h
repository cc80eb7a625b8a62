/* Finds the readings of a short, straight sweep that lie far off their series. */
#pragma once

#include "metrology/sweep/sweep.h"

/* A translated line for each, if any. */
void sweep_outliers_describe(const struct sweep *sweep, struct buffer *text);
