/* The one place where the program waits: for input, for a signal, or for a while.
 * SIGINT, SIGTERM, SIGHUP and SIGQUIT ask to finish. */
#pragma once

#include "base/core/core.h"

struct signal_news {
    bool finish, resized, suspend, continued;
};

/* Starts catching them, and returns a descriptor that is readable while there is news.
 * SIGPIPE and SIGXFSZ are ignored from then on, so that a write fails instead. */
int signals_watch(void);

/* For a program with a screen to put away first: Ctrl-Z becomes news, to be answered with this. */
void signals_watch_suspend(void);
void signals_suspend(void);

struct signal_news signals_take(void);

enum { WAIT_INPUT_LIMIT = 4 };

struct wait_input {
    int fd;        /* -1 for none */
    bool is_muted; /* only its closing ends the wait */

    /* What the wait found. An input that has closed is ready too. */
    bool is_ready, is_closed;
};

/* Returns the signals that have come, which it starts to watch for. */
struct signal_news wait_for(struct wait_input *inputs, size_t count, double longest_s);
