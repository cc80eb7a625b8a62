/* Unpacks the sessions that were handed in as a zip file. */
#pragma once

#include "table/notes.h"

enum { UNZIP_LIMIT_MB = 512, UNZIP_TOTAL_LIMIT_MB = 2048, UNZIP_TOTAL_LIMIT_FILES = 50000 };

/* Of all the zip files of one run, since they may hold one another. Empty when zeroed. */
struct unzip_total {
    uint64_t bytes, files;
};

bool unzip_has_suffix(const char *path);

/* Into `folder`, and never outside it. Only sessions' files and zip files get their contents; the
 * others are left empty. `skipped` gets "name: cause" for each entry that is refused. After a
 * failure, whose error names no place, the folder may hold anything. */
bool unzip_sessions(const char *path, const char *folder, struct unzip_total *total,
                    struct note_sink skipped, struct error *error);
