#include "unit.h"

#include "base/random.h"
#include "document/axis.h"
#include "document/markup.h"

enum { DAY_S = 86400 };

static struct chart_series *new_line(double from, double to)
{
    struct chart *chart = chart_new("Title", "Time, s");
    chart->from = from;
    chart->to = to;
    return chart_new_series(chart_add_panel(chart, "SpO2, %"), CHART_LINE, 0, NULL);
}

static size_t count_points(const struct chart_series *series, double x, double y)
{
    size_t count = 0;
    FOR_EACH (point, &series->points)
        count += point->x == x && (point->y == y || (isnan(y) && isnan(point->y)));
    return count;
}

TEST(a_day_is_thinned_but_keeps_one_second_dips_and_gaps)
{
    struct chart_series *line = new_line(0, DAY_S);
    struct random random = {.state = 1};
    for (int second = 0; second < DAY_S; second++) {
        double usual = random_uniform(&random, 96, 98);
        chart_add_point(line, second, second == 50001 ? 71 : second == 70001 ? NAN : usual);
    }
    assert_in_range(line->points.count, 1000, 3100);
    assert_int_equal(count_points(line, 50001, 71), 1);
    assert_int_equal(count_points(line, 70001, NAN), 1);
    chart_free(line->chart);
}

TEST(ticks_are_round_and_cover_the_data_at_any_scale)
{
    struct random random = {.state = 2};
    for (int i = 0; i < 500; i++) {
        double scale = pow(10, random_uniform(&random, -4, 7));
        double low = random_uniform(&random, -50, 50) * scale;
        struct chart_series *line = new_line(NAN, NAN);
        chart_add_point(line, 0, low);
        chart_add_point(line, 1, low + scale);
        struct axis axis = axis_of_y(line->chart->panels.items[0], 100, 0);
        assert_true(axis.low < low && axis.high > low + scale);
        assert_in_range(axis.ticks.count, 2, 7);
        assert_near(number_round(ticks_value(axis.ticks, 1), ticks_decimals(axis.ticks.step)),
                    ticks_value(axis.ticks, 1), scale * 1e-9);
        chart_free(line->chart);
    }
}

TEST(each_series_has_its_own_round_steps)
{
    assert_near(ticks_step(TICKS_DECIMAL, 20), 20, 0);
    assert_near(ticks_step(TICKS_DECIMAL, 21), 50, 0);
    assert_near(ticks_step(TICKS_DECIMAL, 0.06), 0.1, 1e-12);
    assert_near(ticks_step(TICKS_QUARTERS, 21), 25, 0);
    assert_near(ticks_step(TICKS_CLOCK, 0.5), 10, 0);
    assert_near(ticks_step(TICKS_CLOCK, 601), 900, 0);
    assert_near(ticks_step(TICKS_CLOCK, 1e6), 43200, 0);
}

TEST(ticks_include_both_ends_despite_rounding)
{
    struct ticks ticks = ticks_within(-0.3, 0.3, 0.1);
    assert_int_equal(ticks.count, 7);
    assert_near(ticks_value(ticks, 3), 0, 0);
    assert_int_equal(ticks_within(NAN, NAN, NAN).count, 0);
}

TEST(a_flat_line_at_the_ceiling_has_no_ticks_above_it)
{
    struct chart_series *line = new_line(0, 1);
    struct chart_panel *panel = line->chart->panels.items[0];
    panel->least_span = 10;
    panel->ceiling = 100;
    chart_add_point(line, 0, 100);
    struct axis axis = axis_of_y(panel, 100, 0);
    assert_near(ticks_value(axis.ticks, 0), 90, 1e-9);
    assert_near(ticks_value(axis.ticks, axis.ticks.count - 1), 100, 1e-9);
    chart_free(line->chart);
}

TEST(every_format_is_drawn_even_from_nothing_or_from_absurd_values)
{
    static const char *const SIGNATURES[] = {
        [CHART_PNG] = "\x89PNG", [CHART_SVG] = "<?xml", [CHART_PDF] = "%PDF"};
    static const double VALUES[] = {NAN, 0, 1e-300, 1.7e308, INFINITY};
    for (size_t i = 0; i < COUNT_OF(VALUES); i++) {
        struct chart_series *line = new_line(NAN, NAN);
        chart_add_point(line, -VALUES[i], VALUES[i]);
        chart_add_point(line, VALUES[i], -VALUES[i]);
        for (enum chart_format format = CHART_PNG; format <= CHART_PDF; format++) {
            struct buffer bytes = {0};
            struct error error;
            assert_true(chart_render(line->chart, format, &bytes, &error));
            assert_memory_equal(bytes.data, SIGNATURES[format], strlen(SIGNATURES[format]));
            buffer_free(&bytes);
        }
        chart_free(line->chart);
    }
}

TEST(markup_is_escaped_and_what_xml_forbids_is_replaced)
{
    struct buffer out = {0};
    markup_add_text(&out, "<a b=\"c\">'&\x01\xff\xef\xbf\xbf ЧСС");
    assert_string_equal(buffer_text(&out), "&lt;a b=&quot;c&quot;&gt;&#39;&amp;??? ЧСС");
    buffer_free(&out);
}

TEST(only_russian_numbers_get_a_decimal_comma)
{
    char text[] = "3.5 отн. ед. .5";
    markup_localize_decimals(text, "ru");
    assert_string_equal(text, "3,5 отн. ед. .5");
    assert_string_equal(markup_number(3.5, 1, "zh").text, "3.5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_day_is_thinned_but_keeps_one_second_dips_and_gaps),
        cmocka_unit_test(ticks_are_round_and_cover_the_data_at_any_scale),
        cmocka_unit_test(each_series_has_its_own_round_steps),
        cmocka_unit_test(ticks_include_both_ends_despite_rounding),
        cmocka_unit_test(a_flat_line_at_the_ceiling_has_no_ticks_above_it),
        cmocka_unit_test(every_format_is_drawn_even_from_nothing_or_from_absurd_values),
        cmocka_unit_test(markup_is_escaped_and_what_xml_forbids_is_replaced),
        cmocka_unit_test(only_russian_numbers_get_a_decimal_comma),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
