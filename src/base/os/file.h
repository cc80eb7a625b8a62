/* Whole files and folders: reading within a limit, and replacing whole or not at all. */
#pragma once

#include <stdio.h>

#include "base/core/buffer.h"

bool file_is_folder(const char *path);

/* Whether two paths lead to one existing file. */
bool file_is_same(const char *a, const char *b);

/* Creates the folders above `path`. */
bool file_make_parents(const char *path, struct error *error);

/* "lab/devices/bci.ini" gives "lab/devices", and "bci". The caller frees them. */
char *file_parent(const char *path);
char *file_stem(const char *path);

/* A typed path, with "~/" expanded as a shell would. The caller frees it. */
char *file_expand_home(const char *path);

bool file_read(const char *path, size_t limit, struct buffer *bytes, struct error *error);

/* A draft without a name, so that nothing is left of it however the program ends. Write to
 * `stream`, or give `draft` to a library that wants a path. The target may be "-" for stdout. */
struct replacement {
    FILE *stream;
    char draft[32];
    const char *target; /* borrowed */
};

bool replacement_begin(struct replacement *file, const char *path, struct error *error);

/* Unless `is_drafted`, the target stays as it was, and so does `error`. */
bool replacement_end(struct replacement *file, bool is_drafted, struct error *error);

bool file_replace(const char *path, const struct buffer *contents, struct error *error);
