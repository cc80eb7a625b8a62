/* Whole files and folders: looking at them, reading within a limit, and replacing safely. */
#pragma once

#include "base/core/core.h"

bool file_exists(const char *path);
bool file_is_folder(const char *path);

/* Not a folder, a pipe or a device. */
bool file_is_regular(const char *path);

/* Whether two paths lead to one existing file. */
bool file_is_same(const char *a, const char *b);

/* "-", or another name of standard output. */
bool file_is_stdout(const char *path);

/* In bytes; 0 for a pipe or a device. */
double file_stream_size(FILE *stream);

/* What a folder holds, in no order and without hidden files. Empty if it cannot be read. */
struct names file_list(const char *folder);

/* The path of `name` in `folder`, in whatever case it has there. The caller frees it. */
char *file_find_in(const char *folder, const char *name);

/* Creates the folders above `path`. */
bool file_make_parents(const char *path, struct error *error);

/* "lab/devices/bci.ini" gives "bci.ini". */
const char *file_name(const char *path);

/* The caller frees these. The same path gives "lab/devices", and "bci". */
char *file_parent(const char *path);
char *file_stem(const char *path);

/* The absolute path without symbolic links, also of a file that is still to be made. */
char *file_resolve(const char *path);

/* A typed path, with "~/" expanded as a shell would. */
char *file_expand_home(const char *path);

/* "parent/prefix_2025-03-06_14-20-56.csv", with a number after the time if that exists. Any of the
 * parts may be empty. */
char *dated_path_new(const char *parent, const char *prefix, const char *extension);

/* NULL if it cannot be told. */
char *file_program_folder(void);

bool file_read(const char *path, size_t limit, struct buffer *bytes, struct error *error);

/* Whether a temporary file of this size can be had; errno tells why not. */
bool file_has_temporary_room(long long size);

bool file_check_writable(const char *path, struct error *error);

/* These replace a file whole or not at all, whatever it held: store/output.h is their guard. */
bool file_replace(const char *path, const struct buffer *contents, struct error *error);
bool file_replace_from(const char *path, FILE *contents, struct error *error);

/* A stamp says what wrote the file, and holds until the file changes. Some file
 * systems, such as FAT, keep none. */
void file_stamp(const char *path, const char *writer);
bool file_is_stamped(const char *path, const char *writer);
