/* Finds the bits of a frame that say what its other bytes mean. Where a waveform runs on through
 * all their values they number slots; otherwise they name packet types of one length. */
#pragma once

#include "learn/kind.h"

/* Splits kinds that hold several types, and sets the slotting of those that have slots. */
void kinds_divide(struct kinds *kinds);
