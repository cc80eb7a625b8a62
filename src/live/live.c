#include "live/live.h"

#include "base/os/clock.h"

enum { DEVICE_LIMIT = WAIT_INPUT_LIMIT - 1 };

/* Timers are looked at on every turn, so a turn must not be long. */
static const double LONGEST_TURN_S = 0.1, UNPLUGGED_TURN_S = 0.5;

struct live {
    struct device *devices[DEVICE_LIMIT];
    size_t count;
    struct clock clock;
    double now_s, until_s, history_s;
    double waited_at_s; /* in real time */
};

struct live *live_new(double history_s)
{
    struct live *live = NEW(struct live);
    *live = (struct live){.until_s = INFINITY, .history_s = history_s, .clock = clock_start(1)};
    return live;
}

void live_free(struct live *live)
{
    live_disconnect_all(live);
    free(live);
}

struct device *live_connect(struct live *live, const struct source_choice *choice,
                            struct error *error)
{
    if (live->count == DEVICE_LIMIT) {
        error_set(error, _("at most %d devices can be connected at once"), DEVICE_LIMIT);
        return NULL;
    }
    struct device *device = device_open(choice, live->history_s, error);
    if (!device)
        return NULL;
    if (!live->count)
        live->clock = clock_start(!choice->port && choice->speed > 0 ? choice->speed : 1);
    live->waited_at_s = clock_monotonic_s();
    return live->devices[live->count++] = device;
}

void live_disconnect_all(struct live *live)
{
    while (live->count)
        device_close(live->devices[--live->count]);
    live->clock = clock_start(1);
    live->now_s = 0;
}

struct device *live_device(const struct live *live, size_t index)
{
    return index < live->count ? live->devices[index] : NULL;
}

double live_now_s(const struct live *live)
{
    return live->now_s;
}

double live_clock_s(const struct live *live)
{
    return clock_now(&live->clock);
}

void live_run_until(struct live *live, double until_s)
{
    live->until_s = until_s;
}

bool live_runs_at_full_speed(const struct live *live)
{
    return isinf(live->clock.speed);
}

/* The last reading of a source that has ended stays until it is stale, like any other. */
static bool is_running(const struct device *device)
{
    return !device_has_ended(device) || device_present(device)->status != STATUS_NO_DATA;
}

static double turn_end_s(const struct live *live, const struct receiver *receiver)
{
    double turn_s = receiver->source->state == SOURCE_UNPLUGGED ? UNPLUGGED_TURN_S : LONGEST_TURN_S;
    return number_clamp(receiver_wake_s(receiver), live->now_s,
                        fmin(live->now_s + turn_s, live->until_s));
}

struct signal_news live_wait(struct live *live, struct live_wait *wait)
{
    struct wait_input inputs[WAIT_INPUT_LIMIT] = {wait->keys};
    size_t count = 1;
    double end_s = INFINITY;
    bool are_all_played = true;
    for (size_t i = 0; i < live->count; i++) {
        const struct receiver *receiver = device_receiver(live->devices[i]);
        if (!is_running(live->devices[i]))
            continue;
        inputs[count++].fd = wait->dozes ? -1 : receiver->source->fd;
        end_s = fmin(end_s, turn_end_s(live, receiver));
        are_all_played &= receiver->is_played;
    }
    double longest_s =
        count > 1 ? fmin(wait->longest_s, clock_wait_s(&live->clock, end_s)) : wait->longest_s;
    struct signal_news news = wait_for(inputs, count, longest_s);
    wait->keys = inputs[0];
    double overdue_s = clock_monotonic_s() - live->waited_at_s - longest_s;
    live->waited_at_s = clock_monotonic_s();
    if (count == 1)
        return news;
    /* The demo and a replay sit out a pause. After a shorter delay they are caught up with turn by
     * turn, since a jump past them would pass for a silence. */
    if (are_all_played && overdue_s > PAUSE_S)
        live->clock.origin_s += overdue_s;
    live->now_s = fmin(clock_now(&live->clock), are_all_played ? end_s : live->until_s);
    return news;
}

void live_step(struct live *live)
{
    for (size_t i = 0; i < live->count; i++)
        if (is_running(live->devices[i]))
            device_step(live->devices[i], live->now_s);
}
