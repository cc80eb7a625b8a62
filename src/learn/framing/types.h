/* Packet types of one length: whether some bits name them, and their parting into kinds. */
#pragma once

#include "learn/data/frame_table.h"

/* A counter runs on through all the frames as a waveform does, but it can be foreseen. */
bool column_is_counter(const struct frame_table *table, int column);

/* Whether the frames with some value here break into the others. `is_busy` has an entry for each
 * column: whether it changes from frame to frame. */
bool types_are_named(const struct frame_table *table, const bool *is_busy, struct slice type);

/* Appends the parts and empties the whole. False, with nothing changed, if they would be dearer. */
bool types_split(struct frame_tables *tables, size_t index, struct slice type);
