/* Says when each of a profile's requests is due. They go in turn, evenly spaced. Start with `{0}`.
 */
#pragma once

#include "wire/format/profile.h"

struct poller {
    double due_s;
    size_t turn;
};

/* The request to send now, or NULL. The profile must have a format. */
const struct buffer *poller_take(struct poller *poller, const struct profile *profile,
                                 double now_s);

/* Steps a timer that keeps its pace through a late turn, but does not make up for a long one. */
static inline bool timer_take(double *due_s, double every_s, double now_s)
{
    if (now_s < *due_s)
        return false;
    *due_s = (now_s - *due_s < every_s / 2 ? *due_s : now_s) + every_s;
    return true;
}
