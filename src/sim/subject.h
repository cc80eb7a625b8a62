/* A simulated person with a finger in a simulated oximeter. The same seed gives the same samples.
 */
#pragma once

#include "model/sample.h"
#include "signal/curve.h"
#include "sim/body.h"

/* May be changed between samples. */
struct subject_controls {
    union {
        double levels[8];
        struct {
            double spo2, hr, perfusion;  /* at rest: %, per minute, % */
            double motion, hum, ambient; /* 0 to 1 */
            double cohb, methb;          /* % */
        };
    };
    double second_wave;    /* 0 is a usual dicrotic wave, and 1 one nearly as high as the beat */
    double irregularity;   /* how far each interval may be from the mean, as a share of it */
    double noise;          /* in the band of the pulse; 1 is about 6 dB under a usual pulse */
    double breath_pause_s; /* between breaths of 4 s */
    double highpass_hz;    /* of the oximeter's filter; 0 if it has none */
    enum activity activity;
    bool finger_out;
    bool steady;               /* a finger simulator: no breathing, variation or noise */
    double spo2_bias, hr_bias; /* the oximeter's own error, added to what it displays */
};

struct subject_controls subject_default_controls(void);

struct subject;

/* The curve turns saturation into light, and is borrowed. */
struct subject *subject_new(uint64_t seed, const struct curve *curve,
                            struct subject_controls controls);
void subject_free(struct subject *subject);
struct subject_controls *subject_controls(struct subject *subject);

/* The share of all haemoglobin that carries oxygen, in %: what a blood analyser would find. */
double subject_fractional_saturation(const struct subject *subject);

/* The true pulse, without its swing from beat to beat. */
double subject_pulse(const struct subject *subject);

/* Times must rise; any step will do. `pleth` is 0 to 1; `red` and `ir` are counts of 18 bits;
 * SpO2, pulse and PI are what the oximeter displays. */
struct sample subject_sample(struct subject *subject, double time_s);
