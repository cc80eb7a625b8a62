/* All that is found in a log assuming one framing. */
#pragma once

#include "learn/fields/host_commands.h"
#include "learn/fields/no_reading.h"
#include "learn/learn.h"
#include "learn/waveform/waveform.h"

enum { FEWEST_READINGS = 3 }; /* with fewer, too many fields would fit */

struct format_hypothesis {
    const struct framing *framing;
    struct waveform waveform;
    struct slow_tables slow_tables;
    size_t readings[TYPED_END]; /* typed with a value */
    struct field_choice fields[TYPED_END];
    struct field_candidate interval; /* kept only where there is no pulse */
    struct no_reading no_reading;
    struct host_commands commands;
};

/* The framing is borrowed. */
struct format_hypothesis hypothesis_make(const struct framing *framing);
void hypothesis_free(struct format_hypothesis *hypothesis);

/* NULL if it was not found. */
static inline const struct field_candidate *
hypothesis_field(const struct format_hypothesis *hypothesis, enum channel channel)
{
    return hypothesis->fields[channel].best.slow ? &hypothesis->fields[channel].best : NULL;
}

/* How many of SpO2 and the pulse it has found, the pulse perhaps as beat intervals. */
int hypothesis_vitals(const struct format_hypothesis *hypothesis);

/* Whether the log leaves no doubt about a field that was found. */
bool hypothesis_identifies(const struct format_hypothesis *hypothesis, enum channel channel);

void hypothesis_describe(const struct format_hypothesis *hypothesis, struct notes *findings);

/* Sets the outcome, the doubts, the problems, and the format unless it fails the decode test. */
void hypothesis_assess(const struct format_hypothesis *hypothesis, struct learn_result *result);
