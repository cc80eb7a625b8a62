/* Where to begin: the serial ports, the demo and past sessions. */
#pragma once

#include "ui/app/app.h"

void start_screen_open(void *state, int key);
