/* What a frame holds once its delimiters and escapes are gone. */
#pragma once

#include "base/core/core.h"

enum { FRAME_LIMIT = 1024, NUMBER_LIMIT = 64 };

enum fit { FIT_NO, FIT_BAD_CHECKSUM, FIT_NEEDS_MORE, FIT_YES };

struct text_number {
    double value;      /* NaN for dashes */
    uint16_t at, size; /* its characters in the line */
};

struct frame_body {
    uint8_t *bytes;
    size_t size;
    struct text_number *numbers; /* of a line of text, in their order; NULL for other frames */
};

/* Empty bodies, each with room for the largest frame, in one block for free(). */
struct frame_body *frame_bodies_new(size_t count);
void frame_body_copy(struct frame_body *target, const struct frame_body *source);

/* The place of byte `index`, which counts from the end if it is negative; -1 if it has none. */
static inline int frame_body_place(const struct frame_body *body, int index)
{
    int place = index < 0 ? (int)body->size + index : index;
    return place >= 0 && place < (int)body->size ? place : -1;
}
