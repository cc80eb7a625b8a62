/* Finds the checksum of each kind of frame, by trying every known one in every usual place. */
#pragma once

#include "learn/framing.h"

/* Frames that fail the checksum found are taken out. */
void checks_find(struct framing *framing);
