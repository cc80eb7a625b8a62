/* 12-bit samples may be packed two to three bytes. What was found is then every other one. */
#pragma once

#include "learn/waveform/waveform.h"

/* If so, gives the run the formulas of both. */
bool packing_find(struct wave_run *run);
