/* Frames between delimiters, with escapes for the bytes that would be taken for one. */
#pragma once

#include "base/ini_file.h"
#include "wire/format/pattern.h"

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
    struct pattern tail;         /* bytes after `close`, which with it then belong to the body */
    bool lines;                  /* CR or LF closes a frame */
    struct escapes ARRAY_OF(struct escape) escapes;
};

/* Free it even if this fails. */
bool stuffing_load(const struct ini_file *file, const struct ini_section *stream, bool is_text,
                   struct stuffing *stuffing, struct error *error);
void stuffing_free(struct stuffing *stuffing);

/* The bytes at the end of a body that are `close` and the tail. */
static inline size_t stuffing_ending_size(const struct stuffing *stuffing)
{
    return stuffing->tail.sets.count ? stuffing->close.size + stuffing->tail.sets.count : 0;
}

/* Appends them to a line, at their lowest values. */
void stuffing_add_ending(const struct stuffing *stuffing, struct frame_body *body);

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
