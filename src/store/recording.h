/* Any INPUT, opened: a session folder, a wire log, a table, or another program's export. */
#pragma once

#include "model/events.h"
#include "signal/trend.h"
#include "store/session/info.h"
#include "table/heading.h"

enum { RECORDING_DAYS_LIMIT = 7 };

/* An exported table of simulated data has "yes" in this column, and is read back as simulated. */
#define SIMULATED_COLUMN "simulated"

/* What a table's column holds. */
enum column {
    COLUMN_TIME,
    COLUMN_DATE,
    COLUMN_PLETH,
    COLUMN_RED,
    COLUMN_IR,
    COLUMN_SPO2,
    COLUMN_HR,
    COLUMN_PI,
    COLUMN_STATUS,
    COLUMN_COUNT
};

/* All zero is the default. */
struct recording_options {
    const char *device; /* decodes a wire log, or a session's wire.csv anew; NULL to detect */
    const char *curve;  /* NULL for the session's own, or the default */
    double rate_hz;     /* rows a second, in place of a table's times; 0 if not given */
    enum unit time_unit;
    const char *columns[COLUMN_COUNT]; /* a heading, or a number from 1; NULL for the usual names */
    bool shows_progress;

    /* Told what had to be assumed or left out, as a translated sentence. May be NULL. */
    void (*on_note)(void *context, const char *note);
    /* Takes the beats as they are found; neither they nor a trend are then kept. May be NULL. */
    beat_handler *on_beat;
    void *context;
};

struct recording_source;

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
    struct recording_source *source;
};

/* The options are copied, but their strings are borrowed. The path may be a pipe, or "-". */
struct recording *recording_open(const char *path, const struct recording_options *options,
                                 struct error *error);
void recording_close(struct recording *recording);

/* Reads the waveform between two times, in order. */
bool recording_read_wave(const struct recording *recording, double from_s, double to_s,
                         sample_handler *on_sample, void *context, struct error *error);
