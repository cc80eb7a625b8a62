#include "metrology/procedure/uncertainty.h"
#include "metrology/run/steadiness.h"
#include "metrology/sweep/monotonic_fit.h"
#include "model/limit.h"
#include "unit.h"

static struct limit parsed(const char *text)
{
    struct limit limit;
    assert_true(limit_parse("x", text, &limit));
    return limit;
}

TEST(limits_are_read_in_three_forms)
{
    struct limit absolute = parsed("80..99 within 2"),
                 relative = parsed("0,5..20 within 7 percent");
    struct limit either = parsed("30..250 within 2 or 3 percent");
    assert_near(limit_at(&absolute, 90), 2, 0);
    assert_near(limit_at(&relative, -10), 0.7, 1e-12);
    assert_near(limit_at(&either, 40), 2, 0);
    assert_near(limit_at(&either, 200), 6, 0);
}

TEST(a_limit_is_written_as_it_is_read)
{
    static const char *const TEXTS[] = {"80..99 within 2", "above 0.1..0.5 within 15 percent",
                                        "-3..250 within 2.5 or 3 percent"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        struct limit limit = parsed(TEXTS[i]);
        struct buffer text = {0};
        limit_add_text(&limit, &text);
        assert_string_equal(buffer_text(&text), TEXTS[i]);
        buffer_free(&text);
    }
}

TEST(malformed_limits_are_refused)
{
    static const char *const TEXTS[] = {"",
                                        "80..99",
                                        "99..80 within 2",
                                        "80 within 2",
                                        "80..99 within -2",
                                        "80..99 within 2 or 3",
                                        "80..99 within 2 percent more"};
    struct limit limit;
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        assert_false(limit_parse("x", TEXTS[i], &limit));
}

TEST(a_value_finds_its_range)
{
    struct limit ranges[] = {parsed("50..79 within 3"), parsed("80..90 within 2"),
                             parsed("90..99 within 1"), parsed("above 99..120 within 0.5")};
    struct limits limits = {ranges, COUNT_OF(ranges), 0};
    assert_ptr_equal(limits_find(&limits, "x", 79), &ranges[0]);
    assert_ptr_equal(limits_find(&limits, "x", 79.5), &ranges[1]);
    assert_ptr_equal(limits_find(&limits, "x", 90), &ranges[2]);
    assert_ptr_equal(limits_find(&limits, "x", 99), &ranges[2]);
    assert_ptr_equal(limits_find(&limits, "x", 99.01), &ranges[3]);
    assert_null(limits_find(&limits, "x", 49.5));
    assert_null(limits_find(&limits, "y", 85));
}

TEST(a_gap_between_ranges_of_fractions_is_a_gap)
{
    struct limit ranges[] = {parsed("0..0.1 within 0.02"), parsed("0.5..20 within 7 percent")};
    assert_null(limits_find(&(struct limits){ranges, COUNT_OF(ranges), 0}, "x", 0.3));
}

TEST(every_value_exactly_on_a_limit_holds_and_the_next_does_not)
{
    for (int hundredths = 1; hundredths <= 200000; hundredths += 7) {
        double setpoint = hundredths / 100.0, allowed = setpoint * 7 / 100;
        assert_true(limit_holds(hundredths * 107 / 1e4 - setpoint, allowed, setpoint));
        assert_true(limit_holds(hundredths * 93 / 1e4 - setpoint, allowed, setpoint));
        assert_false(limit_holds((hundredths * 107 + 1) / 1e4 - setpoint, allowed, setpoint));
    }
    assert_false(limit_holds(NAN, 1, 1));
}

TEST(an_uncertainty_is_rounded_up_once)
{
    static const double CASES[][3] = {
        {1.824, 1.9, 1}, {1.366, 1.4, 1}, {0.1 + 0.2, 0.3, 2}, {0.01201, 0.013, 3}, {12.2, 13, 0}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        int decimals;
        assert_near(uncertainty_stated(CASES[i][0], &decimals), CASES[i][1], 1e-12);
        assert_int_equal(decimals, (int)CASES[i][2]);
    }
}

/* The display shows 90 and a digit of `seconds` each second. NaN if the watch takes nothing. */
static double watch_display(const char *seconds, enum steadiness_state expected)
{
    struct steadiness watch = steadiness_start(0, 90 + seconds[0] - '0');
    enum steadiness_state outcome = STEADINESS_WAITING;
    double taken = NAN;
    for (int i = 1; seconds[i] && outcome == STEADINESS_WAITING; i++)
        outcome = steadiness_push(&watch, i, 90 + seconds[i] - '0', &taken);
    assert_int_equal(outcome, expected);
    return taken;
}

TEST(a_steady_value_is_taken_and_a_settling_one_is_waited_for)
{
    assert_near(watch_display("555555", STEADINESS_TAKEN), 95, 0);
    watch_display("55555", STEADINESS_WAITING);
    assert_near(watch_display("112233444444", STEADINESS_TAKEN), 94, 0);
    assert_near(watch_display("1356555555", STEADINESS_TAKEN), 95, 0);
}

TEST(a_flicker_of_one_is_halved_and_of_two_refused)
{
    assert_near(watch_display("4545454545", STEADINESS_TAKEN), 94.5, 0);
    assert_near(watch_display("444555444555444555", STEADINESS_TAKEN), 94.5, 0);
    watch_display("4646464646", STEADINESS_REFUSED);
    watch_display("45654565456545", STEADINESS_REFUSED);
}

TEST(a_value_that_drifts_for_ever_is_refused)
{
    struct steadiness watch = steadiness_start(0, 0);
    double taken;
    for (int second = 1; second < STEADY_TIMEOUT_S; second++)
        assert_int_equal(steadiness_push(&watch, second, second, &taken), STEADINESS_WAITING);
    assert_int_equal(steadiness_push(&watch, STEADY_TIMEOUT_S, 60, &taken), STEADINESS_REFUSED);
}

TEST(of_two_points_that_conflict_the_one_off_the_line_is_out_of_order)
{
    for (int misread = 1; misread <= 2; misread++) {
        struct monotonic_point points[] = {
            {0.4, 100, 1, false}, {0.6, 95, 1, false}, {0.8, 90, 1, false}, {1.0, 85, 1, false}};
        points[misread].spo2 = misread == 1 ? 88 : 97;
        monotonic_fit(&(struct monotonic_points){points, COUNT_OF(points), 0}, false);
        for (int i = 0; i < (int)COUNT_OF(points); i++)
            assert_int_equal(points[i].in_order, i != misread);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limits_are_read_in_three_forms),
        cmocka_unit_test(a_limit_is_written_as_it_is_read),
        cmocka_unit_test(malformed_limits_are_refused),
        cmocka_unit_test(a_value_finds_its_range),
        cmocka_unit_test(a_gap_between_ranges_of_fractions_is_a_gap),
        cmocka_unit_test(every_value_exactly_on_a_limit_holds_and_the_next_does_not),
        cmocka_unit_test(an_uncertainty_is_rounded_up_once),
        cmocka_unit_test(a_steady_value_is_taken_and_a_settling_one_is_waited_for),
        cmocka_unit_test(a_flicker_of_one_is_halved_and_of_two_refused),
        cmocka_unit_test(a_value_that_drifts_for_ever_is_refused),
        cmocka_unit_test(of_two_points_that_conflict_the_one_off_the_line_is_out_of_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
