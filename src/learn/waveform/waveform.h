/* Finds the pulse wave: the smoothest number in the stream that beats at the typed pulse. */
#pragma once

#include "learn/data/field_layout.h"
#include "learn/framing/framing.h"
#include "learn/waveform/beat_rate.h"

#define DEEPEST_LIGHT 0.04 /* about a perfusion index of 12 % */

/* A type of frame that carries samples. */
struct wave_run {
    const struct frame_table *table;
    struct field_layout layout;        /* of its first sample */
    struct field_layout second_layout; /* where two samples share three bytes; else of count 0 */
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
    double depth; /* of its beats, beside its level: small for raw light */
    struct field_layout
        other_light;  /* a second curve of raw light in the main run; else of count 0 */
    bool has_colours; /* the run is the infrared light, and the other the red */
    bool is_upright;  /* it rises fast and falls slowly as it is sent, which raw light does not */
    bool contradicts_pulse; /* its beats are clear, and at another rate */
    bool follows_pulse;     /* its beats agree with the readings */
};

struct waveform waveform_find(const struct framing *framing);
void waveform_free(struct waveform *waveform);

/* NULL if this type has no samples. */
const struct wave_run *waveform_run_in(const struct waveform *waveform,
                                       const struct frame_table *table);

/* Devices keep to round rates, by clocks that are a little off the computer's. */
double rate_round_hz(double rate_hz);

struct wave_series {
    struct doubles values, times_s;
    struct sample_places ARRAY_OF(size_t) places; /* of each sample's frame in the stream */
};

/* The samples in one frame. */
int wave_run_samples(const struct wave_run *run);
struct field_layout wave_run_layout(const struct wave_run *run, int sample);

struct wave_series wave_series_gather(const struct waveform *waveform);
void wave_series_free(struct wave_series *series);

/* Adds a run for each other type in which the curve of the first run goes on. */
void wave_runs_complete(struct waveform *waveform, const struct framing *framing);

/* The usual spread within a second, as a share of the level. */
double wave_depth(const struct doubles *values, double rate_hz);

static inline bool waveform_is_light(const struct waveform *waveform)
{
    return waveform->depth > 0 && waveform->depth < DEEPEST_LIGHT;
}

/* Looks for a second colour beside raw light, and tells the two apart by the typed SpO2. */
void waveform_find_colours(struct waveform *waveform, const struct learn_input *input);
