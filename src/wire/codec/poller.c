#include "wire/codec/poller.h"

#include "wire/format/format.h"

const struct buffer *poller_take(struct poller *poller, const struct profile *profile, double now_s)
{
    const struct requests *requests = &profile->format->requests;
    if (!requests->count)
        poller->due_s = INFINITY;
    else if (timer_take(&poller->due_s, profile->poll_s / (double)requests->count, now_s))
        return &requests->items[poller->turn++ % requests->count];
    return NULL;
}
