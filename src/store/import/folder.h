/* Opens a session folder with whichever of its files are there. */
#pragma once

#include "store/recording.h"

/* The session that `path` is, or is one of the files of; else NULL. The caller frees it. */
char *folder_find(const char *path);

/* Reads recording->path. If `named` is its pleth.csv or wire.csv, the trend comes from that. */
bool folder_read(struct recording *recording, const char *named, struct error *error);

/* A crash may leave a file empty, or with half a header: that counts as missing. */
bool folder_file_is_present(const char *path);
