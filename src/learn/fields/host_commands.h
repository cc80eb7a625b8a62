/* Sorts what the computer sent into the start command, the keep-alive and the stop command. */
#pragma once

#include "learn/framing/framing.h"

/* Each is empty where the log shows none. Only `start` is owned; the others are the input's. */
struct host_commands {
    struct buffer start, keep_alive, stop;
    double keep_alive_s;
    bool start_is_probe;
};

/* `stream` is the commonest type of frame. */
struct host_commands host_commands_find(const struct learn_input *input,
                                        const struct frame_table *stream);
