/* Reads a recording's samples from the file that they come from. */
#pragma once

#include "store/recording.h"

/* How the rows that the samples give relate to a trend that is stored already. */
enum tracked_rows { ROWS_WANTED, ROWS_STORED, ROWS_RECALIBRATED };

/* Runs the recording's samples through the tracker, for its beats and its trend. */
bool recording_track(struct recording *recording, enum tracked_rows rows, struct error *error);
