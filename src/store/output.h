/* The guard under every write: an output may replace an earlier output of its own kind, and
 * nothing else. A path may be "-" for standard output. */
#pragma once

#include "base/core/core.h"

/* A draft without a name, so that nothing is left of it however the program ends. Write to
 * `stream`, or give `draft` to a library that wants a path. */
struct output {
    FILE *stream;
    char draft[32];
    const char *path, *command; /* borrowed */
};

/* Refuses a session's file, and a place that cannot be written. */
bool output_check_place(const char *path, struct error *error);

/* Refuses data too, for work that would take long to reach the writing. */
bool output_check(const char *path, struct error *error);

/* Refuses a path that is `input`, or one of its files if that is a session. */
bool output_check_input(const char *path, const char *input, struct error *error);

/* For a command with many formats: it may also replace whatever that command has written. */
bool output_begin(struct output *output, const char *path, const char *command,
                  struct error *error);

/* Unless `is_drafted`, the file stays as it was, and so does `error`. */
bool output_end(struct output *output, bool is_drafted, struct error *error);

bool output_write(const char *path, const struct buffer *contents, struct error *error);

/* For a file that the caller has read, and whose contents it carries over. */
bool output_update(const char *path, const struct buffer *contents, struct error *error);
