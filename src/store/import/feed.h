/* What an importer is given, and where it delivers the samples of a file. */
#pragma once

#include "model/events.h"
#include "signal/tracker.h"
#include "store/session/info.h"
#include "table/table.h"

/* What a table's column holds. */
enum column {
    COLUMN_TIME,
    COLUMN_DATE,
    COLUMN_CHANNELS,
    COLUMN_STATUS = COLUMN_CHANNELS + CHANNEL_ADDED,
    COLUMN_COUNT
};

#define COLUMN_OF(channel) ((enum column)(COLUMN_CHANNELS + (channel)))

/* All zero is the default. */
struct recording_options {
    const char *device; /* decodes a wire log, or a session's wire.csv anew; NULL to detect */
    const char *curve;  /* NULL for the session's own, or the default */
    double rate_hz;     /* rows a second, in place of a table's times; 0 if not given */
    enum unit time_unit;
    const char *columns[COLUMN_COUNT]; /* a heading, or a number from 1; NULL for the usual names */
    const char *sheet;                 /* of a workbook; NULL for the one that fits best */
    bool swaps_lights, shows_progress;
    struct note_sink notes;

    /* Takes the beats as they are found; neither they nor a trend are then kept. May be NULL. */
    beat_handler *on_beat;
    void *context;
};

struct feed {
    const char *path;
    const char *name; /* for notes; a pipe's copy has another path */
    struct recording_options options;
    bool is_own;    /* the bench wrote it: its times are right, and its last line may be torn */
    double until_s; /* later samples are not wanted */
    sample_handler *on_sample;
    void *context;

    /* The importer sets these before the first sample. */
    struct tracker_setup setup;
    bool has_pleth, has_light;

    /* And what it learns of these, by its end. */
    struct session_info info;
    struct events *events; /* NULL once they have been read */
};

enum { SLOWEST_WAVE_HZ = 10, FASTEST_WAVE_HZ = 4000 };

/* A sketch that waits 100 ms between samples runs a little under 10 Hz. */
static inline bool wave_rate_is_usable(double rate_hz)
{
    return rate_hz >= 0.95 * SLOWEST_WAVE_HZ && rate_hz <= FASTEST_WAVE_HZ;
}

typedef bool importer(struct feed *feed, struct error *error);

bool import_table(struct feed *feed, struct error *error);

/* Raw bytes too. Without options.device it is detected. */
bool import_wire_log(struct feed *feed, struct error *error);
bool import_wire_log_recognises(const struct feed *feed);

/* The bench's own pleth.csv of beat intervals. */
bool import_intervals(struct feed *feed, struct error *error);
bool import_intervals_recognises(const char *path);

/* Contec's .SpO2 and the O2Ring's own files. */
bool import_binary(struct feed *feed, struct error *error);
bool import_binary_recognises(const char *path);

bool import_edf(struct feed *feed, struct error *error);
bool import_edf_recognises(const char *path);

#define feed_note(feed, ...) note_about((feed)->options.notes, (feed)->name, __VA_ARGS__)
