#include "signal/quality_check.h"

static const double LEAST_SIMILARITY = 0.8, GREATEST_GROWTH = 1.8, LEAST_HARMONICS_SHARE = 0.45;
static const double WIDEST_SPREAD = 0.35;
static const double LEAST_PERFUSION = 0.2, LEAST_SCALE_SHARE = 0.03;
static const double NOISY_ROUGHNESS = 0.6, CLEAN_SIMILARITY = 0.9;
static const double AMBIENT_RISE = 0.15, AMBIENT_MISMATCH = 0.15, AMBIENT_BEND = 0.1,
                    STEP_BEATS = 8;
static const double RHYTHM_GAIN = 0.05, MOST_CHANGE = 0.35, MOST_UNLIKENESS = 0.25;
static const double IRREGULAR_FROM = 0.19, IRREGULAR_UNTIL = 0.14;
static const double LEARNING_GAIN = 0.1;

struct quality_checker quality_checker_new(double pleth_low, double pleth_high)
{
    return (struct quality_checker){pleth_low, pleth_high,          NAN, NAN, NAN,
                                    NAN,       .last_interval = NAN};
}

static void learn(double *usual, double value)
{
    if (isfinite(value))
        *usual = isnan(*usual) ? value : *usual + LEARNING_GAIN * (value - *usual);
}

static bool is_clipped(const struct quality_checker *checker, const struct wave *wave,
                       const struct cycle *cycle, bool has_light)
{
    /* The foot of a pleth may rest level by nature, but for light it is the brightest moment. */
    if (cycle->flat_peak || (has_light && cycle->flat_foot))
        return true;
    if (isnan(checker->pleth_high))
        return false;
    double margin = 1e-6 * (checker->pleth_high - checker->pleth_low);
    int64_t at_top = 0, at_bottom = 0;
    for (int64_t tick = cycle->from; tick < cycle->to; tick++) {
        at_top += wave_at(wave, tick)->raw >= checker->pleth_high - margin;
        at_bottom += wave_at(wave, tick)->raw <= checker->pleth_low + margin;
    }
    return 8 * at_top > cycle->to - cycle->from || 3 * at_bottom > cycle->to - cycle->from;
}

/* A lamp adds the same counts to both channels and nothing to the pulse, whereas brighter diodes
 * or a thinner finger scale the pulse with the level. One lit from the start cannot be seen.
 * Unless the added light bends R by about a point of SpO2, it is a mere step and soon passes. */
static bool has_ambient_light(struct quality_checker *checker, const struct wave *wave,
                              const struct cycle *cycle)
{
    const struct wave_point *foot = wave_at(wave, cycle->foot);
    double ir_rise = foot->smooth - checker->usual_ir, red_rise = foot->red - checker->usual_red;
    double growth = ir_rise / checker->usual_ir;
    bool alike = growth > AMBIENT_RISE / 3 && fabs(red_rise / ir_rise - 1) < AMBIENT_MISMATCH;
    if (alike && cycle->amplitude / checker->usual_ac < 1 + 0.8 * growth) {
        double bend = (1 + growth) * checker->usual_red / foot->red;
        return growth > AMBIENT_RISE &&
               (fabs(log(bend)) > AMBIENT_BEND || ++checker->stepped_beats < STEP_BEATS);
    }
    checker->stepped_beats = 0;
    if (cycle->similarity > LEAST_SIMILARITY) {
        learn(&checker->usual_red, foot->red);
        learn(&checker->usual_ir, foot->smooth);
        learn(&checker->usual_ac, cycle->amplitude);
    }
    return false;
}

static bool is_weak(const struct quality_checker *checker, const struct cycle *cycle,
                    const struct ratios *ratios)
{
    /* A very fast pulse is rough too, but unlike noise it repeats itself. */
    bool is_noisy = cycle->roughness > NOISY_ROUGHNESS && !(cycle->similarity > CLEAN_SIMILARITY);
    return ratios->perfusion < LEAST_PERFUSION || is_noisy ||
           cycle->amplitude < LEAST_SCALE_SHARE * (checker->pleth_high - checker->pleth_low);
}

/* Pulse shapes differ too much for one limit on the harmonics, so it is their fall that counts. */
static bool is_moving(struct quality_checker *checker, const struct cycle *cycle, double harmonics)
{
    harmonics = number_clamp(harmonics, 0, 3); /* beyond that the second is mere noise */
    if (cycle->is_first)
        checker->usual_harmonics = NAN;
    bool fallen = harmonics < LEAST_HARMONICS_SHARE * checker->usual_harmonics;
    if (cycle->similarity > LEAST_SIMILARITY)
        learn(&checker->usual_harmonics, harmonics);
    return fallen || cycle->growth > GREATEST_GROWTH || cycle->growth < 1 / GREATEST_GROWTH ||
           cycle->similarity < LEAST_SIMILARITY;
}

/* Sound beats at uneven intervals. Breathing sways a young heart's rate too, but seldom so
 * abruptly. */
static bool is_irregular(struct quality_checker *checker, const struct cycle *cycle)
{
    double change = 2 * fabs(cycle->interval - checker->last_interval) /
                    (cycle->interval + checker->last_interval);
    checker->last_interval = cycle->interval;
    if (!isnan(change) && !isnan(cycle->similarity)) {
        double gain = fmax(RHYTHM_GAIN, 1 / (++checker->intervals + 2));
        checker->unevenness +=
            gain *
            ((cycle->skips_beat ? MOST_CHANGE : fmin(change, MOST_CHANGE)) - checker->unevenness);
        checker->unlikeness += gain * (1 - cycle->similarity - checker->unlikeness);
    }
    checker->is_irregular =
        checker->unevenness > (checker->is_irregular ? IRREGULAR_UNTIL : IRREGULAR_FROM) &&
        checker->unlikeness < MOST_UNLIKENESS;
    return checker->is_irregular;
}

enum quality quality_check(struct quality_checker *checker, const struct wave *wave,
                           const struct cycle *cycle, const struct ratios *ratios, double harmonics)
{
    bool has_light = !isnan(ratios->perfusion);
    bool ambient = has_light && has_ambient_light(checker, wave, cycle);
    bool moving = is_moving(checker, cycle, harmonics), irregular = is_irregular(checker, cycle);
    if (is_clipped(checker, wave, cycle, has_light))
        return QUALITY_CLIPPED;
    if (ambient)
        return QUALITY_AMBIENT;
    if (is_weak(checker, cycle, ratios))
        return QUALITY_WEAK;
    if (irregular)
        return QUALITY_IRREGULAR;
    if (moving)
        return QUALITY_MOTION;
    return ratios->spread > WIDEST_SPREAD ? QUALITY_RATIO_SPREAD : QUALITY_GOOD;
}

static const struct {
    const char *name, *label;
} QUALITIES[QUALITY_COUNT] = {
    [QUALITY_UNKNOWN] = {"", N_("not known yet")},
    [QUALITY_GOOD] = {"good", N_("good signal")},
    [QUALITY_MOTION] = {"motion", N_("motion")},
    [QUALITY_IRREGULAR] = {"irregular", N_("irregular rhythm")},
    [QUALITY_RATIO_SPREAD] = {"ratio-spread", N_("R is unsteady")},
    [QUALITY_OFF_CURVE] = {"off-curve", N_("R is off scale")},
    [QUALITY_WEAK] = {"weak", N_("weak pulse")},
    [QUALITY_CLIPPED] = {"clipped", N_("clipped wave")},
    [QUALITY_AMBIENT] = {"ambient-light", N_("ambient light")},
    [QUALITY_SWAPPED] = {"swapped", N_("red/IR swapped?")},
    [QUALITY_WRAPPED] = {"16-bit", N_("cut to 16 bits")},
    [QUALITY_NO_PULSE] = {"no-pulse", N_("no pulse")},
};

const char *quality_name(enum quality quality)
{
    return QUALITIES[quality].name;
}

bool quality_parse(const char *name, enum quality *quality)
{
    for (enum quality known = 0; known < QUALITY_COUNT; known++) {
        if (text_equal(name, QUALITIES[known].name)) {
            *quality = known;
            return true;
        }
    }
    return false;
}

const char *quality_label(enum quality quality)
{
    return _(QUALITIES[quality].label);
}
