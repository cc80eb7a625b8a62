/* Samples in; a trend row a second and beats out. Live and stored data both pass through it. */
#pragma once

#include "signal/trend.h"
#include "wire/format/profile.h"

struct tracker_sink {
    trend_row_handler *on_row; /* either may be NULL */
    beat_handler *on_beat;
    void *context;
};

struct tracker_setup {
    double wave_rate_hz;          /* 0 without a waveform */
    double pleth_low, pleth_high; /* NaN if not known */
    double reading_interval_s;    /* a reading that is several of these old is stale */
    bool computes;                /* the device sends no SpO2 or pulse: the bench's stand in */
    bool computes_pulse;          /* it sends an SpO2 but no pulse of its own */
    bool pulse_from_intervals;    /* the decoder has worked the pulse out */
    double pulse_proven_to;       /* a higher one may read as a lower; 0 or INFINITY if none does */
    const struct curve *curve;    /* borrowed */
    bool may_cut_light;           /* as in struct analyzer_setup */
    struct tracker_sink sink;
};

/* All but the sink. The profile must have a format. */
struct tracker_setup tracker_setup_for(const struct profile *profile, const struct curve *curve);

/* How long a silence makes the latest reading stale. */
double tracker_stale_s(const struct tracker_setup *setup);

struct tracker;

/* Rows come at whole seconds, from the first one at or after `start_s`. */
struct tracker *tracker_new(struct tracker_setup setup, double start_s);
void tracker_free(struct tracker *tracker);
void tracker_push(struct tracker *tracker, const struct sample *sample);

/* Forgets the waveform so far. */
void tracker_restart_analysis(struct tracker *tracker);

/* No sample before `time_s` is still to come: writes the rows up to then. */
void tracker_advance(struct tracker *tracker, double time_s);

/* The stream has broken off at `time_s`; nothing heard before it is live any more. */
void tracker_flush(struct tracker *tracker, double time_s);

/* Tells `sink` the rows and beats that are left if the stream ends at `time_s`, and can still go
 * on. Without a waveform, a last reading between two seconds gets its row too. */
void tracker_tell_end(const struct tracker *tracker, double time_s, struct tracker_sink sink);

/* The row that `time_s` would get. */
struct trend_row tracker_present(const struct tracker *tracker, double time_s);

/* NULL without a waveform. */
const struct analyzer *tracker_analyzer(const struct tracker *tracker);
