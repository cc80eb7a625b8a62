/* The connected oximeters, on one clock. */
#pragma once

#include "base/os/wait.h"
#include "live/device.h"

struct live;

/* Each device keeps `history_s` of its trend. */
struct live *live_new(double history_s);
void live_free(struct live *live);

/* Adds a device, and returns it. The first starts the clock, at its speed. */
struct device *live_connect(struct live *live, const struct source_choice *choice,
                            struct error *error);
void live_disconnect_all(struct live *live);

/* NULL past the last. */
struct device *live_device(const struct live *live, size_t index);

/* The time that the devices have been brought to. */
double live_now_s(const struct live *live);

/* The clock itself, which runs on when there is no device to wait for. */
double live_clock_s(const struct live *live);

/* Time stops there, however fast the clock runs. */
void live_run_until(struct live *live, double until_s);
bool live_runs_at_full_speed(const struct live *live);

struct live_wait {
    struct wait_input keys;
    double longest_s; /* in real seconds */
    bool dozes;       /* the wait is so short that bytes on a port need not end it */
};

/* Waits for the devices, the keys or a signal, and moves the time on. live_step() then takes in
 * what has happened. */
struct signal_news live_wait(struct live *live, struct live_wait *wait);
void live_step(struct live *live);
