/* What an importer is given, and where it delivers the samples of a file. */
#pragma once

#include "signal/tracker.h"
#include "store/recording.h"
#include "table/table.h"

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
};

typedef bool importer(struct feed *feed, struct error *error);

bool import_table(struct feed *feed, struct error *error);

/* Raw bytes too. Without options.device it is detected. */
bool import_wire_log(struct feed *feed, struct error *error);
bool import_wire_log_recognises(const struct feed *feed);

/* Contec's .SpO2 and the O2Ring's own files. */
bool import_binary(struct feed *feed, struct error *error);
bool import_binary_recognises(const char *path);

/* "name: ..." */
void feed_note(const struct feed *feed, const char *format, ...) PRINTF_LIKE(2, 3);
void feed_note_cut_rows(const struct feed *feed, const struct table *table);

/* Takes out of a sample what no oximeter can read. False if that was more than a no-value code. */
bool sample_drop_impossible(struct sample *sample);

static inline bool sample_has_reading(const struct sample *sample)
{
    return !isnan(sample->spo2) || !isnan(sample->hr);
}
