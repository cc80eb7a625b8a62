/* What the tests of wire/ share: profiles from text, a made-up patient, and decoding to a list. */
#pragma once

#include "base/core/text.h"
#include "base/random.h"
#include "unit.h"
#include "wire/codec/decoder.h"
#include "wire/codec/encoder.h"

/* `stream` is what follows the heading [stream]. */
static inline struct profile *parse_stream(const char *stream, struct error *error)
{
    char *text = text_format("[port]\nline = 9600\n[stream]\n%s", stream);
    struct profile *profile = profile_parse("test.ini", text, strlen(text), error);
    free(text);
    return profile;
}

/* A shipped device by its name, or a stream as text. */
static inline struct profile *profile_of(const char *name)
{
    struct error error = {""};
    struct profile *profile =
        strchr(name, '\n') ? parse_stream(name, &error) : profile_load(name, &error);
    assert_string_equal(error.text, "");
    return profile;
}

static inline struct sample resting_sample(const struct profile *profile, double time_s)
{
    double phase = 2 * M_PI * time_s * 72 / 60;
    double wave = 0.5 + 0.3 * sin(phase) + 0.1 * sin(2 * phase);
    double low = isnan(profile->pleth_low) ? 0 : profile->pleth_low;
    double high = isnan(profile->pleth_high) ? 1000 : profile->pleth_high;
    return (struct sample){.time_s = time_s,
                           .pleth = round(low + wave * (high - low)),
                           .red = round(50000 - 500 * wave),
                           .ir = round(60000 - 900 * wave),
                           .spo2 = 97,
                           .hr = 72,
                           .pi = 2.5};
}

static inline void keep_sample(void *context, const struct sample *sample)
{
    ARRAY_PUSH((struct samples *)context, *sample);
}

/* In reads of up to `longest_read` bytes, of sizes chosen by the seed. */
static inline struct samples decode_raw(const struct profile *profile, const struct buffer *bytes,
                                        unsigned longest_read, uint64_t seed)
{
    struct samples samples = {0};
    struct random random = {seed};
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){.on_sample = keep_sample, .context = &samples});
    for (size_t at = 0, size; at < bytes->size; at += size) {
        size = 1 + random_below(&random, longest_read);
        size = size < bytes->size - at ? size : bytes->size - at;
        decoder_push(decoder, NAN, (const uint8_t *)bytes->data + at, NULL, size);
    }
    decoder_flush(decoder);
    decoder_free(decoder);
    return samples;
}

static inline bool same_value(double a, double b)
{
    return isnan(a) ? isnan(b) : a == b;
}
