/* The recordings of a class, opened and checked, and what a teacher should know about them. */
#pragma once

#include "store/recording.h"
#include "store/session/search.h"

#define ROSTER_CAVEAT \
    N_("The flags catch mistakes and lazy copies. A flag is no proof of cheating, and its absence is no proof of honesty.")

/* Its third flag is the recording's `info.simulated`, which the checks may set. */
struct roster_entry {
    const char *name;
    struct recording *recording;
    bool duplicate, edited;
};

/* Remarks are translated lines, "name: what", and are also told to the options' sink. */
struct roster {
    struct roster_entries ARRAY_OF(struct roster_entry) entries;
    struct names skipped, findings;
    struct recording_options options;
    struct session_search search;
};

/* Inputs keep their order, and the sessions that are found in one come oldest first. A found
 * session that does not open is skipped; so is an input, if `is_lenient`. Fails if nothing is left.
 * Close it even then, and do not move it. */
bool roster_open(struct roster *roster, const char *const *inputs, size_t count,
                 const struct recording_options *options, bool is_lenient, struct error *error);
void roster_close(struct roster *roster);

/* Sets the flags, and adds the findings. */
void roster_check(struct roster *roster);

/* "simulated duplicate"; translated if `as_shown`. The caller frees it. */
char *roster_flags(const struct roster_entry *entry, bool as_shown);
