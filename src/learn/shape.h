/* Spells what a kind of frame looks like, as the `bytes` or the `text` of a profile's packet. */
#pragma once

#include "learn/framing/framing.h"

void write_packet_pattern(const struct framing *framing, const struct frame_table *table,
                          struct buffer *out);
