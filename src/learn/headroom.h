/* Widens a waveform's formula to the bits that a stronger pulse than this log's would use. */
#pragma once

#include "learn/formula.h"
#include "learn/lanes.h"

void headroom_add(const struct kind *kind, struct lane lane, struct formula *formula);
