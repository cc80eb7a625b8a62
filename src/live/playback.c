#include "live/playback.h"

#include "base/os/file.h"
#include "base/os/spool.h"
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

static struct source *open_bytes(const char *path, struct profile **profile, struct error *error)
{
    struct spool spool;
    if (!spool_open(&spool, path, error))
        return NULL;
    const char *file = spool.file ? spool.path : path;
    struct source *source = *profile || identify(file, profile, error)
                                ? replay_open(file, raw_bytes_per_s(file, *profile), error)
                                : NULL;
    if (source)
        text_copy(source->name, sizeof source->name, path);
    else
        spool_blame(&spool, path, error);
    spool_close(&spool);
    return source;
}

struct source *playback_open(struct playback *playback, const char *path, struct profile **profile,
                             struct error *error)
{
    struct session session = {0};
    bool is_read =
        !file_is_folder(path) || session_open(&session, path, (struct note_sink){0}, error);
    FOR_EACH (event, &session.events)
        if (event_is_of_people(event))
            events_add(&playback->events, event->time_s, event->kind, event->text);
    struct error gone; /* the session's profile may have stayed on another computer */
    if (!*profile && *session.info.device)
        *profile = profile_load(session.info.device, &gone);
    struct source *source = is_read ? open_bytes(path, profile, error) : NULL;
    if (source)
        source->simulated |= session.info.simulated;
    session_close(&session);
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
