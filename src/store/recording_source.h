/* The file that a recording's samples come from, kept so that they can be read again. */
#pragma once

#include "base/os/spool.h"
#include "store/recording.h"
#include "store/session/parts.h"

struct recording_source {
    struct spool spool;
    struct feed feed; /* as the importer is to get it */
    importer *import; /* NULL where there are no samples */
    char *path;       /* the feed's, if it is not the recording's own */
};

/* How the rows that the samples give relate to a trend that is stored already. */
enum tracked_rows { ROWS_WANTED, ROWS_STORED, ROWS_RECALIBRATED };

/* Runs the recording's samples through the tracker, for its beats and its trend. */
bool recording_track(struct recording *recording, enum tracked_rows rows, struct error *error);

/* Reads the session at recording->path. If its pleth.csv or wire.csv was `named`, the trend comes
 * from that. */
bool recording_read_folder(struct recording *recording, enum session_part named, struct error *error);
