#include "wire/detect/parity_trial.h"

enum { TRIAL_BYTES = 12 };

/* A stop bit passes for a high parity bit, so only a byte whose parity bit must be low counts. With
 * mark parity that is none, and what counts is whether the next byte leaves room for the bit. */
void parity_trial_count(struct parity_trial *trial, const struct wire_entry *received)
{
    char parity = trial->line.parity;
    for (size_t i = 0; i < received->size; i++) {
        bool counts = parity == 'M' ? i + 1 < received->size || received->bad[i]
                                    : __builtin_parity(received->bytes[i]) == (parity == 'O');
        trial->failed += counts && received->bad[i];
        trial->passed += counts && !received->bad[i];
    }
}

bool parity_trial_has_enough(const struct parity_trial *trial)
{
    return trial->passed + trial->failed >= TRIAL_BYTES;
}

static bool outweighs(size_t count, size_t other)
{
    return count > 4 * other;
}

static bool go_on(struct parity_trial *trial, char parity)
{
    trial->line.parity = parity;
    trial->passed = trial->failed = 0;
    return true;
}

static bool conclude(struct parity_trial *trial, char parity)
{
    trial->line.parity = parity;
    return false;
}

/* Something must fail: on an adapter that reports no errors, everything passes. */
bool parity_trial_step(struct parity_trial *trial)
{
    bool passed = outweighs(trial->passed, trial->failed),
         failed = outweighs(trial->failed, trial->passed);
    if (!passed && !failed)
        return conclude(trial, 'N');
    if (trial->line.parity == 'O') {
        trial->odd_passed = trial->passed;
        trial->odd_failed = trial->failed;
        return go_on(trial, 'E');
    }
    if (trial->line.parity == 'E') {
        if (passed != outweighs(trial->odd_passed, trial->odd_failed))
            return conclude(trial, passed ? 'E' : 'O');
        /* A ninth bit that marks the start of a frame is low only most of the time. */
        trial->is_space_likely = passed;
        return passed && trial->failed + trial->odd_failed ? conclude(trial, 'N')
                                                           : go_on(trial, 'M');
    }
    /* Mark parity is a second stop bit by another name, and under this one no byte can fail. */
    if (!trial->is_space_likely && !trial->failed && parity_trial_has_enough(trial))
        trial->line.stop_bits = 2;
    return conclude(trial, trial->is_space_likely && failed ? 'S' : 'N');
}
