#include "unit.h"

#include "live/alarms.h"
#include "live/exercise_runner.h"
#include "signal/tracker.h"

static struct trend_row reading(double time_s, double spo2, double hr)
{
    struct trend_row row = trend_row_empty(time_s, isnan(spo2) ? STATUS_NO_PATIENT : STATUS_OK);
    row.spo2 = spo2;
    row.hr = hr;
    return row;
}

static enum alarm alarm_at(struct alarms *alarms, double time_s, double spo2, double hr)
{
    struct trend_row row = reading(time_s, spo2, hr);
    alarms_update(alarms, &row, false);
    return alarms_most_urgent(alarms);
}

TEST(alarms_begin_past_their_limits)
{
    struct alarms alarms = {.limits = ALARM_DEFAULT_LIMITS};
    assert_int_equal(alarm_at(&alarms, 0, NAN, NAN), ALARM_COUNT);
    assert_int_equal(alarm_at(&alarms, 1, 94, 50), ALARM_COUNT);
    assert_int_equal(alarm_at(&alarms, 2, 93.6, 140), ALARM_COUNT);
    assert_int_equal(alarm_at(&alarms, 3, 93, 141), ALARM_SPO2_LOW);
    assert_int_equal(alarm_at(&alarms, 4, 98, 141), ALARM_HR_HIGH);
    assert_int_equal(alarm_at(&alarms, 5, 98, 49), ALARM_HR_LOW);
    assert_int_equal(alarm_at(&alarms, 6, NAN, NAN), ALARM_SIGNAL);
}

TEST(a_silence_outlasts_a_flicker_but_not_a_new_alarm)
{
    struct alarms alarms = {.limits = ALARM_DEFAULT_LIMITS};
    alarm_at(&alarms, 1, 93, 70);
    alarms_toggle_silence(&alarms, 1);
    alarm_at(&alarms, 2, 94, 70);
    alarm_at(&alarms, 3, 93, 70);
    assert_near(alarms.silent_until_s, 1 + ALARM_SILENCE_S, 0);
    alarm_at(&alarms, 4, 93, 150);
    assert_near(alarms.silent_until_s, 0, 0);
}

TEST(a_reading_goes_stale_within_two_seconds)
{
    struct tracker *tracker = tracker_new((struct tracker_setup){.reading_interval_s = 1}, 0);
    struct sample sample = sample_empty(10, STATUS_OK);
    sample.spo2 = 97;
    tracker_push(tracker, &sample);
    assert_near(tracker_present(tracker, 11.5).spo2, 97, 0);
    assert_int_equal(tracker_present(tracker, 12).status, STATUS_NO_DATA);
    assert_true(isnan(tracker_present(tracker, 12).spo2));
    tracker_free(tracker);
}

static void note_event(void *context, const struct event *event)
{
    buffer_printf(context, "%g %s %s; ", event->time_s, event_kind_name(event->kind), event->text);
}

struct lesson {
    struct exercise_runner runner;
    struct buffer log;
    struct trend trend;
    double now_s;
};

static void begin_lesson(struct lesson *lesson, const char *name)
{
    struct error error;
    *lesson = (struct lesson){.runner = {.on_event = note_event, .context = &lesson->log}};
    assert_true(runner_choose(&lesson->runner, name, 0, &error));
}

static void pass(struct lesson *lesson, int seconds, double spo2, double hr_swing)
{
    for (int i = 0; i < seconds; i++) {
        struct trend_row row = reading(++lesson->now_s, spo2, 70 + i % 2 * hr_swing);
        ARRAY_PUSH(&lesson->trend, row);
        runner_step(&lesson->runner, &lesson->trend, lesson->now_s);
    }
}

static void end_lesson(struct lesson *lesson, const char *expected)
{
    runner_clear(&lesson->runner, lesson->now_s);
    assert_string_equal(buffer_text(&lesson->log), expected);
    buffer_free(&lesson->log);
    free(lesson->trend.items);
}

TEST(a_test_waits_for_the_caution_and_a_steady_signal)
{
    struct lesson lesson;
    begin_lesson(&lesson, "squats");
    pass(&lesson, 10, 98, 0);
    assert_int_equal(lesson.runner.state, RUNNER_CAUTION);
    pass(&lesson, 10, NAN, 0);
    runner_proceed(&lesson.runner, lesson.now_s);
    pass(&lesson, 20, 98, 30);
    assert_int_equal(lesson.runner.state, RUNNER_SETTLING);
    pass(&lesson, 200, 98, 0);
    end_lesson(&lesson, "47 test squats; 47 phase rest; 77 phase prepare; 83 phase load; "
                        "103 phase recovery; 223 end done; ");
}

TEST(a_key_ends_a_hold_and_no_other_phase)
{
    struct lesson lesson;
    begin_lesson(&lesson, "lab");
    runner_proceed(&lesson.runner, 0);
    pass(&lesson, 10, 98, 0);
    runner_proceed(&lesson.runner, lesson.now_s);
    pass(&lesson, 50, 98, 0);
    runner_proceed(&lesson.runner, lesson.now_s);
    runner_redo(&lesson.runner, 61);
    runner_proceed(&lesson.runner, 62);
    runner_stop(&lesson.runner, 63);
    runner_proceed(&lesson.runner, 64);
    assert_string_equal(runner_exercise(&lesson.runner)->reference, "squats");
    end_lesson(&lesson, "5 test breath-hold; 5 phase rest; 35 phase prepare; 39 phase prepare; "
                        "43 phase hold; 60 phase recovery; 61 end redone; 62 test breath-hold; "
                        "62 phase rest; 63 end stopped; ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(alarms_begin_past_their_limits),
        cmocka_unit_test(a_silence_outlasts_a_flicker_but_not_a_new_alarm),
        cmocka_unit_test(a_reading_goes_stale_within_two_seconds),
        cmocka_unit_test(a_test_waits_for_the_caution_and_a_steady_signal),
        cmocka_unit_test(a_key_ends_a_hold_and_no_other_phase),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
