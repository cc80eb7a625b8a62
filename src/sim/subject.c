#include "sim/subject.h"

#include "base/random.h"

enum { SHAPE_POINTS = 512, FULL_SCALE = (1 << 18) - 1 };

static const double RED_COUNTS = 150000, IR_COUNTS = 90000, LAMP_COUNTS = 100000;
static const double HUM_COUNTS = 1500, NOISE_COUNTS = 8, MAINS_HZ = 49.9;
static const double NOISE_LAG_S = 0.03, NOISE_DEPTH = 0.0015;
static const double BREATH_HZ = 0.25, CONTROL_LAG_S = 0.8;
static const double MOTION_DEPTH = 0.05; /* of the light, against 0.03 for a usual pulse */
static const double VENOUS_RATIO = 1.2;  /* what moves is venous blood, with less oxygen */

struct subject {
    struct subject_controls controls, eased; /* `eased` follows the controls without jumps */
    const struct curve *curve;
    struct random random;
    struct body body;
    double time_s;
    double beat_phase, breath_phase;      /* in turns */
    double beat_scatter, drift, drift_to; /* shares of the pulse rate */
    double stretch;                       /* of this interval, in an irregular rhythm */
    double noise[2], passed[2];           /* the memories of two filters */
    double shape[SHAPE_POINTS + 1], shape_second_wave;
};

struct subject_controls subject_default_controls(void)
{
    return (struct subject_controls){.spo2 = 98, .hr = 72, .perfusion = 3};
}

/* One beat, 0 to 1 from its foot: the direct wave, its reflection, the dicrotic wave, run-off. */
static void draw_shape(double *shape, double second_wave)
{
    /* A young person's arteries reflect little, and the dicrotic wave stands apart. */
    const struct {
        double height, at, width;
    } WAVES[] = {{1, 0.17, 0.055},
                 {0.68 - 0.5 * second_wave, 0.28 - 0.05 * second_wave, 0.075},
                 {0.48 + 0.3 * second_wave, 0.50 + 0.1 * second_wave, 0.085 - 0.015 * second_wave},
                 {0.24 - 0.16 * second_wave, 0.68, 0.13}};
    double low = INFINITY, high = 0;
    for (int i = 0; i <= SHAPE_POINTS; i++) {
        shape[i] = 0;
        for (size_t wave = 0; wave < COUNT_OF(WAVES); wave++) {
            double away = remainder((double)i / SHAPE_POINTS - WAVES[wave].at, 1);
            shape[i] += WAVES[wave].height * exp(-0.5 * pow(away / WAVES[wave].width, 2));
        }
        low = fmin(low, shape[i]);
        high = fmax(high, shape[i]);
    }
    for (int i = 0; i <= SHAPE_POINTS; i++)
        shape[i] = (shape[i] - low) / (high - low);
}

struct subject *subject_new(uint64_t seed, const struct curve *curve,
                            struct subject_controls controls)
{
    struct subject *subject = NEW(struct subject);
    subject->controls = subject->eased = controls;
    subject->curve = curve;
    subject->random.state = seed;
    subject->time_s = NAN;
    subject->breath_phase = random_uniform(&subject->random, 0, 1);
    subject->shape_second_wave = NAN;
    subject->stretch = 1;
    return subject;
}

void subject_free(struct subject *subject)
{
    free(subject);
}

struct subject_controls *subject_controls(struct subject *subject)
{
    return &subject->controls;
}

/* 1 for a person, 0 for a finger simulator. */
static double natural_variation(const struct subject *subject)
{
    return subject->controls.steady ? 0 : 1;
}

double subject_pulse(const struct subject *subject)
{
    double change = subject->body.rate_change + natural_variation(subject) * subject->drift;
    return fmin(subject->eased.hr * (1 + change), fmax(subject->eased.hr, 200));
}

/* Moves breathing on, and returns the lungs' filling, -1 to 1. */
static double breathe(struct subject *subject, double step_s)
{
    double change = subject->body.breath_change;
    subject->breath_phase = fmod(subject->breath_phase + step_s * BREATH_HZ * (1 + fmax(change, 0)),
                                 1 + BREATH_HZ * subject->controls.breath_pause_s);
    return natural_variation(subject) * (1 + change) *
           sin(2 * M_PI * fmin(subject->breath_phase, 1));
}

/* Moves the heart on, and returns whether a beat began. */
static bool advance_heart(struct subject *subject, double breath, double step_s)
{
    approach(&subject->drift, subject->drift_to, 8, step_s);
    double calm = fmin(1, 72 / subject_pulse(subject)); /* a fast heart varies less */
    double variation = calm * (0.055 * breath + natural_variation(subject) * subject->beat_scatter);
    subject->beat_phase +=
        step_s * subject_pulse(subject) / 60 * (1 + variation) / subject->stretch;
    if (subject->beat_phase < 1)
        return false;
    subject->beat_phase -= floor(subject->beat_phase);
    subject->beat_scatter = 0.022 * random_normal(&subject->random);
    subject->drift_to = 0.04 * random_normal(&subject->random);
    double most = subject->controls.irregularity;
    subject->stretch = most > 0 ? 1 + random_uniform(&subject->random, -most, most) : 1;
    return true;
}

/* Systole shortens less than the beat does, so the shape is warped and not just stretched. */
static double pulse_volume(const struct subject *subject)
{
    double warp = sqrt(72 * subject->stretch / subject_pulse(subject)), phase = subject->beat_phase;
    double at = SHAPE_POINTS * phase * warp / (1 + (warp - 1) * phase);
    int point = at < SHAPE_POINTS ? (int)at : SHAPE_POINTS - 1;
    const double *shape = &subject->shape[point];
    return shape[0] + (at - point) * (shape[1] - shape[0]);
}

static double functional_saturation(const struct subject *subject)
{
    return number_clamp(subject->eased.spo2 - subject->body.deficit[BODY_TRANSIT_STAGES - 1], 0,
                        100);
}

static double working_share(const struct subject *subject)
{
    return fmax(0, 1 - (subject->eased.cohb + subject->eased.methb) / 100);
}

double subject_fractional_saturation(const struct subject *subject)
{
    return functional_saturation(subject) * working_share(subject);
}

/* Hb and HbO2 give the curve's R. COHb and MetHb add their own absorption: the extinctions are
 * those of Zijlstra et al. (2000), but MetHb's two are made equal, as the lab guide has them. */
static double blood_ratio(const struct subject *subject)
{
    double saturation = functional_saturation(subject);
    double cohb = subject->eased.cohb / 100, methb = subject->eased.methb / 100;
    double ir = working_share(subject) * (0.183 + (0.294 - 0.183) * saturation / 100);
    double red = ir * curve_ratio(subject->curve, saturation);
    return (red + 0.069 * cohb + 0.8 * methb) / (ir + 0.001 * cohb + 0.8 * methb);
}

/* Sways and jolts whose frequencies share no period, and overlap the pulse's. */
static double motion_wave(double time_s)
{
    double turn = 2 * M_PI * time_s;
    return 0.7 * sin(0.53 * turn) + 0.4 * sin(1.31 * turn + 2 * sin(0.17 * turn)) +
           0.25 * sin(2.9 * turn + 3 * sin(0.23 * turn));
}

static double noise(struct subject *subject)
{
    return natural_variation(subject) *
           random_uniform(&subject->random, -NOISE_COUNTS, NOISE_COUNTS);
}

static double to_counts(double light)
{
    return rint(number_clamp(light, 0, FULL_SCALE));
}

/* White noise through two lags, which leave little of it above 5 Hz. */
static double band_noise(struct subject *subject, double step_s)
{
    if (subject->controls.noise == 0 || step_s == 0)
        return 0;
    double white = random_normal(&subject->random) / sqrt(step_s);
    approach(&subject->noise[0], white, NOISE_LAG_S, step_s);
    approach(&subject->noise[1], subject->noise[0], NOISE_LAG_S, step_s);
    return subject->controls.noise * NOISE_DEPTH * subject->noise[1];
}

/* Two stages, each of which takes away what follows the wave slowly. */
static double high_pass(struct subject *subject, double value, double step_s)
{
    for (size_t i = 0; i < COUNT_OF(subject->passed) && subject->controls.highpass_hz > 0; i++) {
        approach(&subject->passed[i], value, 1 / (2 * M_PI * subject->controls.highpass_hz),
                 step_s);
        value -= subject->passed[i];
    }
    return value;
}

/* Beer and Lambert's law: the light falls exponentially with the blood in its way. */
static void add_waves(struct subject *subject, struct sample *sample, double depth, double ratio,
                      double breath, double step_s)
{
    const struct subject_controls *eased = &subject->eased;
    double motion = fmax(eased->motion, subject->body.movement), time_s = sample->time_s;
    double arterial = depth * ((pulse_volume(subject) - 0.4) * (1 - 0.05 * breath) - 0.08 * breath);
    arterial = high_pass(subject, arterial + band_noise(subject, step_s), step_s);
    double venous = motion > 0 ? motion * MOTION_DEPTH * motion_wave(time_s) : 0;
    double hum = eased->hum > 0 ? eased->hum * HUM_COUNTS * sin(2 * M_PI * MAINS_HZ * time_s) : 0;
    double stray = hum + eased->ambient * LAMP_COUNTS, ir_noise = noise(subject);

    sample->ir = to_counts(IR_COUNTS * exp(-arterial - venous) + stray + ir_noise);
    sample->red = to_counts(RED_COUNTS * exp(-ratio * arterial - VENOUS_RATIO * venous) + stray +
                            noise(subject));
    double gain = 50 / fmax(eased->perfusion, 3); /* turned down for a strong pulse only */
    double wave = arterial + venous - (hum + ir_noise) / IR_COUNTS;
    sample->pleth = number_clamp(0.45 + gain * wave, 0, 1);
}

/* The oximeter subtracts ambient light and rides out motion, but it too has just two colours. */
static void add_display(const struct subject *subject, struct sample *sample, double depth,
                        double ratio)
{
    if (depth < 0.0005) {
        sample->status = STATUS_NO_PULSE;
        sample->beat = false;
        return;
    }
    double spo2 = curve_spo2(subject->curve, ratio) + subject->controls.spo2_bias;
    sample->spo2 = rint(number_clamp(spo2, 0, 100));
    sample->hr = rint(fmax(1, subject_pulse(subject) + subject->controls.hr_bias));
    sample->pi = rint(1000 * depth) / 10;
    if (depth < 0.002 || subject->eased.motion > 0.5)
        sample->status = STATUS_POOR;
}

struct sample subject_sample(struct subject *subject, double time_s)
{
    double step_s = time_s > subject->time_s ? time_s - subject->time_s : 0;
    subject->time_s = time_s;
    for (size_t i = 0; i < COUNT_OF(subject->eased.levels); i++)
        approach(&subject->eased.levels[i], subject->controls.levels[i], CONTROL_LAG_S, step_s);
    if (subject->shape_second_wave != subject->controls.second_wave)
        draw_shape(subject->shape, subject->shape_second_wave = subject->controls.second_wave);
    body_advance(&subject->body, subject->controls.activity, step_s);
    double breath = breathe(subject, step_s);
    bool beat = advance_heart(subject, breath, step_s);

    if (subject->controls.finger_out) {
        struct sample sample = sample_empty(time_s, STATUS_NO_PATIENT);
        sample.pleth = 0;
        sample.red = to_counts(900 + noise(subject));
        sample.ir = to_counts(900 + noise(subject));
        return sample;
    }
    struct sample sample = sample_empty(time_s, STATUS_OK);
    double depth = subject->eased.perfusion / 100 * (1 + subject->body.wave_change);
    double ratio = blood_ratio(subject);
    sample.beat = beat;
    add_waves(subject, &sample, depth, ratio, breath, step_s);
    add_display(subject, &sample, depth, ratio);
    return sample;
}
