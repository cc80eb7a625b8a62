/* A wire log, a session folder or a file of raw bytes, played back as a source. */
#pragma once

#include "port/source.h"

/* The first bytes come at the time of the first read, or as long before it as a lead-in lasts. Raw
 * bytes come at `raw_bytes_per_s`. */
struct source *replay_open(const char *path, double raw_bytes_per_s, struct error *error);

/* The fault in the file that ended the replay early; NULL if none did, or for another source. */
const char *replay_fault(const struct source *source);
