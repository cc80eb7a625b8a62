/* Decodes the log with a drafted profile, by the decoder that will use it, and compares the result
 * with the display and the beats. Nothing is called learned on the strength of the search alone. */
#pragma once

#include "learn/format_hypothesis.h"
#include "wire/codec/decoder.h"

struct decode_test {
    struct error load_error; /* the profile's loader's; empty if it loads */
    double rejected_share;   /* of the bytes */
    size_t wave_samples;
    size_t even_spikes; /* lone samples far off the curve, at even intervals */
    size_t missed[TYPED_END];
    double first_missed_s[TYPED_END];
    bool misses_true_pulse;   /* the beats confirm a missed reading, so it was no typo */
    double unblanked_s;       /* a blank reading at which values were decoded; NaN if none */
    double implausible_share; /* of the rows with values: those that no oximeter would show */
    double missing_share;     /* of the rows with clear beats: those without values */
    double disagreeing_share; /* of the rows with clear beats: those with another pulse */
};

/* Appends the samples. */
struct decoder_counts decode_input(const struct profile *profile, const struct learn_input *input,
                                   struct samples *samples);

struct decode_test decode_test_run(const struct format_hypothesis *hypothesis,
                                   const struct buffer *format);
