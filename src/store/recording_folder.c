/* Opens a session folder as a recording, with whichever of its files are there. */

#include "store/recording_source.h"
#include "store/session/reader.h"

/* The options for other programs' tables do not apply to the bench's own. */
static void choose_samples(struct recording *recording, const char *path, enum session_part part)
{
    struct recording_source *source = recording->source;
    struct feed *feed = &source->feed;
    source->import = part == PART_WIRE ? import_wire_log : import_table;
    feed->path = feed->name = source->path = text_duplicate(path);
    feed->is_own = true;
    feed->options.rate_hz = 0;
    feed->options.time_unit = UNIT_NONE;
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
    if (recording->source->feed.options.device)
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
    feed_note(&recording->source->feed, _("the waveform is left out: %s"), cause->text);
    *cause->text = '\0';
    recording->wave_rate_hz = 0;
    recording->has_pleth = recording->has_light = false;
    recording->beats.count = 0;
    return true;
}

static bool read_parts(struct recording *recording, const struct session *session,
                       enum session_part named, struct error *error)
{
    const struct recording_options *options = &recording->source->feed.options;
    const char *trend = session->paths[PART_TREND];
    enum session_part samples = part_with_samples(recording, session, named);
    if (samples == PART_COUNT && !trend)
        return FAIL(error, _("%s: not a session; it has no trend.csv, pleth.csv or wire.csv"),
                    recording->path);
    if (samples < PART_COUNT && !session->paths[samples])
        return FAIL(error, _("%s: its %s is missing or empty"), recording->path,
                    PART_NAMES[samples]);
    note_missing(&recording->source->feed, session);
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
    if (recording_track(recording, options->curve ? ROWS_RECALIBRATED : ROWS_STORED, error))
        return true;
    return samples == PART_WIRE && !options->curve && go_without_wave(recording, error);
}

bool recording_read_folder(struct recording *recording, enum session_part named,
                           struct error *error)
{
    struct session session;
    bool fine =
        session_open(&session, recording->path, recording->source->feed.options.notes, error);
    session_find_part(&session, recording->path, PART_PLETH);
    session_find_part(&session, recording->path, PART_WIRE);
    recording->info = session.info;
    recording->events = session.events;
    session.events = (struct events){0};
    fine = fine && read_parts(recording, &session, named, error);
    session_close(&session);
    return fine;
}
