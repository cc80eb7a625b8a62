/* A wire log or raw bytes, through the decoder. */
#include "store/import/columns.h"
#include "table/timestamp.h"
#include "wire/codec/decoder.h"
#include "wire/detect/detect.h"

bool import_wire_log_recognises(const struct feed *feed)
{
    if (wire_log_recognise(feed->path))
        return true;
    if (columns_are_found(feed))
        return false;
    if (feed->options.device)
        return true;
    AUTO_FREE struct device_guesses found = {0};
    struct error ignored;
    return detect_in_file(feed->path, &found, &ignored) &&
           !text_equal(found.items[0].device, DEVICE_UNKNOWN) && !found.items[0].is_weak;
}

static bool decode(struct feed *feed, const struct profile *profile, struct wire_log *log,
                   struct error *error)
{
    struct decoder *decoder = decoder_new(
        profile, (struct decoder_sink){.on_sample = feed->on_sample, .context = feed->context});
    struct wire_entry entry;
    error->text[0] = '\0';
    /* The decoder holds samples back for a moment. */
    while (wire_log_next(log, &entry, error) && !(entry.time_s > feed->until_s + 10)) {
        if (fabs(entry.time_s) > RECORDING_DAYS_LIMIT * DAY_S) {
            error_set(error, _("%s: longer than %d days"), feed->path, RECORDING_DAYS_LIMIT);
            break;
        }
        wire_entry_decode(entry, decoder);
    }
    decoder_flush(decoder);
    struct decoder_counts counts = decoder_counts(decoder);
    if (decoder_timing_advice(decoder))
        feed_note(feed, "%s", decoder_timing_advice(decoder));
    decoder_free(decoder);
    if (error->text[0])
        return false;
    if (!counts.frames)
        return FAIL(error, _("%s: none of its bytes are frames of %s"), feed->path, profile->name);
    if (counts.parity_errors)
        feed_note(feed, _("frames with a parity error are left out; such bytes: %llu"),
                  (unsigned long long)counts.parity_errors);
    if (counts.bad_checksums)
        feed_note(feed, _("frames with a wrong checksum are left out: %llu"),
                  (unsigned long long)counts.bad_checksums);
    return true;
}

static void describe(struct feed *feed, const struct profile *profile)
{
    text_copy(feed->info.device, sizeof feed->info.device, profile->name);
    feed->info.simulated |= profile->simulated;
    feed->info.channels = profile->channels;
    feed->has_pleth = profile->has_pleth;
    feed->has_light = profile->has_light;
    feed->setup = tracker_setup_for(profile, NULL);
}

bool import_wire_log(struct feed *feed, struct error *error)
{
    struct wire_log *log = wire_log_open(feed->path, error);
    if (!log)
        return false;
    const char *device = feed->options.device ? feed->options.device : feed->info.device;
    struct profile *profile = profile_for_log(log, *device ? device : NULL, error);
    if (profile && feed->options.rate_hz > 0)
        profile_set_rate(profile, feed->options.rate_hz);
    if (profile)
        describe(feed, profile);
    bool fine = profile && decode(feed, profile, log, error);
    feed->info.simulated |= wire_log_is_simulated(log);
    profile_free(profile);
    wire_log_close(log);
    return fine;
}
