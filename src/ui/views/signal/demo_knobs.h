/* Draws and turns the demo's knobs. */
#pragma once

#include "sim/knobs.h"
#include "ui/core/draw.h"

/* `chosen` is a knob's index, from 0, and `direction` is 1 or -1. */
size_t demo_knobs_next(size_t chosen, int direction);
void demo_knobs_turn(struct subject_controls *controls, size_t chosen, int direction);
void demo_knobs_reset(struct subject_controls *controls);

/* Takes its rows off the bottom of the area: the knobs, and what to watch for with the chosen. */
void demo_knobs_draw(struct subject_controls *controls, size_t chosen, struct area *area);
