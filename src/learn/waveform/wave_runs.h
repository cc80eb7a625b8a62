/* Gathers a waveform's samples from all the kinds of frame that carry some. */
#pragma once

#include "learn/waveform/waveform.h"

struct wave_series {
    struct doubles values, times_s;
    struct sample_places ARRAY_OF(size_t) places; /* of each sample's frame in the stream */
};

/* The samples in one frame. */
int wave_run_samples(const struct wave_run *run);
struct field_layout wave_run_formula(const struct wave_run *run, int sample);

struct wave_series wave_series_gather(const struct waveform *waveform);
void wave_series_free(struct wave_series *series);

/* Adds a run for each other kind in which the curve of the first run goes on. */
void wave_runs_complete(struct waveform *waveform, const struct framing *framing);
