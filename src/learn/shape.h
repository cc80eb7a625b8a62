/* Spells what a kind of frame looks like, as the `bytes` or the `text` of a profile's packet. */
#pragma once

#include "learn/framing.h"

void shape_write(const struct framing *framing, const struct kind *kind, struct buffer *out);
