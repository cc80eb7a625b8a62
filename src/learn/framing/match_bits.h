/* Chooses the bits by which a profile knows each kind of frame. They are as few as will do: a byte
 * that was constant in one log may be an alarm limit or the battery's charge. */
#pragma once

#include "learn/framing/framing.h"

/* A rare kind that nothing tells from a common one is that one's damaged frames, and is emptied. */
void match_bits_choose(struct framing *framing);

/* Whether devices commonly start their frames with this byte. */
bool looks_like_header(unsigned byte);
