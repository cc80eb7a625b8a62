/* Signals as something to poll for: SIGINT, SIGTERM, SIGHUP and SIGQUIT ask to finish. */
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
