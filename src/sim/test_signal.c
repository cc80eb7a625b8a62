#include "sim/test_signal.h"

static const double LATE_FROM_S = 20, LATE_TO_S = 80, STEP_COUNTS = 18000;
static const double SLOW_CHANGE_S = 30; /* for saturation and pulse, which cannot jump */

static void brighten(struct sample *sample)
{
    if (sample->time_s < LATE_FROM_S)
        return;
    sample->red += STEP_COUNTS;
    sample->ir += STEP_COUNTS;
}

static void exchange(struct sample *sample)
{
    *sample = sample_with_lights_swapped(sample);
}

static void cut_to_16_bits(struct sample *sample)
{
    /* The infrared is made bright enough to swing across a multiple of 65536. */
    sample->red = fmod(sample->red, UINT16_MAX + 1);
    sample->ir = fmod(rint(1.456 * sample->ir), UINT16_MAX + 1);
}

#define SUBJECT(saturation, pulse, index, ...) \
    .controls = {.spo2 = (saturation), .hr = (pulse), .perfusion = (index), __VA_ARGS__}

const struct test_signal TEST_SIGNALS[] = {
    {"rest", N_("Rest"), SUBJECT(98, 72, 3, )},
    {"desaturation", N_("Desaturation"), SUBJECT(80, 84, 3, ), .is_late = true},
    {"slow-pulse", N_("Slow pulse"), SUBJECT(97, 42, 3, )},
    {"fast-pulse", N_("Fast pulse"), SUBJECT(96, 180, 2, )},
    {"weak-perfusion", N_("Weak perfusion"), SUBJECT(95, 76, 0.25, )},
    {"second-wave", N_("Large second wave"), SUBJECT(98, 96, 3, .second_wave = 1)},
    {"motion", N_("Motion"), SUBJECT(98, 90, 3, .motion = 0.4), .is_late = true},
    {"hum", N_("Mains hum"), SUBJECT(97, 66, 2, .hum = 0.75)},
    {"ambient-light", N_("Ambient light"), SUBJECT(98, 72, 3, .ambient = 0.6), .is_late = true},

    {"high-pass", N_("High-passed wave"), SUBJECT(98, 62, 3, .second_wave = 0.5, .highpass_hz = 1)},
    {"noise", N_("Noise"), SUBJECT(98, 72, 3, .second_wave = 0.3, .noise = 1)},
    {"irregular", N_("Irregular rhythm"), SUBJECT(97, 88, 3, .irregularity = 0.4)},
    {"slow-breathing", N_("Slow breathing"), SUBJECT(98, 72, 3, .breath_pause_s = 2)},
    {"light-step", N_("Step in the light level"), SUBJECT(98, 72, 3, ), .spoil = brighten},
    {"swapped", N_("Red and infrared exchanged"), SUBJECT(98, 72, 3, ), .spoil = exchange},
    {"16-bit", N_("Light cut to 16 bits"), SUBJECT(98, 72, 3, ), .spoil = cut_to_16_bits},
    {.name = NULL},
};

const struct test_signal *test_signal_find(const char *name, struct error *error)
{
    AUTO_FREE struct buffer names = {0};
    for (const struct test_signal *signal = TEST_SIGNALS; signal->name; signal++) {
        if (text_equal(signal->name, name))
            return signal;
        buffer_printf(&names, "%s%s", names.size ? ", " : "", signal->name);
    }
    error_set(error, _("there is no signal '%s'; choose from %s"), name, names.data);
    return NULL;
}

static struct subject_controls controls_at(const struct test_signal *signal, double time_s)
{
    if (!signal->is_late)
        return signal->controls;
    struct subject_controls rest = subject_default_controls();
    struct subject_controls controls =
        time_s >= LATE_FROM_S && time_s < LATE_TO_S ? signal->controls : rest;
    double share = number_clamp((time_s - LATE_FROM_S) / SLOW_CHANGE_S, 0, 1) -
                   number_clamp((time_s - LATE_TO_S) / SLOW_CHANGE_S, 0, 1);
    controls.spo2 = rest.spo2 + share * (signal->controls.spo2 - rest.spo2);
    controls.hr = rest.hr + share * (signal->controls.hr - rest.hr);
    return controls;
}

void test_signal_play(const struct test_signal *signal, const struct curve *curve, uint64_t seed,
                      double duration_s, sample_handler *on_sample, void *context)
{
    struct subject *subject = subject_new(seed, curve, controls_at(signal, 0));
    for (int64_t i = 0; (double)i / TEST_SIGNAL_RATE_HZ < duration_s; i++) {
        struct sample sample = sample_empty((double)i / TEST_SIGNAL_RATE_HZ, STATUS_OK);
        *subject_controls(subject) = controls_at(signal, sample.time_s);
        struct sample seen = subject_sample(subject, sample.time_s);
        sample.red = seen.red;
        sample.ir = seen.ir;
        sample.spo2 = subject_fractional_saturation(subject);
        sample.hr = subject_pulse(subject);
        if (signal->spoil)
            signal->spoil(&sample);
        on_sample(context, &sample);
    }
    subject_free(subject);
}
