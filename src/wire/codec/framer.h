/* Cuts a stream of bytes into frames, and finds its step again after damage. Every byte is
 * reported once and in order; the good frames do not depend on how the bytes were split, but for
 * the one case that framer_push names. */
#pragma once

#include "wire/codec/decoder.h"
#include "wire/codec/frame.h"
#include "wire/format/format.h"

struct framer;

/* The format is borrowed. */
struct framer *framer_new(const struct wire_format *format, frame_handler *on_frame, void *context);
void framer_free(struct framer *framer);

/* A sync-bit frame without a checksum waits for the byte after it, which shows whether it was too
 * long. In a live stream only a waveform's frame does, since after any other that byte may be a
 * second away: those are judged by the bytes that came with them. Returns the waveform samples of
 * the frame that waits so. */
size_t framer_push(struct framer *framer, const uint8_t *bytes, const bool *bad, size_t size,
                   bool is_live);

/* Where requests go in turn, what follows is the reply to this one. Flush first. */
void framer_expect_reply(struct framer *framer, int request);

/* Judges what is left as if no more could come. */
void framer_flush(struct framer *framer);

/* All but the samples. */
struct decoder_counts framer_counts(const struct framer *framer);
