/* Bytes to samples, for any profile. However the bytes are split, the samples are the same;
 * framer.h names the one exception. */
#pragma once

#include "model/sample.h"
#include "wire/format/profile.h"

struct frame; /* see frame.h */
typedef void frame_handler(void *context, const struct frame *frame);

struct decoder_sink {
    sample_handler *on_sample; /* times rise, are even, and are whole tenths of a millisecond */
    frame_handler *on_frame;   /* either may be NULL */
    void *context;
};

struct decoder_counts {
    uint64_t bytes, frames, samples, bad_checksums, parity_errors, resyncs, rejected_bytes;
};

struct decoder;

/* The profile must have a format, and is borrowed. */
struct decoder *decoder_new(const struct profile *profile, struct decoder_sink sink);
void decoder_free(struct decoder *decoder);

/* `time_s` is when the last of the bytes arrived; NaN lets the nominal rate supply the times.
 * `bad` may be NULL, or marks the bytes that failed the parity check: each spoils its frame. */
void decoder_push(struct decoder *decoder, double time_s, const uint8_t *bytes, const bool *bad,
                  size_t size);

/* These bytes have gone to the device. Where requests go in turn, that tells what it sends next. */
void decoder_note_sent(struct decoder *decoder, const uint8_t *bytes, size_t size);

/* The stream has ended or broken off: gives up what is held back. Pushing may go on afterwards. */
void decoder_flush(struct decoder *decoder);

/* When the first of the rows arrived that wait for the rate to be measured; INFINITY if none do. */
double decoder_measuring_since_s(const struct decoder *decoder);

struct decoder_counts decoder_counts(const struct decoder *decoder);

/* What the user should know about a log that lacked the times which its profile needs, translated;
 * or NULL. */
const char *decoder_timing_advice(const struct decoder *decoder);
