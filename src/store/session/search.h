/* Finds the sessions that a class has handed in: in folders at any depth, and in zip files. */
#pragma once

#include "store/session/unzip.h"

struct found_session {
    char *path;
    char *name; /* as the user would reach it, also through a zip file; printable */
};

/* Empty when zeroed, but for the sink. What was unpacked lasts until it is freed. */
struct session_search {
    struct note_sink skipped; /* gets "name: cause" of all that is no session */
    struct found_sessions ARRAY_OF(struct found_session) found;

    char *scratch;
    size_t zips;
    struct unzip_total unpacked;
};

/* Whether `input` is a zip file or a folder of sessions, and not one recording. */
bool search_is_needed(const char *input);

/* Adds what `input` holds, in the order of the names. A session stands for itself alone. */
void search_input(struct session_search *search, const char *input);
void search_free(struct session_search *search);
