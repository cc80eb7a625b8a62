/* Finds the pulse wave: the smoothest number in the stream that beats at the typed pulse. */
#pragma once

#include "learn/data/field_layout.h"
#include "learn/framing/framing.h"
#include "learn/waveform/beat_rate.h"

/* A kind of frame that carries samples. */
struct wave_run {
    const struct frame_table *table;
    struct field_layout layout; /* of its first sample */
    struct field_layout
        second_layout; /* where two samples share three bytes, the second; else its count is 0 */
    int count;
    int16_t shifts[FRAME_SIZE_LIMIT]; /* of each sample from that one, in columns */
};

/* None is found while `runs` is empty. */
struct waveform {
    struct wave_runs ARRAY_OF(struct wave_run) runs; /* the main one first */
    int step;
    double rate_hz;
    size_t samples;
    struct beat_rates beat_rates;
    bool is_upright; /* it rises fast and falls slowly as it is sent, which raw light does not */
    bool contradicts_pulse; /* its beats are clear, and at another rate */
    bool follows_pulse;     /* its beats agree with the readings */
};

struct waveform waveform_find(const struct framing *framing, const struct learn_input *input);
void waveform_free(struct waveform *waveform);

/* NULL if this kind has no samples. */
const struct wave_run *waveform_run_in(const struct waveform *waveform,
                                       const struct frame_table *table);

/* Devices keep to round rates, by clocks that are a little off the computer's. */
double rate_round_hz(double rate_hz);
