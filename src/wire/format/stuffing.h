/* Frames between delimiters, with escapes for the bytes that would be taken for one. */
#pragma once

#include "base/ini_file.h"
#include "wire/format/frame_body.h"

struct sequence {
    uint8_t bytes[8];
    size_t size;
};

struct escape {
    uint8_t byte;
    struct sequence sent;
};

struct stuffing {
    struct sequence open, close; /* either may be empty */
    bool lines;                  /* CR or LF closes a frame */
    struct escapes ARRAY_OF(struct escape) escapes;
};

/* The caller frees `escapes.items`, even if this fails. */
bool stuffing_load(const struct ini_file *file, const struct ini_section *stream, bool is_text,
                   struct stuffing *stuffing, struct error *error);

static inline bool stuffing_closes(const struct stuffing *stuffing)
{
    return stuffing->lines || stuffing->close.size;
}

static inline bool stuffing_delimits(const struct stuffing *stuffing)
{
    return stuffing_closes(stuffing) || stuffing->open.size;
}

enum cut_end {
    CUT_CLOSED,
    CUT_BROKEN, /* by another opening, or at the limit; or it never opened */
    CUT_UNFINISHED
};

struct frame_cut {
    enum cut_end end;
    size_t size; /* on the wire */
};

/* Unescapes the frame at the start of `bytes`. `places` is where on the wire each byte of the
 * body began, and then where the last ended. */
struct frame_cut stuffing_cut(const struct stuffing *stuffing, const uint8_t *bytes, size_t size,
                              struct frame_body *body, uint16_t places[FRAME_LIMIT + 1]);

/* Appends the body as it goes on the wire. */
void stuffing_wrap(const struct stuffing *stuffing, const struct frame_body *body,
                   struct buffer *wire);
