/* The files of a session folder. */
#pragma once

#include "base/core/core.h"

/* Any of the first three makes a folder a session. A wire log alone is what learning leaves. */
enum session_part {
    PART_INFO,
    PART_TREND,
    PART_PLETH,
    PART_WIRE,
    PART_EVENTS,
    PART_RESULTS,
    PART_COUNT
};

/* Ends with NULL. */
extern const char *const PART_NAMES[PART_COUNT + 1];

/* Which file of a session has the name that `path` ends in, in any case; else PART_COUNT. */
enum session_part part_named(const char *path);

/* In whatever case the file has its name. The caller frees it. */
char *part_path(const char *folder, enum session_part part);

bool folder_is_session(const char *folder);

/* The folder of the session that `path` is a file of, through any links; else NULL. The file need
 * not exist. The caller frees it. */
char *session_of_part(const char *path);

/* A session of two oximeters keeps the second as a whole session, in this subfolder. */
#define REFERENCE_FOLDER "reference"

/* That subfolder, if `folder` is such a session; else NULL. The caller frees it. */
char *session_find_reference(const char *folder);
