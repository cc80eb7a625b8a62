/* Finds the pulse wave: the smoothest number in the stream that beats at the typed pulse. */
#pragma once

#include "learn/cadence.h"
#include "learn/formula.h"
#include "learn/framing.h"

/* A kind of frame that carries samples. */
struct wave_run {
    const struct kind *kind;
    struct formula formula; /* of its first sample */
    struct formula twin; /* where two samples share three bytes, the second; else its count is 0 */
    int count;
    int16_t shifts[FRAME_SIZE_LIMIT]; /* of each sample from that one, in columns */
};

/* None is found while `runs` is empty. */
struct waveform {
    struct wave_runs ARRAY_OF(struct wave_run) runs; /* the main one first */
    int step;
    double rate_hz;
    size_t samples;
    struct cadence cadence;
    bool is_upright;    /* it rises fast and falls slowly as it is sent, which raw light does not */
    bool belies_pulse;  /* its beats are clear, and at another rate */
    bool follows_pulse; /* its beats agree with the readings */
};

struct waveform waveform_find(const struct framing *framing, const struct evidence *evidence);
void waveform_free(struct waveform *waveform);

/* NULL if this kind has no samples. */
const struct wave_run *waveform_run_in(const struct waveform *waveform, const struct kind *kind);

/* Devices keep to round rates, by clocks that are a little off the computer's. */
double rate_round_hz(double rate_hz);
