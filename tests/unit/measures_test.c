#include "unit.h"

#include <stdio.h>
#include <unistd.h>

#include "signal/beats/wave.h"
#include "signal/curve.h"
#include "signal/oxygen.h"
#include "signal/spectrum.h"
#include "signal/variability.h"

/* The amplitude of a sine after resampling and smoothing. */
static double gain_at(double frequency_hz, double rate_hz)
{
    struct wave *wave = NEW(struct wave);
    wave_start(wave, 0, 0, 0);
    for (int i = 1; i <= 11 * rate_hz; i++)
        wave_push(wave, i / rate_hz, sin(2 * M_PI * frequency_hz * i / rate_hz), 0);
    double squares = 0;
    for (int64_t tick = wave->end - 500; tick < wave->end; tick++)
        squares += pow(wave_at(wave, tick)->smooth, 2);
    free(wave);
    return sqrt(2 * squares / 500);
}

TEST(the_filter_keeps_the_pulse_and_cancels_hum)
{
    assert_near(gain_at(1, 25), 1, 0.01);
    assert_near(gain_at(1, 1000), 1, 0.01);
    assert_near(gain_at(8, 1000), 0.68, 0.01);
    assert_near(gain_at(50, 1000), 0, 1e-6);
    assert_near(gain_at(49.9, 300), 0, 0.003);
}

TEST(a_spectrum_shows_a_sine_on_a_slope)
{
    double values[200];
    for (size_t i = 0; i < COUNT_OF(values); i++)
        values[i] = 1e5 + 2 * (double)i + 3 * sin(2 * M_PI * 40 * (double)i / 512);
    struct spectrum *spectrum = spectrum_new(512);
    const double *power = spectrum_power(spectrum, values, COUNT_OF(values));
    assert_near(spectrum_peak(power, 1, 255), 40, 0.05);
    assert_near(sqrt(power[40]), 3, 0.01);
    assert_true(isnan(spectrum_peak(spectrum_power(spectrum, (double[]){5, 5, 5}, 3), 1, 255)));
    free(spectrum);
}

TEST(dissociation_follows_severinghaus)
{
    assert_near(oxygen_saturation(26.86), 50, 0.01);
    assert_near(oxygen_saturation(60), 90.6, 0.05);
    for (int po2 = 0; po2 <= 150; po2 += 10)
        assert_near(oxygen_pressure_mmhg(oxygen_saturation(po2)), po2, 1e-6);
    assert_true(isnan(oxygen_pressure_mmhg(100)));
    assert_near(oxygen_content(50, 150), 1.34 * 15 / 2 + 0.003 * 26.86, 0.001);
    assert_near(oxygen_content(100, 150), 20.6, 0.05);
    assert_true(isnan(oxygen_content(NAN, 150)));
}

/* A negative interval stands for a poor beat. */
static struct variability variability_for(const double *intervals_ms, size_t count)
{
    struct beats beats = {0};
    struct beat beat = {.interval_s = NAN, .quality = QUALITY_GOOD};
    ARRAY_PUSH(&beats, beat);
    for (size_t i = 0; i < count; i++) {
        beat.interval_s = fabs(intervals_ms[i]) / 1000;
        beat.time_s += beat.interval_s;
        beat.quality = intervals_ms[i] < 0 ? QUALITY_MOTION : QUALITY_GOOD;
        ARRAY_PUSH(&beats, beat);
    }
    struct variability result = variability_between(&beats, 0, beat.time_s);
    free(beats.items);
    return result;
}

TEST(variability_matches_a_worked_example)
{
    struct variability result = variability_for((double[]){810, 820, 880, 830, 840, 770}, 6);
    assert_near(result.sdnn_ms, sqrt(6550.0 / 5), 1e-6);
    assert_near(result.rmssd_ms, sqrt(11200.0 / 5), 1e-6);
    assert_near(result.pnn50_percent, 40, 1e-6);
    assert_null(result.doubt);
}

TEST(baevskys_index_is_of_five_minutes_or_none)
{
    static const double CYCLE[] = {810, 820, 880, 830, 840, 770};
    double intervals[600];
    for (size_t i = 0; i < COUNT_OF(intervals); i++)
        intervals[i] = i < 400 ? CYCLE[i % 6] : 700;
    assert_true(isnan(variability_for(intervals, 36).stress_index));
    assert_near(variability_for(intervals, 600).stress_index, 100.0 * 4 / 6 / (2 * 0.825 * 0.11),
                1);
}

TEST(variability_abstains_with_the_reason)
{
    double intervals[100];
    for (size_t i = 0; i < COUNT_OF(intervals); i++)
        intervals[i] = i < 20 ? 800 : -800;
    struct variability result = variability_for(intervals, 100);
    assert_non_null(strstr(result.doubt, "under half"));
    assert_true(isnan(result.sdnn_ms));
    for (size_t i = 0; i < COUNT_OF(intervals); i++)
        intervals[i] = i % 3 ? 900 : 500;
    assert_non_null(strstr(variability_for(intervals, 100).doubt, "irregular"));
    assert_non_null(strstr(variability_for(intervals, 3).doubt, "too few"));
    assert_null(variability_of(&(struct variability_tally){0}, 30).doubt);
}

TEST(variability_leaves_out_poor_and_odd_beats)
{
    struct variability result =
        variability_for((double[]){800, 800, 1600, 800, -700, 900, 800, 800}, 8);
    assert_int_equal(result.intervals, 5);
    assert_near(result.sdnn_ms, 0, 1e-6);
    assert_true(isnan(variability_for((double[]){800, 810, 820}, 3).sdnn_ms));
}

static struct curve *load_text(const char *text, struct error *error)
{
    char path[] = "/tmp/curve-XXXXXX";
    int file = mkstemp(path);
    assert_int_equal(write(file, text, strlen(text)), strlen(text));
    close(file);
    struct curve *curve = curve_load(path, error);
    unlink(path);
    return curve;
}

TEST(a_curve_runs_through_its_points_both_ways)
{
    struct error error;
    struct curve *curve = load_text("R;SpO2, %\n1,0;85\n0,4;100\n3,4;0\n", &error);
    assert_non_null(curve);
    assert_near(curve_spo2(curve, 0.7), 92.5, 1e-9);
    assert_near(curve_spo2(curve, 2.2), 42.5, 1e-9);
    assert_near(curve_spo2(curve, 0.1), 100, 0);
    assert_near(curve_spo2(curve, 9), 0, 0);
    assert_near(curve_ratio(curve, 92.5), 0.7, 1e-9);
    curve_free(curve);
}

TEST(a_bad_curve_is_refused_with_its_line)
{
    static const char *const CASES[][2] = {
        {"r,spo2\n0.4,100\n", "at least two points"},
        {"r,spo2\n0.4,90\n1,95\n", ":3: SpO2 must fall"},
        {"r,spo2\n0.4,100\n0.4,90\n", ":3: R = 0.4 is given twice"},
        {"r,spo2\n0.4,101\n1,85\n", ":2: a point needs"},
        {"r,spo2\n0.4,100\n1,\n", ":3: a point needs"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        struct error error;
        assert_null(load_text(CASES[i][0], &error));
        assert_contains(error.text, CASES[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_filter_keeps_the_pulse_and_cancels_hum),
        cmocka_unit_test(a_spectrum_shows_a_sine_on_a_slope),
        cmocka_unit_test(dissociation_follows_severinghaus),
        cmocka_unit_test(variability_matches_a_worked_example),
        cmocka_unit_test(variability_leaves_out_poor_and_odd_beats),
        cmocka_unit_test(a_curve_runs_through_its_points_both_ways),
        cmocka_unit_test(a_bad_curve_is_refused_with_its_line),
        cmocka_unit_test(baevskys_index_is_of_five_minutes_or_none),
        cmocka_unit_test(variability_abstains_with_the_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
