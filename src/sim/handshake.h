/* How a simulated oximeter answers its profile's commands. It streams unasked, so that any reader
 * works; but a stop command silences it, and a host that has started it must keep it alive. A
 * packet with a request is sent only in reply. */
#pragma once

#include "wire/format/profile.h"

/* Streaming when zeroed. */
struct handshake {
    bool started, stopped;
    double kept_alive_s;
    uint64_t asked; /* a bit for each of the format's requests that is still to be answered */
};

/* Takes from `received` all but what may be the first part of a command. */
void handshake_receive(struct handshake *handshake, const struct profile *profile,
                       struct buffer *received, double now_s);
bool handshake_streams(const struct handshake *handshake, const struct profile *profile,
                       double now_s);
