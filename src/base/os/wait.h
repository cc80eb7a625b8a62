/* The one place where the program waits: for input, for a signal, or for a while. */
#pragma once

#include "base/os/signals.h"

enum { WAIT_INPUT_LIMIT = 4 };

struct wait_input {
    int fd;        /* -1 for none */
    bool is_muted; /* only its closing ends the wait */

    /* What the wait found. An input that has closed is ready too. */
    bool is_ready, is_closed;
};

/* Returns the signals that have come, which it starts to watch for. */
struct signal_news wait_for(struct wait_input *inputs, size_t count, double longest_s);
