/* Samples to the bytes that a profile's device would send: the decoder's inverse. */
#pragma once

#include "model/sample.h"
#include "wire/format/profile.h"

struct encoder;

/* The profile must have a format, and is borrowed. */
struct encoder *encoder_new(const struct profile *profile);
void encoder_free(struct encoder *encoder);

/* Call it profile->rate_hz times a second; it appends the frames that are due. `pleth` is in the
 * profile's full scale. Values are rounded, and held to what their fields can carry. */
void encoder_push(struct encoder *encoder, const struct sample *sample, struct buffer *bytes);
