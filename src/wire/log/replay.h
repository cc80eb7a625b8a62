/* A wire log, a session folder or a file of raw bytes, played back as a source. */
#pragma once

#include "port/source.h"

/* The first bytes come at the time of the first read, or as long before it as a lead-in lasts. Raw
 * bytes come at `raw_bytes_per_s`. */
struct source *replay_open(const char *path, double raw_bytes_per_s, struct error *error);

/* Before the first read: the bytes are to come at the times of the log. */
void replay_keep_times(struct source *source);

/* The fault in the file that ended the replay early; NULL if none did, or for another source. */
const char *replay_fault(const struct source *source);
