#include "store/recording.h"

#include "base/os/file.h"
#include "store/import/columns.h"
#include "store/recording_source.h"
#include "store/session/reader.h"

/* By contents and not by name. What is none of these gets a table's advice. */
static importer *choose_importer(const struct feed *feed)
{
    if (import_edf_recognises(feed->path))
        return import_edf;
    if (import_binary_recognises(feed->path))
        return import_binary;
    return import_wire_log_recognises(feed) ? import_wire_log : import_table;
}

static bool read_file(struct recording *recording, struct error *error)
{
    if (!spool_open(&recording->spool, recording->path, error))
        return false;
    if (recording->spool.file)
        recording->feed.path = recording->spool.path;
    if (recording->feed.options.device)
        text_copy(recording->info.device, sizeof recording->info.device,
                  recording->feed.options.device);
    recording->info.simulated = session_table_is_simulated(recording->feed.path);
    const struct feed *feed = &recording->feed;
    if (!columns_are_named(&feed->options) && session_table_is_trend(feed->path))
        return session_read_lone_trend(
            (struct trend_source){feed->path, feed->name, feed->options.notes, NULL},
            &recording->trend, &recording->events, &recording->info, error);
    recording->import = choose_importer(&recording->feed);
    return recording_track(recording, ROWS_WANTED, error);
}

/* The options for other programs' tables do not apply to the bench's own. */
static void choose_samples(struct recording *recording, const char *path, enum session_part part)
{
    struct feed *feed = &recording->feed;
    recording->import = part == PART_WIRE                   ? import_wire_log
                        : import_intervals_recognises(path) ? import_intervals
                                                            : import_table;
    feed->path = feed->name = recording->part_path = text_duplicate(path);
    feed->is_own = true;
    feed->options.rate_hz = 0;
    feed->options.time_unit = UNIT_NONE;
    feed->options.sheet = NULL;
    memset(feed->options.columns, 0, sizeof feed->options.columns);
    feed->setup.wave_rate_hz = recording->info.wave_rate_hz;
    feed->setup.pleth_low = recording->info.pleth_low;
    feed->setup.pleth_high = recording->info.pleth_high;
}

/* PART_COUNT if the stored trend is all that there is to read. */
static enum session_part part_with_samples(const struct recording *recording,
                                           const struct session *session, enum session_part named)
{
    bool has_trend = session->paths[PART_TREND] != NULL;
    if (recording->feed.options.device)
        return PART_WIRE;
    if (named == PART_PLETH || named == PART_WIRE)
        return named;
    if (session->paths[PART_PLETH] && (has_trend || !session->paths[PART_WIRE]))
        return PART_PLETH;
    bool needs_wire = !has_trend || recording->info.wave_rate_hz > 0;
    return session->paths[PART_WIRE] && needs_wire ? PART_WIRE : PART_COUNT;
}

static void note_missing(const struct feed *feed, const struct session *session)
{
    if (!session->paths[PART_INFO])
        feed_note(feed, _("no session.csv, so the start, the subject and the device are unknown"));
    if (!session->paths[PART_TREND])
        feed_note(feed, _("no trend.csv, so the trend is worked out anew"));
    if (!session->paths[PART_EVENTS])
        feed_note(feed, _("no events.csv, so the tests and the marks are unknown"));
}

/* The log only stood in for pleth.csv, and its profile may be on another computer. */
static bool go_without_wave(struct recording *recording, struct error *cause)
{
    feed_note(&recording->feed, _("the waveform is left out: %s"), cause->text);
    *cause->text = '\0';
    recording->wave_rate_hz = 0;
    recording->has_pleth = recording->has_light = false;
    recording->beats.count = 0;
    return true;
}

static bool read_parts(struct recording *recording, const struct session *session,
                       enum session_part named, struct error *error)
{
    const struct recording_options *options = &recording->feed.options;
    const char *trend = session->paths[PART_TREND];
    enum session_part samples = part_with_samples(recording, session, named);
    if (samples == PART_COUNT && !trend)
        return FAIL(error, _("%s: not a session; it has no trend.csv, pleth.csv or wire.csv"),
                    recording->path);
    if (samples < PART_COUNT && !session->paths[samples])
        return FAIL(error, _("%s: its %s is missing or empty"), recording->path,
                    PART_NAMES[samples]);
    note_missing(&recording->feed, session);
    bool reads_trend = trend && !options->device && named != PART_PLETH && named != PART_WIRE;
    if (reads_trend &&
        !session_read_trend(
            (struct trend_source){trend, trend, options->notes, &recording->info.channels},
            &recording->trend, session->paths[PART_EVENTS] ? NULL : &recording->events, error))
        return false;
    if (samples == PART_COUNT)
        return true;
    choose_samples(recording, session->paths[samples], samples);
    if (!reads_trend)
        return recording_track(recording, ROWS_WANTED, error);
    if (recording_track(recording,
                        options->curve || options->swaps_lights ? ROWS_RECALIBRATED : ROWS_STORED,
                        error))
        return true;
    return samples == PART_WIRE && !options->curve && go_without_wave(recording, error);
}

/* If its pleth.csv or wire.csv was `named`, the trend comes from that. */
static bool read_folder(struct recording *recording, enum session_part named, struct error *error)
{
    struct session session;
    bool fine = session_open(&session, recording->path, recording->feed.options.notes, error);
    session_find_part(&session, recording->path, PART_PLETH);
    session_find_part(&session, recording->path, PART_WIRE);
    recording->info = session.info;
    recording->events = session.events;
    session.events = (struct events){0};
    fine = fine && read_parts(recording, &session, named, error);
    session_close(&session);
    return fine;
}

static bool find_span(struct recording *recording, struct error *error)
{
    const struct trend *trend = &recording->trend;
    if (trend->count) {
        recording->from_s = fmin(recording->from_s, trend->items[0].time_s);
        recording->to_s = fmax(recording->to_s, trend->items[trend->count - 1].time_s);
    }
    if (!isnan(recording->from_s))
        return true;
    /* A session that was cut short in its first second is still a session. */
    recording->from_s = recording->to_s = 0;
    return recording->is_session ||
           FAIL(error, _("%s: no rows of data under the header"), recording->feed.name);
}

/* The session that `path` is, or is one of the files of; else NULL. */
static char *find_folder(const char *path)
{
    if (file_is_folder(path)) {
        size_t length = strlen(path);
        while (length > 1 && path[length - 1] == '/')
            length--;
        return text_format("%.*s", (int)length, path);
    }
    AUTO_FREE char *session = file_exists(path) ? session_of_part(path) : NULL;
    AUTO_FREE char *parent = file_parent(path), *info = part_path(parent, PART_INFO);
    bool is_part = session && file_is_same(session, parent) && file_exists(info);
    return is_part ? text_duplicate(parent) : NULL;
}

static struct recording *recording_new(const char *path, const struct recording_options *options)
{
    struct recording *recording = NEW(struct recording);
    char *folder = find_folder(path);
    *recording = (struct recording){.path = folder ? folder : text_duplicate(path),
                                    .info = {.pleth_low = NAN, .pleth_high = NAN},
                                    .from_s = NAN,
                                    .to_s = NAN,
                                    .is_session = folder != NULL};
    recording->feed =
        (struct feed){.path = recording->path,
                      .name = text_equal(path, "-") ? _("standard input") : recording->path,
                      .options = *options,
                      .until_s = INFINITY,
                      .setup = {.pleth_low = NAN, .pleth_high = NAN}};
    return recording;
}

struct recording *recording_open(const char *path, const struct recording_options *options,
                                 struct error *error)
{
    struct recording *recording = recording_new(path, options);
    bool read =
        recording->is_session
            ? read_folder(recording, file_is_folder(path) ? PART_COUNT : part_named(path), error)
            : read_file(recording, error);
    if (read && find_span(recording, error))
        return recording;
    spool_blame(&recording->spool, recording->feed.name, error);
    recording_close(recording);
    return NULL;
}

void recording_close(struct recording *recording)
{
    if (!recording)
        return;
    spool_close(&recording->spool);
    free(recording->part_path);
    free(recording->trend.items);
    free(recording->beats.items);
    events_free(&recording->events);
    free(recording->path);
    free(recording);
}
