#include "base/os/wait.h"

#include <assert.h>
#include <poll.h>

static const double LONGEST_WAIT_S = 60;

struct signal_news wait_for(struct wait_input *inputs, size_t count, double longest_s)
{
    assert(count <= WAIT_INPUT_LIMIT);
    struct pollfd polled[WAIT_INPUT_LIMIT + 1];
    for (size_t i = 0; i < count; i++)
        polled[i] = (struct pollfd){inputs[i].fd, inputs[i].is_muted ? 0 : POLLIN, 0};
    polled[count] = (struct pollfd){signals_watch(), POLLIN, 0};
    poll(polled, count + 1, (int)ceil(1000 * number_clamp(longest_s, 0, LONGEST_WAIT_S)));
    for (size_t i = 0; i < count; i++) {
        inputs[i].is_ready = polled[i].revents != 0;
        inputs[i].is_closed = polled[i].revents & (POLLHUP | POLLERR | POLLNVAL);
    }
    return polled[count].revents ? signals_take() : (struct signal_news){0};
}
