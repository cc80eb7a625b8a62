/* One oximeter: its source, the conversation with it, its one tracker, and its recent past.
 * What takes a const device takes NULL too, and answers as for a device that says nothing. */
#pragma once

#include "live/playback.h"
#include "live/receiver.h"
#include "live/volunteer.h"
#include "store/session/recorder.h"

/* A second oximeter on the same subject; none when zeroed. A replayed session brings its own. */
struct reference_choice {
    const char *port;
    bool demo;
    const char *device;
    struct line line;
    double spo2_bias, delay_s; /* of the demo's */
};

/* One of `port`, `replay` and `demo` is set. The other members may be 0. */
struct source_choice {
    const char *port, *replay;
    bool demo;
    const char *device; /* NULL to detect it */
    struct line line;   /* instead of the profile's */
    double speed;       /* of a replay or the demo; may be INFINITY */
    uint64_t seed;
    const char *curve;
    struct reference_choice reference;
    bool swaps_lights;
    struct recording_options input; /* how to read a table that is replayed */
};

static inline bool source_is_chosen(const struct source_choice *choice)
{
    return choice->port || choice->replay || choice->demo;
}

struct device;

/* It keeps `history_s` of its trend. Nothing is read or told before the first step. */
struct device *device_open(const struct source_choice *choice, double history_s,
                           struct error *error);
void device_close(struct device *device);

/* Listeners are known by their context. */
void device_listen(struct device *device, struct listener listener);
void device_unlisten(struct device *device, const void *context);

/* Puts the first reading of its source off until then. */
void device_start_at(struct device *device, double time_s);

void device_step(struct device *device, double now_s);

/* For another subject: nothing of the signal so far is shown, analysed or recorded. */
void device_forget(struct device *device);

struct receiver *device_receiver(const struct device *device);
bool device_is_simulated(const struct device *device);
bool device_has_ended(const struct device *device);

/* Never stale. */
const struct trend_row *device_present(const struct device *device);
const struct trend *device_trend(const struct device *device);

/* These cover the last LEAD_IN_S, or more. The newest beats are provisional. */
const struct samples *device_wave(const struct device *device);
const struct beats *device_beats(const struct device *device);

/* Feeds a recorder from now on, after the lead-in that it has kept. Events are the caller's. */
void device_record(struct device *device, struct recorder *recorder, double now_s);
void device_end_record(struct device *device, double now_s);

/* From now on takes red for infrared and infrared for red, or ceases to. */
void device_swap_lights(struct device *device);

/* NULL without a waveform. */
const struct analyzer *device_analyzer(const struct device *device);
const struct curve *device_curve(const struct device *device);

const struct added_channels *device_channels(const struct device *device);

/* The demo's, or NULL. */
struct subject *device_subject(const struct device *device);
struct subject_controls *device_demo_controls(const struct device *device);

/* The people in a replay or the demo do what is due: tests and marks go to the runner's handler. */
void device_play_people(struct device *device, struct exercise_runner *runner, double now_s);
