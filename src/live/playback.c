#include "live/playback.h"

#include "base/os/file.h"
#include "base/os/spool.h"
#include "live/table_replay.h"
#include "store/import/preview.h"
#include "store/session/reader.h"
#include "wire/codec/decoder.h"
#include "wire/detect/detect.h"
#include "wire/log/replay.h"
#include "wire/log/wire_log.h"

enum { PACING_BYTES = 1 << 18, UNKNOWN_BYTES_PER_S = 960 };

/* An unknown device is no fault here: its bytes can still be watched. */
static bool identify(const char *path, struct profile **profile, struct error *error)
{
    AUTO_FREE struct device_guesses candidates = {0};
    bool good = detect_in_file(path, &candidates, error);
    if (good && candidates.count && !text_equal(candidates.items[0].device, DEVICE_UNKNOWN))
        good = (*profile = profile_load(candidates.items[0].device, error)) != NULL;
    return good;
}

static void note_time(void *time_s, const struct sample *sample)
{
    *(double *)time_s = sample->time_s;
}

/* Raw bytes have no times: they are paced so that their samples come at the nominal rate. */
static double raw_bytes_per_s(const char *path, const struct profile *profile)
{
    struct error ignored; /* the replay meets the same fault, and tells of it */
    struct wire_log *log = profile && profile->format ? wire_log_open(path, &ignored) : NULL;
    if (!log)
        return UNKNOWN_BYTES_PER_S;
    double last_s = NAN;
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){.on_sample = note_time, .context = &last_s});
    struct wire_entry entry;
    while (decoder_counts(decoder).bytes < PACING_BYTES && wire_log_next(log, &entry, &ignored) &&
           isnan(entry.time_s))
        decoder_push(decoder, NAN, entry.bytes, entry.bad, entry.size);
    decoder_flush(decoder);
    double bytes_per_s = (double)decoder_counts(decoder).bytes / (last_s + 1 / profile->rate_hz);
    decoder_free(decoder);
    wire_log_close(log);
    return isnan(bytes_per_s) ? UNKNOWN_BYTES_PER_S : bytes_per_s;
}

static void keep_events(struct playback *playback, const struct events *events, double origin_s)
{
    FOR_EACH (event, events)
        if (event_is_of_people(event))
            events_add(&playback->events, event->time_s - origin_s, event->kind, event->text);
}

static struct source *open_bytes(const char *path, struct profile **profile, struct error *error)
{
    return *profile || identify(path, profile, error)
               ? replay_open(path, raw_bytes_per_s(path, *profile), error)
               : NULL;
}

static struct source *open_table(struct playback *playback, struct recording *recording,
                                 struct profile **profile, struct error *error)
{
    if (!recording)
        return NULL;
    recording->from_s = recording->is_session ? 0 : recording->from_s;
    keep_events(playback, &recording->events, recording->from_s);
    struct source *source = table_replay_open(recording, profile, error);
    recording_close(recording);
    return source;
}

/* What does not open as a table may be the bytes of a device that is still unknown. */
static struct source *open_file(struct playback *playback, const char *path,
                                const struct recording_options *options, struct profile **profile,
                                struct error *error)
{
    if (*profile || wire_log_recognise(path))
        return open_bytes(path, profile, error);
    struct recording *recording = recording_open(path, options, error);
    AUTO_FREE struct preview *preview = NEW(struct preview);
    if (recording ? recording->import != import_wire_log
                  : preview_read(path, options, error, preview))
        return open_table(playback, recording, profile, error);
    recording_close(recording);
    *error->text = '\0';
    return open_bytes(path, profile, error);
}

static struct source *open_session(struct playback *playback, const char *path,
                                   const struct recording_options *options,
                                   struct profile **profile, struct error *error)
{
    struct session session;
    struct source *source = NULL;
    bool is_read = session_open(&session, path, (struct note_sink){0}, error);
    session_find_part(&session, path, PART_WIRE);
    struct error gone; /* the session's profile may have stayed on another computer */
    if (is_read && !*profile && *session.info.device && session.paths[PART_WIRE])
        *profile = profile_load(session.info.device, &gone);
    if (is_read && !*profile && folder_is_session(path) &&
        (*session.info.device || !session.paths[PART_WIRE])) {
        source = open_table(playback, recording_open(path, options, error), profile, error);
    } else if (is_read && (source = open_bytes(path, profile, error))) {
        keep_events(playback, &session.events, 0);
        source->simulated |= session.info.simulated;
    }
    session_close(&session);
    return source;
}

struct source *playback_open(struct playback *playback, const char *path,
                             const struct recording_options *options, struct profile **profile,
                             struct error *error)
{
    struct spool spool;
    if (!spool_open(&spool, path, error))
        return NULL;
    struct source *source = (file_is_folder(path) ? open_session : open_file)(
        playback, spool.file ? spool.path : path, options, profile, error);
    if (source)
        text_copy(source->name, sizeof source->name, path);
    else
        spool_blame(&spool, path, error);
    spool_close(&spool);
    return source;
}

void playback_free(struct playback *playback)
{
    events_free(&playback->events);
}

const struct event *playback_next(struct playback *playback, double now_s)
{
    const struct events *events = &playback->events;
    while (playback->played < events->count && events->items[playback->played].time_s <= now_s) {
        const struct event *event = &events->items[playback->played++];
        if (!playback->skips_tests || !event_is_of_test(event))
            return event;
    }
    return NULL;
}
