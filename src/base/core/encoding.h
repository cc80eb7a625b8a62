/* Turns text as people save it (UTF-8, UTF-16, Windows-1251; any line ends) into UTF-8 with LF. */
#pragma once

#include "base/core/buffer.h"

/* Takes a file a block at a time. Start with `{0}`. */
struct transcoder {
    const char *encoding; /* NULL while all has been ASCII */
    struct buffer held;   /* the start of a character that a block has cut */
    bool started, after_return, lacks_module;
};

/* Appends to `text`. Whatever is not text in the file's encoding becomes a NUL. */
void transcoder_push(struct transcoder *transcoder, const void *bytes, size_t size, bool is_last,
                     struct buffer *text);
void transcoder_free(struct transcoder *transcoder);

/* False if the system cannot convert what has been pushed, which is no fault of the file. */
bool transcoder_check(const struct transcoder *transcoder, const char *name, struct error *error);

/* A whole file at once. Appends to `text`. `name` is the place that an error names. */
bool encoding_to_utf8(const char *name, const void *bytes, size_t size, struct buffer *text,
                      struct error *error);

/* For a line that holds a NUL. */
void encoding_error(const char *name, long line, struct error *error);
