/* Sorts what the computer sent into requests, and the start, keep-alive and stop commands. */
#pragma once

#include "learn/framing/framing.h"

/* The messages are the input's, and NULL where the log shows none. */
struct host_commands {
    const struct sent_message *requests[TYPE_LIMIT]; /* that each type of frame answers */
    const struct sent_message *keep_alive, *stop;
    double poll_s, keep_alive_s;
    struct buffer start; /* owned */
    bool start_is_probe;
};

struct host_commands host_commands_find(const struct framing *framing);
