/* Draws the field explorer: the stacked frames, the plot of the selection, and the numbers. */
#pragma once

#include "ui/explorer/exploration.h"

/* The state is an exploration. */
void explorer_panel_draw(void *state, struct area area);

/* What a key of a profile is called on the screen. */
const char *explorer_key_label(const char *key);
