#include "unit.h"

#include "base/core/number.h"
#include "base/core/text.h"
#include "base/ini_file.h"
#include "base/stats.h"
#include "table/row.h"

TEST(numbers_are_written_plainly)
{
    assert_string_equal(number_fixed(-0.004, 2).text, "0.00");
    assert_string_equal(number_fixed(-1.25, 3).text, "-1.250");
    assert_string_equal(number_short(100, 2).text, "100");
    assert_string_equal(number_short(3.6, 2).text, "3.6");
    assert_string_equal(number_short(NAN, 2).text, "");
    assert_string_equal(number_clock(3734).text, "1:02:14");
}

TEST(only_whole_finite_numbers_are_read)
{
    double value = 0;
    assert_true(number_parse("97,5", &value));
    assert_near(value, 97.5, 0);
    const char *const bad[] = {"", "nan", "1e999", "0x10", "1,2,3", "12a", "1 2"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(number_parse(bad[i], &value));
}

TEST(text_is_cut_between_characters)
{
    char text[6];
    text_copy(text, sizeof text, "проба");
    assert_string_equal(text, "пр");
}

TEST(control_codes_never_survive)
{
    char text[] = "a\033[2J\xC2\x9B\xFFя\n";
    text_make_printable(text, "\n");
    assert_string_equal(text, "a?[2J??я\n");
}

TEST(typed_text_is_never_a_formula)
{
    struct rows rows = {0};
    row_text(&rows, "=1+1");
    row_text(&rows, "a \"b\", c");
    row_number(&rows, -2.5, 2);
    row_end(&rows);
    assert_string_equal(rows.text.data, "'=1+1,\"a \"\"b\"\", c\",-2.5\n");
    assert_string_equal(row_unguarded("'=1+1"), "=1+1");
    assert_string_equal(row_unguarded("'tis"), "'tis");
    rows_free(&rows);
}

TEST(statistics_leave_out_missing_values)
{
    const double x[] = {1, 2, 3, 4, 5}, y[] = {3, NAN, 7, 9, 11};
    assert_near(stats_median(y, 5), 8, 0);
    assert_near(stats_summary(y, 5).sd, 3.41565, 1e-5);
    assert_near(stats_fit_line(x, y, 5).slope, 2, 1e-12);
    assert_near(stats_fit_line(x, y, 5).intercept, 1, 1e-12);
}

TEST(ini_files_open_as_notepad_saves_them)
{
    const char saved[] =
        "[Test]\r\n  Title = a\r\ntitle[ru] = \xEF\xF0\xEE\xE1\xE0\r\nsecnods = 3\r\n";
    struct error error;
    struct ini_file *file = ini_file_parse("x.ini", saved, strlen(saved), &error);
    assert_non_null(file);
    assert_string_equal(ini_translated(ini_find_section(file, "test"), "title", "ru"), "проба");
    assert_false(ini_check_all_used(file, &error));
    assert_contains(error.text, "x.ini:4: unknown or repeated key 'secnods'");
    ini_file_free(file);
}

TEST(a_long_ini_line_stays_whole)
{
    char *text = text_format("key = %01000d", 7);
    struct error error;
    struct ini_file *file = ini_file_parse("x.ini", text, strlen(text), &error);
    assert_non_null(file);
    assert_int_equal(strlen(ini_text(ini_find_section(file, ""), "key")), 1000);
    ini_file_free(file);
    free(text);
}

static struct ini_file *parse_ini(const char *text, struct error *error)
{
    return ini_file_parse("x.ini", text, strlen(text), error);
}

TEST(ini_values_go_on_in_indented_lines_and_end_at_comments)
{
    struct error error;
    struct ini_file *file =
        parse_ini("; note\n[ a ] ; note\n# x = 1\nlong = one ; note\n  two; #2\n"
                  "\tthree\n    indented: b=c\nempty = ; note\nlate =\n here\n",
                  &error);
    assert_non_null(file);
    const struct ini_section *section = ini_find_section(file, "a");
    assert_string_equal(ini_text(section, "long"), "one two; #2 three");
    assert_string_equal(ini_text(section, "indented"), "b=c");
    assert_string_equal(ini_text(section, "empty"), "");
    assert_string_equal(ini_text(section, "late"), "here");
    assert_true(ini_check_all_used(file, &error));
    ini_file_free(file);
}

TEST(an_ini_line_that_continues_nothing_is_refused)
{
    static const char *const TEXTS[] = {"[a]\n  b = 1\n  seconds 30", "b = 1\n\n  seconds 30",
                                        "b = 1\n[a]\n  seconds 30", "[a]\nb = 1\n  [c"};
    for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
        struct error error;
        assert_null(parse_ini(TEXTS[i], &error));
        assert_contains(error.text, "x.ini:3: expected [section] or key = value");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_written_plainly),
        cmocka_unit_test(only_whole_finite_numbers_are_read),
        cmocka_unit_test(text_is_cut_between_characters),
        cmocka_unit_test(control_codes_never_survive),
        cmocka_unit_test(typed_text_is_never_a_formula),
        cmocka_unit_test(statistics_leave_out_missing_values),
        cmocka_unit_test(ini_files_open_as_notepad_saves_them),
        cmocka_unit_test(a_long_ini_line_stays_whole),
        cmocka_unit_test(ini_values_go_on_in_indented_lines_and_end_at_comments),
        cmocka_unit_test(an_ini_line_that_continues_nothing_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
