#include "sim/handshake.h"

#include "wire/format/format.h"

enum { MISSED_KEEP_ALIVES = 3 };

static bool begins_with(const struct buffer *bytes, const struct buffer *start)
{
    return start->size > 0 && bytes->size >= start->size &&
           memcmp(bytes->data, start->data, start->size) == 0;
}

static bool take(struct buffer *received, const struct buffer *command)
{
    if (!begins_with(received, command))
        return false;
    buffer_drop(received, command->size);
    return true;
}

void handshake_receive(struct handshake *handshake, const struct profile *profile,
                       struct buffer *received, double now_s)
{
    while (received->size > 0) {
        const struct requests *requests = &profile->format->requests;
        size_t size = received->size;
        bool may_be_request = false;
        for (size_t i = 0; i < requests->count; i++) {
            handshake->asked |= (uint64_t)take(received, &requests->items[i]) << i;
            may_be_request |= begins_with(&requests->items[i], received);
        }
        if (received->size < size)
            continue;
        if (take(received, &profile->start))
            *handshake = (struct handshake){.started = true, .kept_alive_s = now_s};
        else if (take(received, &profile->keep_alive))
            handshake->kept_alive_s = now_s;
        else if (take(received, &profile->stop))
            handshake->stopped = true;
        else if (may_be_request || begins_with(&profile->start, received) ||
                 begins_with(&profile->keep_alive, received) ||
                 begins_with(&profile->stop, received))
            return;
        else
            buffer_drop(received, 1);
    }
}

bool handshake_streams(const struct handshake *handshake, const struct profile *profile,
                       double now_s)
{
    bool timed_out = handshake->started && profile->keep_alive.size > 0 &&
                     now_s - handshake->kept_alive_s > MISSED_KEEP_ALIVES * profile->keep_alive_s;
    return !handshake->stopped && !timed_out;
}
