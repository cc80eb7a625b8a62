/* Finds the checksum of each kind of frame, by trying every known one in every usual place. */
#pragma once

#include "learn/framing/framing.h"

/* Frames that fail the checksum found are taken out. */
void checksums_find(struct framing *framing);
