/* Finds the bits of a frame that say what its other bytes mean. Where a waveform runs on through
 * all their values they number slots; otherwise they name packet types of one length. */
#pragma once

#include "learn/data/frame_table.h"

/* Splits kinds that hold several types, and sets the slotting of those that have slots. */
void split_packet_types(struct frame_tables *tables);
