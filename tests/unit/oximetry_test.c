#include "unit.h"

#include "signal/analyzer.h"
#include "sim/subject.h"

enum { RATE_HZ = 100 };

static struct curve_point guide_points[] = {{0.4, 100}, {1, 85}, {3.4, 0}};
static const struct curve GUIDE = {.points = {guide_points, COUNT_OF(guide_points), 0}};

/* The simulated subject with a finger in the bench's own oximeter. */
struct rig {
    struct subject *subject;
    struct subject_controls *controls;
    struct analyzer *analyzer;
    struct sample sample; /* the latest, with what the simulated device displays */
    struct analysis state;
    long samples;
    void (*distort)(struct sample *sample);
};

static struct rig rig_new(uint64_t seed, struct subject_controls controls)
{
    struct rig rig = {.subject = subject_new(seed, &GUIDE, controls)};
    rig.controls = subject_controls(rig.subject);
    rig.analyzer =
        analyzer_new((struct analyzer_setup){.pleth_low = 0, .pleth_high = 1, .curve = &GUIDE});
    return rig;
}

static void rig_free(struct rig *rig)
{
    analyzer_free(rig->analyzer);
    subject_free(rig->subject);
}

static void run(struct rig *rig, int seconds)
{
    for (int i = 0; i < seconds * RATE_HZ; i++) {
        rig->sample = subject_sample(rig->subject, (double)rig->samples++ / RATE_HZ);
        if (rig->distort)
            rig->distort(&rig->sample);
        analyzer_push(rig->analyzer, &rig->sample);
    }
    rig->state = analyzer_state(rig->analyzer);
}

static struct rig rested_rig(void)
{
    struct rig rig = rig_new(1, subject_default_controls());
    run(&rig, 20);
    assert_int_equal(rig.state.quality, QUALITY_GOOD);
    return rig;
}

static void check_ratio(struct subject_controls controls)
{
    struct rig rig = rig_new(1, controls);
    run(&rig, 10);
    double ratio = curve_ratio(&GUIDE, controls.spo2);
    for (int method = 0; method < RATIO_METHOD_COUNT; method++)
        assert_near(analyzer_details(rig.analyzer).means[MEASURE_RATIO + method], ratio,
                    0.005 * ratio);
    assert_near(rig.state.spo2, controls.spo2, 0.4);
    assert_near(rig.state.hr, controls.hr, 0.005 * controls.hr);
    if (controls.hr < 200) /* smoothing rounds off a faster pulse */
        assert_near(rig.state.pi, controls.perfusion, 0.05 * controls.perfusion);
    assert_int_equal(rig.state.quality, QUALITY_GOOD);
    rig_free(&rig);
}

TEST(every_method_finds_r_within_half_a_percent)
{
    static const double SATURATIONS[] = {100, 97, 85, 70, 35}, PULSES[] = {30, 72, 250};
    static const double PERFUSIONS[] = {0.5, 3, 15};
    for (size_t s = 0; s < COUNT_OF(SATURATIONS); s++)
        for (size_t h = 0; h < COUNT_OF(PULSES); h++)
            for (size_t p = 0; p < COUNT_OF(PERFUSIONS); p++)
                check_ratio((struct subject_controls){.spo2 = SATURATIONS[s],
                                                      .hr = PULSES[h],
                                                      .perfusion = PERFUSIONS[p],
                                                      .steady = true});
}

TEST(a_step_settles_within_ten_seconds)
{
    struct rig rig = rested_rig();
    rig.controls->spo2 = 80;
    rig.controls->hr = 120;
    run(&rig, 10);
    assert_near(rig.state.spo2, 80, 0.5);
    assert_near(rig.state.hr, 120, 4);
    rig_free(&rig);
}

static void flash_red(struct sample *sample)
{
    if (sample->time_s > 22 && sample->time_s < 22.3)
        sample->red += 4000;
}

TEST(one_bad_beat_does_not_move_the_reading)
{
    struct rig rig = rested_rig();
    rig.distort = flash_red;
    for (int second = 0; second < 12; second++) {
        run(&rig, 1);
        assert_near(rig.state.spo2, 98, 0.2);
    }
    rig_free(&rig);
}

TEST(breathing_is_counted_and_a_steady_wave_has_none)
{
    struct rig rig = rested_rig();
    assert_true(isnan(rig.state.breathing_rate));
    run(&rig, 40);
    assert_near(rig.state.breathing_rate, 15, 1);
    rig_free(&rig);

    for (int hr = 60; hr < 100; hr += 7) {
        rig = rig_new(
            1, (struct subject_controls){.spo2 = 98, .hr = hr, .perfusion = 3, .steady = true});
        run(&rig, 60);
        assert_true(isnan(rig.state.breathing_rate));
        rig_free(&rig);
    }
}

TEST(breathing_is_blank_from_20_s_into_a_hold_and_returns_after_it)
{
    for (uint64_t seed = 1; seed <= 12; seed++) {
        struct rig rig = rig_new(seed, subject_default_controls());
        run(&rig, 60);
        assert_near(rig.state.breathing_rate, 15, 1);
        rig.controls->activity = ACTIVITY_HOLD_FULL;
        run(&rig, 19);
        for (int second = 20; second <= 70; second++) {
            run(&rig, 1);
            assert_true(isnan(rig.state.breathing_rate));
        }
        rig.controls->activity = ACTIVITY_REST;
        run(&rig, 50);
        assert_near(rig.state.breathing_rate, 15, 1);
        rig_free(&rig);
    }
}

TEST(slow_breathing_is_not_read_double)
{
    for (int rate = 8; rate <= 12; rate++) {
        struct rig rig = rig_new(1, subject_default_controls());
        rig.controls->breath_pause_s = 60.0 / rate - 4;
        run(&rig, 90);
        assert_near(rig.state.breathing_rate, rate, 1);
        rig_free(&rig);
    }
}

static void hide_display(struct sample *sample)
{
    sample->spo2 = NAN;
}

TEST(a_true_fall_of_saturation_is_no_swap)
{
    struct rig rig = rested_rig();
    rig.distort = hide_display;
    rig.controls->spo2 = 50;
    run(&rig, 40);
    assert_int_equal(rig.state.quality, QUALITY_GOOD);
    assert_near(rig.state.spo2, 50, 1);
    assert_null(analyzer_warning(rig.analyzer));
    rig_free(&rig);
}

TEST(hum_is_filtered_out)
{
    struct rig rig = rested_rig();
    rig.controls->hum = 1;
    run(&rig, 20);
    assert_near(rig.state.spo2, 98, 0.3);
    assert_int_equal(rig.state.quality, QUALITY_GOOD);
    rig_free(&rig);
}

/* The fault must show within 12 s and stay; then it is taken away, and must clear. */
static void check_reason(struct rig *rig, enum quality reason)
{
    run(rig, 10);
    for (int look = 0; look < 10; look++) {
        run(rig, 2);
        assert_string_equal(quality_name(rig->state.quality), quality_name(reason));
    }
    *rig->controls = subject_default_controls();
    rig->distort = NULL;
    run(rig, 15);
    assert_string_equal(quality_name(rig->state.quality), "good");
    rig_free(rig);
}

TEST(motion_is_named)
{
    struct rig rig = rested_rig();
    rig.controls->motion = 0.8;
    check_reason(&rig, QUALITY_MOTION);
}

TEST(a_weak_pulse_is_named)
{
    struct rig rig = rested_rig();
    rig.controls->perfusion = 0.12;
    run(&rig, 5);
    check_reason(&rig, QUALITY_WEAK);
}

TEST(a_lamp_is_named_and_bends_the_reading)
{
    struct rig rig = rested_rig();
    rig.controls->ambient = 0.6;
    run(&rig, 15);
    assert_true(rig.state.spo2 < 96.5);
    check_reason(&rig, QUALITY_AMBIENT);
}

static void brighten_diodes(struct sample *sample)
{
    sample->red *= 1.3;
    sample->ir *= 1.5;
}

TEST(brighter_diodes_are_no_lamp)
{
    struct rig rig = rested_rig();
    rig.distort = brighten_diodes;
    check_reason(&rig, QUALITY_GOOD);
}

static void saturate_converter(struct sample *sample)
{
    sample->ir = fmin(sample->ir, 89900);
}

static void overdrive_pleth(struct sample *sample)
{
    sample->red = sample->ir = NAN;
    sample->pleth = fmin(1, 2 * sample->pleth);
}

TEST(clipping_is_named)
{
    struct rig rig = rested_rig();
    rig.distort = saturate_converter;
    check_reason(&rig, QUALITY_CLIPPED);
    rig = rested_rig();
    rig.distort = overdrive_pleth;
    check_reason(&rig, QUALITY_CLIPPED);
}

static void disturb_red(struct sample *sample)
{
    sample->red += 900 * sin(13 * sample->time_s);
}

TEST(an_unsteady_ratio_is_named)
{
    struct rig rig = rested_rig();
    rig.distort = disturb_red;
    check_reason(&rig, QUALITY_RATIO_SPREAD);
}

/* R is the power to which the infrared is raised. */
static void make_ratio_5(struct sample *sample)
{
    sample->red = sample->ir * pow(sample->ir / 1e5, 4);
}

static void make_ratio_tenth(struct sample *sample)
{
    sample->red = 1e5 * pow(sample->ir / 1e5, 0.1);
}

TEST(a_ratio_beyond_the_curve_is_named)
{
    struct rig rig = rested_rig();
    rig.distort = make_ratio_5;
    check_reason(&rig, QUALITY_OFF_CURVE);
    rig = rested_rig();
    rig.distort = make_ratio_tenth;
    check_reason(&rig, QUALITY_OFF_CURVE);
}

TEST(carboxyhaemoglobin_reads_high)
{
    struct rig rig = rested_rig();
    rig.controls->cohb = 40;
    run(&rig, 15);
    assert_near(subject_fractional_saturation(rig.subject), 98 * 0.6, 0.1);
    assert_true(rig.state.spo2 > 92);
    rig_free(&rig);
}

TEST(methaemoglobin_pulls_towards_85)
{
    for (int spo2 = 58; spo2 <= 98; spo2 += 40) {
        struct rig rig = rig_new(
            1, (struct subject_controls){.spo2 = spo2, .hr = 72, .perfusion = 3, .methb = 60});
        run(&rig, 15);
        assert_near(rig.state.spo2, 85, 5);
        assert_true((rig.state.spo2 - 85) * (spo2 - 85) > 0);
        rig_free(&rig);
    }
}

static void check_hold(enum activity hold, int seconds, double least_drop)
{
    struct rig rig = rested_rig();
    double rest_hr = rig.sample.hr, lowest = 100;
    int lowest_after_s = 0;
    rig.controls->activity = hold;
    run(&rig, seconds);
    assert_true(rig.sample.hr < rest_hr);
    rig.controls->activity = ACTIVITY_REST;
    for (int second = 1; second <= 80; second++) {
        run(&rig, 1);
        lowest_after_s = rig.state.spo2 < lowest ? second : lowest_after_s;
        lowest = fmin(lowest, rig.state.spo2);
    }
    assert_in_range(lowest_after_s, 15, 35);
    assert_true(98 - lowest > least_drop && 98 - lowest < 12);
    assert_near(rig.sample.spo2, 98, 0);
    assert_near(rig.sample.hr, 72, 4);
    rig_free(&rig);
}

TEST(saturation_bottoms_out_after_a_breath_hold)
{
    check_hold(ACTIVITY_HOLD_EMPTY, 30, 4);
    check_hold(ACTIVITY_HOLD_EMPTY, 45, 6);
    check_hold(ACTIVITY_HOLD_FULL, 45, 3);
}

TEST(the_pulse_rises_with_squats_and_recovers)
{
    for (uint64_t seed = 1; seed <= 5; seed++) {
        struct rig rig = rig_new(seed, subject_default_controls());
        run(&rig, 20);
        rig.controls->activity = ACTIVITY_SQUATS;
        run(&rig, 20);
        rig.controls->activity = ACTIVITY_REST;
        run(&rig, 8);
        assert_int_equal(rig.state.quality, QUALITY_GOOD);
        assert_in_range((int)rig.state.hr, 92, 125);
        run(&rig, 80);
        assert_near(rig.state.hr, 72, 4);
        rig_free(&rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_finds_r_within_half_a_percent),
        cmocka_unit_test(a_step_settles_within_ten_seconds),
        cmocka_unit_test(one_bad_beat_does_not_move_the_reading),
        cmocka_unit_test(breathing_is_counted_and_a_steady_wave_has_none),
        cmocka_unit_test(hum_is_filtered_out),
        cmocka_unit_test(motion_is_named),
        cmocka_unit_test(a_weak_pulse_is_named),
        cmocka_unit_test(a_lamp_is_named_and_bends_the_reading),
        cmocka_unit_test(brighter_diodes_are_no_lamp),
        cmocka_unit_test(clipping_is_named),
        cmocka_unit_test(an_unsteady_ratio_is_named),
        cmocka_unit_test(a_ratio_beyond_the_curve_is_named),
        cmocka_unit_test(carboxyhaemoglobin_reads_high),
        cmocka_unit_test(methaemoglobin_pulls_towards_85),
        cmocka_unit_test(saturation_bottoms_out_after_a_breath_hold),
        cmocka_unit_test(the_pulse_rises_with_squats_and_recovers),
        cmocka_unit_test(breathing_is_blank_from_20_s_into_a_hold_and_returns_after_it),
        cmocka_unit_test(slow_breathing_is_not_read_double),
        cmocka_unit_test(a_true_fall_of_saturation_is_no_swap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
