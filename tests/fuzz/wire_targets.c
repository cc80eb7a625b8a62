#include <string.h>

#include "base/data.h"
#include "targets.h"
#include "wire/codec/decoder.h"
#include "wire/codec/encoder.h"
#include "wire/codec/frame.h"
#include "wire/detect/detect.h"

struct decoding {
    double last_s;
    size_t bytes_reported;
    struct buffer rows;
};

static void check_sample(void *context, const struct sample *sample)
{
    struct decoding *decoding = context;
    require(sample->time_s > decoding->last_s && isfinite(sample->time_s), "times rise");
    require(!(sample->spo2 <= 0 || sample->spo2 > 100 || sample->hr <= 0), "readings are possible");
    require(sample->status <= STATUS_POOR || (isnan(sample->spo2) && isnan(sample->hr)),
            "a bad status has no reading");
    decoding->last_s = sample->time_s;
    double row[] = {sample->time_s, sample->pleth, sample->ir,
                    sample->spo2,   sample->hr,    sample->status};
    buffer_add(&decoding->rows, row, sizeof row);
}

static void check_frame(void *context, const struct frame *frame)
{
    uint8_t *roles = memory_zeroed(frame->size, 1);
    frame_roles(frame, roles);
    free(roles);
    ((struct decoding *)context)->bytes_reported += frame->size;
}

/* With `timed`, the bytes themselves say how long each read is in coming. */
static struct buffer decode(const struct profile *profile, const uint8_t *data, size_t size,
                            size_t read_size, bool timed)
{
    struct decoding decoding = {.last_s = -1};
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){check_sample, check_frame, &decoding});
    double time_s = timed ? 0 : NAN;
    for (size_t at = 0; at < size; at += read_size) {
        time_s += pow(data[at] / 200.0, 4);
        decoder_push(decoder, time_s, data + at, NULL,
                     size - at < read_size ? size - at : read_size);
    }
    decoder_flush(decoder);
    decoder_free(decoder);
    require(decoding.bytes_reported == size, "every byte is reported once");
    return decoding.rows;
}

static void decode_every_way(const struct profile *profile, const uint8_t *data, size_t size)
{
    struct buffer whole = decode(profile, data, size, size, false);
    struct buffer split = decode(profile, data, size, 1 + size % 5, false);
    struct buffer timed = decode(profile, data, size, 11, true);
    require(whole.size == split.size &&
                memcmp(buffer_text(&whole), buffer_text(&split), whole.size) == 0,
            "the rows do not depend on the reads");
    buffer_free(&whole);
    buffer_free(&split);
    buffer_free(&timed);
}

/* The first byte chooses the device. */
void fuzz_decoder(const uint8_t *data, size_t size)
{
    struct names names = data_list("devices", ".ini");
    require(names.count > 0, "OXIBENCH_DATA leads to the profiles");
    struct error error;
    struct profile *profile = size ? profile_load(names.items[*data % names.count], &error) : NULL;
    if (profile && profile->format)
        decode_every_way(profile, data + 1, size - 1);
    profile_free(profile);
    names_free(&names);
}

static void play(const struct profile *profile)
{
    static const double VALUES[] = {97, 0, -1e30, NAN, 65535.5, 1e30, 16};
    struct buffer bytes = {0};
    struct encoder *encoder = encoder_new(profile);
    for (size_t i = 0; i < 40 && bytes.size < 4096; i++) {
        double value = VALUES[i % COUNT_OF(VALUES)];
        struct sample sample = {.status = (enum status)(i / 3 % STATUS_COUNT), .beat = i % 4 == 0};
        for (size_t channel = 0; channel < COUNT_OF(sample.values); channel++)
            sample.values[channel] = value;
        encoder_push(encoder, &sample, &bytes);
    }
    decode_every_way(profile, (const uint8_t *)buffer_text(&bytes),
                     bytes.size < 4096 ? bytes.size : 4096);
    encoder_free(encoder);
    buffer_free(&bytes);
}

/* A profile, and after a NUL some bytes for it to decode. */
void fuzz_profile(const uint8_t *data, size_t size)
{
    size_t text_size = strnlen((const char *)data, size);
    struct error error = {""};
    struct profile *profile = profile_parse("fuzz.ini", data, text_size, &error);
    require(profile || error.text[0], "a refusal has a message");
    if (profile && profile->format) {
        play(profile);
        decode_every_way(profile, data + text_size, size - text_size);
    }
    profile_free(profile);
}

static bool detect_log(const char *path, struct error *error)
{
    struct device_guesses candidates = {0};
    bool detected = detect_in_file(path, &candidates, error);
    require(!detected || candidates.count, "detection has an answer");
    FOR_EACH (candidate, &candidates)
        require(candidate->confidence >= 0 && candidate->confidence <= 1, "confidence is a share");
    free(candidates.items);
    return detected;
}

void fuzz_wire_log(const uint8_t *data, size_t size)
{
    as_file(data, size, detect_log);
}
