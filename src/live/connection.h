/* A SOURCE as the user names it, and what opening it gives. */
#pragma once

#include "live/playback.h"
#include "live/volunteer.h"

/* One of `port`, `replay` and `demo` is set. The other members may be 0. */
struct source_choice {
    const char *port, *replay;
    bool demo;
    const char *device; /* NULL to detect it */
    struct line line;   /* instead of the profile's */
    double speed;       /* of a replay or the demo; may be INFINITY */
    uint64_t seed;
    const char *curve;
};

static inline bool source_is_chosen(const struct source_choice *choice)
{
    return choice->port || choice->replay || choice->demo;
}

struct connection {
    struct source *source;
    struct profile *profile; /* NULL if the device is still to be found */
    struct curve *curve;
    struct subject *subject; /* the demo's, or NULL */
    struct volunteer volunteer;
    struct profile *played; /* the demo's own copy of the profile */
    struct playback playback;
};

bool connection_open(struct connection *connection, const struct source_choice *choice,
                     struct error *error);

/* Frees the members that are not NULL. */
void connection_close(struct connection *connection);
