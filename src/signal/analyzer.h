/* The bench's own oximeter: waveform samples in; beats, pulse, SpO2 and their quality out. */
#pragma once

#include "model/sample.h"
#include "signal/beats/cycle.h"

struct curve;

enum quality {
    QUALITY_UNKNOWN, /* no waveform, or not enough of it yet */
    QUALITY_GOOD,
    QUALITY_MOTION, /* this and all below are poor */
    QUALITY_IRREGULAR,
    QUALITY_RATIO_SPREAD,
    QUALITY_OFF_CURVE,
    QUALITY_WEAK,
    QUALITY_CLIPPED,
    QUALITY_AMBIENT,
    QUALITY_SWAPPED, /* red and infrared seem to be exchanged */
    QUALITY_WRAPPED, /* the light is cut to 16 bits */
    QUALITY_NO_PULSE,
    QUALITY_COUNT
};

static inline bool quality_is_poor(enum quality quality)
{
    return quality > QUALITY_GOOD;
}

const char *quality_name(enum quality quality); /* as stored in files; "" for unknown */
bool quality_parse(const char *name, enum quality *quality);
const char *quality_label(enum quality quality); /* translated, at most 16 columns */

enum ratio_method { RATIO_PEAK_TROUGH, RATIO_SPLIT_WAVE, RATIO_FOURIER, RATIO_METHOD_COUNT };
#define RATIO_FOR_SPO2 RATIO_FOURIER

/* NaN is "no value". */
struct beat {
    double time_s, interval_s; /* the time is the middle of the upstroke */
    double amplitude;          /* in the waveform's units */
    double ratio[RATIO_METHOD_COUNT], spo2;
    enum quality quality;
};

struct beats ARRAY_OF(struct beat);
typedef void beat_handler(void *context, const struct beat *beat);

/* Averaged over the last few beats; NaN once they have stopped, and where it is not believed. */
struct analysis {
    double hr, spo2, pi, amplitude, breathing_rate;
    enum quality quality;
};

struct analyzer_setup {
    double pleth_low, pleth_high; /* full scale, for clipping; NaN if not known */
    const struct curve *curve;    /* borrowed */
    bool may_cut_light;           /* a sketch sends it, which may drop its high bits */
    bool is_for_beats;            /* nobody will ask for its state */
    beat_handler *on_beat;
    void *context;
};

struct analyzer *analyzer_new(struct analyzer_setup setup);
void analyzer_free(struct analyzer *analyzer);

/* Uses red and infrared where there are both, else pleth. A jump in time is a gap. */
void analyzer_push(struct analyzer *analyzer, const struct sample *sample);

/* The signal has ended or broken off: reports the beats that are held back. */
void analyzer_flush(struct analyzer *analyzer);

/* Tells another handler what a flush would report, and stays as it is. */
void analyzer_tell_held_beats(const struct analyzer *analyzer, beat_handler *on_beat,
                              void *context);

/* The beats that are not reported yet, for marking them at once. This and all below take NULL
 * for a device without a waveform. */
struct provisional_beats analyzer_provisional(const struct analyzer *analyzer);

struct analysis analyzer_state(const struct analyzer *analyzer);

/* What to tell the user about the sensor, translated; NULL if nothing. */
const char *analyzer_warning(const struct analyzer *analyzer);

/* What is measured of each beat, and averaged. */
enum measure {
    MEASURE_INTERVAL_S,
    MEASURE_AMPLITUDE,
    MEASURE_LEVEL, /* DC */
    MEASURE_PERFUSION,
    MEASURE_SPREAD,    /* of the split wave's local R, as a share of R */
    MEASURE_HARMONICS, /* first to second */
    MEASURE_RATIO,     /* one for each method */
    MEASURE_COUNT = MEASURE_RATIO + RATIO_METHOD_COUNT
};

/* What lies behind the state, for showing how it is found. */
struct analyzer_details {
    const struct wave *wave; /* NULL while there is none */
    bool is_light;           /* the wave is infrared light, not the device's pleth */
    bool has_red;
    double means[MEASURE_COUNT];
};

struct analyzer_details analyzer_details(const struct analyzer *analyzer);
