/* Any INPUT, opened: a session folder, a wire log, a table, or another program's export. */
#pragma once

#include "base/os/spool.h"
#include "model/events.h"
#include "store/import/feed.h"

/* The waveform stays on disk: a day of it would not fit an old PC's memory. */
struct recording {
    char *path; /* of the folder, where one of a session's files was named */
    struct session_info info;
    struct trend trend;
    struct events events;
    struct beats beats;
    double from_s, to_s;
    double wave_rate_hz; /* 0 without a waveform */
    bool has_pleth, has_light;
    bool is_session;

    /* Where the samples come from, kept so that they can be read again. */
    struct spool spool;
    struct feed feed; /* as the importer is to get it */
    importer *import; /* NULL where there are no samples */
    char *part_path;  /* the feed's, in a session */
};

/* The options are copied, but their strings are borrowed. The path may be a pipe, or "-". */
struct recording *recording_open(const char *path, const struct recording_options *options,
                                 struct error *error);
void recording_close(struct recording *recording);

/* Reads the waveform between two times, in order. */
bool recording_read_wave(const struct recording *recording, double from_s, double to_s,
                         sample_handler *on_sample, void *context, struct error *error);
