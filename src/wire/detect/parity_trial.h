/* Finds a ninth bit, by listening with odd, even and mark parity in turn. It is needed because a
 * 16550 garbles such bytes when it reads them as 8N1, and a device may check what it is sent. */
#pragma once

#include "wire/log/wire_log.h"

/* Start with `{.line = line}`, and with odd parity in that. */
struct parity_trial {
    struct line line; /* to listen on; once the trial is over, the device's */
    size_t passed, failed;
    size_t odd_passed, odd_failed;
    bool is_space_likely;
};

void parity_trial_count(struct parity_trial *trial, const struct wire_entry *received);
bool parity_trial_has_enough(const struct parity_trial *trial);

/* Ends the listening with this parity. Returns whether the trial goes on. */
bool parity_trial_step(struct parity_trial *trial);
