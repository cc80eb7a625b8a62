#include "unit.h"

#include "base/core/memory.h"
#include "table/timestamp.h"

static const double MARCH_6_2025 = 20153, EVENING_S = 22 * 3600 + 20 * 60 + 56;

TEST(one_moment_in_many_spellings)
{
    static const char *const TEXTS[] = {"2025-03-06 22:20:56",  "2025-03-06T22:20:56Z",
                                        "06.03.2025 22:20:56",  "6.3.25 22:20:56",
                                        "22:20:56 Mar 06 2025", "Thu, 6 March 2025 10:20:56 pm",
                                        "2025/03/06, 22:20:56", "6 марта 2025 г. 22:20:56"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        struct timestamp stamp;
        assert_true(timestamp_parse(TEXTS[i], &stamp));
        assert_near(stamp.day[DATE_DAY_FIRST], MARCH_6_2025, 0);
        assert_near(stamp.day[DATE_MONTH_FIRST], MARCH_6_2025, 0);
        assert_near(stamp.clock_s, EVENING_S, 0);
    }
}

TEST(slashes_keep_both_readings_where_both_are_dates)
{
    struct timestamp stamp;
    assert_true(timestamp_parse("6/3/2025", &stamp));
    assert_near(stamp.day[DATE_DAY_FIRST], MARCH_6_2025, 0);
    assert_near(stamp.day[DATE_MONTH_FIRST], MARCH_6_2025 + 89, 0);
    assert_true(timestamp_parse("3/16/2025", &stamp));
    assert_true(isnan(stamp.day[DATE_DAY_FIRST]));
}

TEST(times_of_day)
{
    static const struct {
        const char *text;
        double clock_s;
    } CASES[] = {{"12:00:01 AM", 1},      {"12:00:01 PM", 43201},  {"0:01:02,5", 62.5},
                 {"00:01:02:250", 62.25}, {"00:01:02_250", 62.25}, {"01:02.5", 62.5},
                 {"25:00:00", 90000}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        struct timestamp stamp;
        assert_true(timestamp_parse(CASES[i].text, &stamp));
        assert_near(stamp.clock_s, CASES[i].clock_s, 1e-9);
    }
}

TEST(what_is_no_time)
{
    static const char *const TEXTS[] = {"",         "97",          "10:61:00", "31.02.2025",
                                        "-0:00:01", "13:00:00 PM", "noon",     "1:00:00+99"};
    struct timestamp stamp;
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++)
        assert_false(timestamp_parse(TEXTS[i], &stamp));
}

TEST(the_offset_is_read_and_written)
{
    struct timestamp stamp;
    char text[40];
    assert_true(timestamp_parse("2025-03-06T22:20:56-0330", &stamp));
    timestamp_format(text, sizeof text, stamp.day[0] * DAY_S + stamp.clock_s, stamp.offset_s);
    assert_string_equal(text, "2025-03-06T22:20:56-03:30");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_moment_in_many_spellings),
        cmocka_unit_test(slashes_keep_both_readings_where_both_are_dates),
        cmocka_unit_test(times_of_day),
        cmocka_unit_test(what_is_no_time),
        cmocka_unit_test(the_offset_is_read_and_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
