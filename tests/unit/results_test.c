#include "unit.h"

#include "exercise/results.h"
#include "report/common/trend_chart.h"

enum { REST_S = 30, EFFORT_END_S = 60, END_S = 180 };

struct scene {
    struct trend trend;
    struct events events;
    struct test_outcomes outcomes;
};

/* A subject who stays at 98 % and 70 a minute through a whole test. */
static struct scene level_test(const char *exercise, const char *effort, const char *ending)
{
    struct scene scene = {0};
    for (int second = 0; second <= END_S; second++) {
        struct trend_row row = trend_row_empty(second, STATUS_OK);
        row.spo2 = 98;
        row.hr = 70;
        row.amplitude = 200;
        ARRAY_PUSH(&scene.trend, row);
    }
    events_add(&scene.events, 0, EVENT_TEST, exercise);
    events_add(&scene.events, 0, EVENT_PHASE, "rest");
    events_add(&scene.events, REST_S, EVENT_PHASE, effort);
    events_add(&scene.events, EFFORT_END_S, EVENT_PHASE, "recovery");
    events_add(&scene.events, END_S, EVENT_END, ending);
    return scene;
}

#define SET(scene, from_s, to_s, member, value)          \
    for (int second = from_s; second < (to_s); second++) \
    (scene).trend.items[second].member = value

static const struct result *result_of(struct scene *scene, const char *quantity)
{
    test_outcomes_free(&scene->outcomes);
    struct pulse_course course = {0};
    FOR_EACH (row, &scene->trend)
        pulse_course_judge(&course, row);
    scene->outcomes = results_of_tests(&scene->trend, &scene->events, &(struct beats){0});
    assert_int_equal(scene->outcomes.count, 1);
    const struct result *result = results_find(&scene->outcomes.items[0].results, quantity);
    assert_non_null(result);
    return result;
}

#define assert_value(scene, quantity, expected) \
    assert_near(result_of(&(scene), quantity)->value, expected, 1e-9)
#define assert_word(scene, quantity, expected) \
    assert_string_equal(result_of(&(scene), quantity)->word, expected)

static void free_scene(struct scene *scene)
{
    free(scene->trend.items);
    events_free(&scene->events);
    test_outcomes_free(&scene->outcomes);
}

TEST(the_amplitude_is_judged_after_a_load_and_not_during_it)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 31, 37, amplitude, 290);
    SET(scene, 65, 80, amplitude, 160);
    assert_value(scene, "amplitude_change", -20);
    free_scene(&scene);
}

TEST(a_hidden_peak_is_a_lower_bound_everywhere_even_below_rest)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, REST_S, END_S + 1, hr, 65);
    SET(scene, REST_S, EFFORT_END_S, status, STATUS_POOR);
    assert_string_equal(result_of(&scene, "hr_extreme")->shown, "≥ 65 /min");
    assert_string_equal(test_response_bound(scene.outcomes.items, CHANNEL_HR), "≥ ");
    free_scene(&scene);
}

TEST(a_hold_gives_its_drop_delay_and_recovery)
{
    struct scene scene = level_test("breath-hold", "hold", "done");
    SET(scene, 65, 100, spo2, 95);
    SET(scene, 80, 85, spo2, 91);
    SET(scene, 40, 55, hr, 56);
    SET(scene, 70, 90, hr, 90);
    SET(scene, 40, 55, amplitude, 120);
    assert_value(scene, "spo2_rest", 98);
    assert_value(scene, "hold_time", 30);
    assert_value(scene, "spo2_min", 91);
    assert_value(scene, "spo2_drop", 7);
    assert_value(scene, "spo2_delay", 22);
    assert_value(scene, "hr_extreme", 56);
    assert_value(scene, "hr_change", -20);
    assert_value(scene, "hr_rebound", 90);
    assert_value(scene, "amplitude_change", -40);
    assert_value(scene, "spo2_recovery_time", 40);
    assert_value(scene, "hr_recovery_time", 30);
    assert_value(scene, "recovery_time", 40);
    free_scene(&scene);
}

TEST(a_flicker_is_no_drop)
{
    struct scene scene = level_test("breath-hold", "hold", "done");
    SET(scene, 70, 90, spo2, 97);
    assert_word(scene, "spo2_drop", "no drop");
    assert_word(scene, "spo2_delay", "no drop");
    free_scene(&scene);
}

TEST(poor_stretches_set_no_extreme)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 35, 50, spo2, 70);
    SET(scene, 35, 50, hr, 190);
    SET(scene, 35, 42, quality, QUALITY_MOTION);
    SET(scene, 44, 50, status, STATUS_POOR);
    SET(scene, 55, 70, hr, 105);
    assert_value(scene, "spo2_min", 98);
    assert_value(scene, "hr_extreme", 105);
    assert_value(scene, "hr_change", 50);
    free_scene(&scene);
}

TEST(a_peak_beside_a_poor_stretch_is_a_lower_bound)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 35, 64, status, STATUS_POOR);
    SET(scene, 35, 70, hr, 110);
    assert_string_equal(result_of(&scene, "hr_extreme")->shown, "≥ 110 /min");
    assert_value(scene, "hr_hidden", 29);
    SET(scene, 66, 68, hr, 112);
    assert_string_equal(result_of(&scene, "hr_extreme")->shown, "112 /min");
    assert_null(results_find(&scene.outcomes.items[0].results, "hr_hidden"));
    free_scene(&scene);
}

TEST(a_devices_pulse_counts_through_motion_but_the_benchs_own_does_not)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 33, 66, quality, QUALITY_MOTION);
    SET(scene, REST_S, EFFORT_END_S, hr, 70 + 2 * (second - REST_S));
    SET(scene, EFFORT_END_S, 120, hr, 130 - (second - EFFORT_END_S));
    assert_string_equal(result_of(&scene, "hr_extreme")->shown, "130 /min");
    SET(scene, 0, END_S, computed, true);
    assert_string_equal(result_of(&scene, "hr_extreme")->shown, "≥ 124 /min");
    free_scene(&scene);
}

TEST(a_pulse_that_jumps_is_not_trusted)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 90, 100, hr, 140); /* doubled, and no wave to tell */
    assert_value(scene, "hr_extreme", 70);
    SET(scene, 33, 66, quality, QUALITY_MOTION);
    SET(scene, 35, 64, hr, 115); /* locked on to the movement */
    assert_value(scene, "hr_extreme", 70);
    SET(scene, 90, END_S, quality, QUALITY_GOOD);
    SET(scene, 90, 100, bench_hr, 139);
    assert_value(scene, "hr_extreme", 140);
    free_scene(&scene);
}

TEST(a_pulse_that_settles_under_its_rest_has_recovered)
{
    struct scene scene = level_test("breath-hold", "hold", "done");
    SET(scene, 50, 85, hr, 90);
    SET(scene, 85, END_S - 5, hr, 55);
    SET(scene, END_S - 5, END_S, hr, 95); /* getting ready for something else */
    assert_value(scene, "hr_recovery_time", 25);
    assert_word(scene, "spo2_recovery_time", "no drop");
    SET(scene, 70, END_S + 1, spo2, 93);
    assert_word(scene, "spo2_recovery_time", "did not recover");
    assert_word(scene, "recovery_time", "did not recover");
    assert_value(scene, "hr_recovery_time", 25);
    free_scene(&scene);
}

TEST(a_minimum_beside_a_lost_signal_is_an_upper_bound)
{
    struct scene scene = level_test("breath-hold", "hold", "done");
    SET(scene, 65, 75, spo2, 93);
    SET(scene, 75, 83, spo2, NAN);
    assert_string_equal(result_of(&scene, "spo2_min")->shown, "≤ 93 %");
    assert_string_equal(result_of(&scene, "spo2_drop")->shown, "≥ 5 %");
    assert_value(scene, "spo2_hidden", 8);
    free_scene(&scene);
}

TEST(words_compare_as_the_numbers_that_they_mean)
{
    struct scene scene = level_test("martinet", "load", "done");
    SET(scene, 40, END_S + 1, hr, 100);
    assert_near(result_number(result_of(&scene, "spo2_drop")), 0, 0);
    assert_true(result_number(result_of(&scene, "recovery_time")) > 180);
    assert_word(scene, "grade", "outside the norm");
    SET(scene, 60, 70, hr, NAN); /* the first condition is open, but the second settles it */
    assert_word(scene, "grade", "outside the norm");
    free_scene(&scene);
}

TEST(a_pulse_that_stays_up_did_not_recover)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 40, END_S + 1, hr, 100);
    assert_word(scene, "recovery_time", "did not recover");
    free_scene(&scene);
}

TEST(a_lost_signal_is_not_taken_for_no_drop)
{
    struct scene scene = level_test("breath-hold", "hold", "done");
    SET(scene, 65, 95, spo2, NAN);
    SET(scene, 65, 95, hr, NAN);
    assert_word(scene, "spo2_drop", "signal lost");
    assert_word(scene, "recovery_time", "signal lost");
    free_scene(&scene);
}

TEST(a_stopped_test_denies_nothing_and_gets_no_grade)
{
    struct scene scene = level_test("stange", "hold", "stopped");
    assert_word(scene, "spo2_drop", "stopped");
    assert_null(results_find(&scene.outcomes.items[0].results, "grade"));
    free_scene(&scene);
}

TEST(the_ruffier_index_follows_its_formula)
{
    struct scene scene = level_test("ruffier", "load", "done");
    SET(scene, 60, 75, hr, 120);
    SET(scene, 120, 135, hr, 60);
    assert_value(scene, "index", (70 + 120 + 60 - 200) / 10.0);
    assert_word(scene, "grade", "good");
    SET(scene, 120, 135, hr, 61);
    assert_word(scene, "grade", "average");
    SET(scene, 120, 135, hr, NAN);
    assert_word(scene, "grade", "signal lost");
    free_scene(&scene);
}

TEST(a_test_whose_file_is_gone_keeps_its_figures)
{
    struct scene scene = level_test("/nowhere/mine.ini", "hold", "done");
    assert_value(scene, "hold_time", 30);
    assert_string_equal(scene.outcomes.items[0].name, "mine");
    free_scene(&scene);
}

TEST(only_a_lasting_dip_is_a_desaturation)
{
    struct scene scene = level_test("squats", "load", "done");
    SET(scene, 40, 47, spo2, 89);
    SET(scene, 100, 108, spo2, 95);
    SET(scene, 140, 170, spo2, 96);
    struct results results = results_between(&scene.trend, &(struct beats){0}, 0, END_S);
    assert_near(results_find(&results, "desaturations")->value, 1, 0);
    assert_near(results_find(&results, "time_below_90")->value, 7, 0);
    free(results.items);
    free_scene(&scene);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_amplitude_is_judged_after_a_load_and_not_during_it),
        cmocka_unit_test(a_hidden_peak_is_a_lower_bound_everywhere_even_below_rest),
        cmocka_unit_test(a_hold_gives_its_drop_delay_and_recovery),
        cmocka_unit_test(a_flicker_is_no_drop),
        cmocka_unit_test(poor_stretches_set_no_extreme),
        cmocka_unit_test(a_peak_beside_a_poor_stretch_is_a_lower_bound),
        cmocka_unit_test(a_devices_pulse_counts_through_motion_but_the_benchs_own_does_not),
        cmocka_unit_test(a_pulse_that_jumps_is_not_trusted),
        cmocka_unit_test(a_pulse_that_settles_under_its_rest_has_recovered),
        cmocka_unit_test(a_minimum_beside_a_lost_signal_is_an_upper_bound),
        cmocka_unit_test(words_compare_as_the_numbers_that_they_mean),
        cmocka_unit_test(a_pulse_that_stays_up_did_not_recover),
        cmocka_unit_test(a_lost_signal_is_not_taken_for_no_drop),
        cmocka_unit_test(a_stopped_test_denies_nothing_and_gets_no_grade),
        cmocka_unit_test(the_ruffier_index_follows_its_formula),
        cmocka_unit_test(a_test_whose_file_is_gone_keeps_its_figures),
        cmocka_unit_test(only_a_lasting_dip_is_a_desaturation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
