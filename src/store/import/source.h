/* The file that a recording's samples come from, kept so that they can be read again. */
#pragma once

#include "base/os/spool.h"
#include "store/import/feed.h"

struct recording_source {
    struct spool spool;
    struct feed feed; /* as the importer is to get it */
    importer *import; /* NULL where there are no samples */
    char *path;       /* the feed's, if it is not the recording's own */
};

/* How the rows that the samples give relate to a trend that is stored already. */
enum tracked_rows { ROWS_WANTED, ROWS_STORED, ROWS_RECALIBRATED };

/* Runs the recording's samples through the tracker, for its beats and its trend. */
bool source_track(struct recording *recording, enum tracked_rows rows, struct error *error);

/* Only the waveform, and without the notes that source_track() has given. */
bool source_read_wave(const struct recording_source *source, double from_s, double to_s,
                      sample_handler *on_sample, void *context, struct error *error);
