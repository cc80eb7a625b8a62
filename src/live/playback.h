/* A replay of any recording, or of unknown bytes: its device, its pace, and its tests and marks. */
#pragma once

#include "model/events.h"
#include "port/source.h"
#include "store/recording.h"
#include "wire/format/profile.h"

/* Nothing to play when zeroed. */
struct playback {
    struct events events; /* alarms and gaps are left out: the replay raises them anew */
    size_t played;
    bool skips_tests; /* set once the user runs a test, since two at once would mix their phases */
};

/* A `*profile` of NULL is replaced by the recording's, if that can be told. `options` are
 * for a table. */
struct source *playback_open(struct playback *playback, const char *path,
                             const struct recording_options *options, struct profile **profile,
                             struct error *error);
void playback_free(struct playback *playback);

/* The next event that is due by `now_s`, or NULL. */
const struct event *playback_next(struct playback *playback, double now_s);
