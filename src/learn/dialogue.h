/* Sorts what the computer sent into the start command, the keep-alive and the stop command. */
#pragma once

#include "learn/framing.h"

/* Each is empty where the log shows none. */
struct dialogue {
    struct buffer start, keep_alive, stop;
    double keep_alive_s;
    bool start_is_probe;
};

/* `stream` is the commonest kind of frame. */
struct dialogue dialogue_find(const struct evidence *evidence, const struct kind *stream);
void dialogue_free(struct dialogue *dialogue);
