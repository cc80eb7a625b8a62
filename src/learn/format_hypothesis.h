/* All that is found in a log assuming one framing. */
#pragma once

#include "learn/fields/host_commands.h"
#include "learn/fields/no_reading_codes.h"
#include "learn/learn.h"
#include "learn/waveform/waveform.h"

enum { FEWEST_READINGS = 3 }; /* with fewer, too many fields would fit */

struct format_hypothesis {
    const struct framing *framing;
    struct waveform waveform;
    struct slow_tables slow_tables;
    size_t readings[TYPED_END]; /* typed with a value */
    struct field_candidate fields[TYPED_END], alternatives[TYPED_END];
    struct no_reading no_reading; /* sought only once both vitals are found */
    struct host_commands commands;
};

/* The framing is borrowed. */
struct format_hypothesis hypothesis_make(const struct framing *framing);
void hypothesis_free(struct format_hypothesis *hypothesis);

bool hypothesis_has_vitals(const struct format_hypothesis *hypothesis);

void hypothesis_describe(const struct format_hypothesis *hypothesis, struct notes *findings);

/* Sets the outcome, the doubts and the problems, and drops a format that fails the decode test. */
void hypothesis_assess(const struct format_hypothesis *hypothesis, struct learn_result *result);
