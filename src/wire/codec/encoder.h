/* Samples to the bytes that a profile's device would send: the decoder's inverse. */
#pragma once

#include "model/sample.h"
#include "wire/format/profile.h"

struct encoder;

/* The profile must have a format, and is borrowed. */
struct encoder *encoder_new(const struct profile *profile);
void encoder_free(struct encoder *encoder);

/* Call it encoder_rate_hz() times a second; it appends the frames that are due. `pleth` is in the
 * profile's full scale. Values are rounded, and held to what their fields can carry. */
void encoder_push(struct encoder *encoder, const struct sample *sample, struct buffer *bytes);

/* How many samples a second to push: the profile's rate, unless the device speaks at each beat. */
double encoder_rate_hz(const struct profile *profile);

/* Where in `bytes` the latest push began a reply, and to which of the format's requests. */
struct request_mark {
    size_t at;
    int request;
};

struct request_marks ARRAY_OF(struct request_mark);
const struct request_marks *encoder_marks(const struct encoder *encoder);
