#include "unit.h"

#include "base/decimal_mark.h"
#include "base/random.h"
#include "document/axis.h"
#include "document/canvas.h"
#include "document/labels.h"
#include "document/markup.h"
#include "document/writers.h"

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
        [FIGURE_PNG] = "\x89PNG", [FIGURE_SVG] = "<?xml", [FIGURE_PDF] = "%PDF"};
    static const double VALUES[] = {NAN, 0, 1e-300, 1.7e308, INFINITY};
    for (size_t i = 0; i < COUNT_OF(VALUES); i++) {
        struct chart_series *line = new_line(NAN, NAN);
        chart_add_point(line, -VALUES[i], VALUES[i]);
        chart_add_point(line, VALUES[i], -VALUES[i]);
        for (enum figure_format format = FIGURE_PNG; format <= FIGURE_PDF; format++) {
            struct buffer bytes = {0};
            struct error error;
            assert_true(
                figure_render(&(struct figure){.chart = line->chart}, format, &bytes, &error));
            assert_memory_equal(bytes.data, SIGNATURES[format], strlen(SIGNATURES[format]));
            buffer_free(&bytes);
        }
        chart_free(line->chart);
    }
}

TEST(a_label_is_crossed_by_a_line_between_two_points_outside_it)
{
    struct chart_series *line = new_line(NAN, NAN);
    chart_add_point(line, 0, 0);
    chart_add_point(line, 100, 100);
    struct chart_panel *panel = line->chart->panels.items[0];
    chart_add_level(panel, 90, NULL);
    struct plot_frame frame = {{.high = 100, .end = 100}, {.high = 100, .end = 100}};
    assert_int_equal(labels_count_crossings(&frame, panel, (struct label_box){55, 50, 20, 8}), 1);
    assert_int_equal(labels_count_crossings(&frame, panel, (struct label_box){70, 50, 20, 8}), 0);
    assert_int_equal(labels_count_crossings(&frame, panel, (struct label_box){20, 88, 20, 8}), 1);
    chart_free(line->chart);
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
    char text[] = "3.5 отн. ед. .5 «v1.2» 1.2";
    decimal_mark_apply(text, "ru");
    assert_string_equal(text, "3,5 отн. ед. .5 «v1.2» 1,2");
    assert_string_equal(markup_number(3.5, 1, "zh").text, "3.5");
}

TEST(numbers_and_captions_are_data)
{
    struct document *document = document_new("ru", "Title");
    struct block *body = &document->body;
    doc_heading(body, 2, DOC_NUMBERED, "Aim");
    doc_heading(body, 3, DOC_NUMBERED, "First");
    assert_int_equal(doc_heading(body, 3, 0, "Aside")->number, 0);
    assert_int_equal(doc_heading(body, 2, DOC_NUMBERED, "Method")->subnumber, 0);
    struct block *heading = doc_heading(doc_block(body, BLOCK_SECTION, 0), 3, DOC_NUMBERED, "Own");
    assert_int_equal(heading->number, 2);
    assert_int_equal(heading->subnumber, 1);
    assert_string_equal(heading->children.items[0]->text, "Own");

    doc_table(body, 0, "One");
    assert_int_equal(doc_table(body, 0, NULL)->number, 0);
    assert_int_equal(doc_figure(body, (struct figure){0}, "One")->number, 1);
    struct block *table = doc_table(body, 0, "Two");
    assert_int_equal(table->number, 2);
    assert_string_equal(table->text, "Two");
    assert_string_equal(doc_number(table, 1.5, 1).text, "1,5");
    assert_string_equal(doc_number(table, NAN, 1).text, "–");
    document_free(document);
}

/* It frees the document. */
static struct buffer page_of(struct document *document)
{
    struct buffer page = {0};
    struct error error;
    assert_true(html_render(document, &page, &error));
    document_free(document);
    return page;
}

TEST(every_kind_of_block_is_written)
{
    struct document *document = document_new("en", "Title");
    struct block *body = doc_block(&document->body, BLOCK_SECTION, DOC_NEW_PAGE);
    doc_run(doc_block(body, BLOCK_PAGE_HEAD, 0), 0, "Page %d", 2);
    doc_heading(body, 2, DOC_NUMBERED, "Aim");
    doc_heading(body, 3, DOC_NUMBERED | DOC_CENTRED, "Part");
    doc_run(doc_paragraph(body, DOC_NOTE | DOC_WITH_NEXT, "plain "), DOC_BOLD, "bold");
    doc_run(doc_block(doc_block(body, BLOCK_LIST, DOC_NUMBERED), BLOCK_ITEM, 0), 0, "Why?");
    struct block *table = doc_table(body, DOC_CENTRED, "Points");
    doc_cell(doc_row(doc_block(table, BLOCK_TABLE_HEAD, 0), 0, NULL), DOC_HEADER, "A")->columns = 2;
    doc_cell(doc_row(table, DOC_LEFT, "b", NULL), DOC_RIGHT, "1")->rows = 3;
    doc_field(doc_block(body, BLOCK_FIELDS, 0), "Subject", "S01");
    doc_field(doc_block(body, BLOCK_SIGNATURES, 0), "Verifier", "");
    doc_writing_room(body, 2);
    struct buffer page = page_of(document);
    assert_string_equal(
        strstr(page.data, "<body>"),
        "<body><section class='page'><div class='headed'>"
        "<header><div class='running'><span>Page 2</span>\n</div>\n</header>"
        "<h2>1. Aim</h2>\n<h3 class='centre'>1.1. Part</h3>\n"
        "<p class='note lead'>plain <span class='total'>bold</span>\n</p>\n"
        "<ol><li>Why?</li>\n</ol>\n"
        "<table class='points'><caption>Table 1. Points</caption>\n"
        "<thead><tr><th colspan=2>A</th>\n</tr>\n</thead>\n"
        "<tr><td class='left'>b</td>\n<td rowspan=3 class='number'>1</td>\n</tr>\n</table>\n"
        "<table class='facts'><tr><th>Subject</th>\n<td>S01</td>\n</tr>\n</table>\n"
        "<table class='facts signing'><tr><th>Verifier</th>\n"
        "<td class='blank' contenteditable></td>\n</tr>\n</table>\n"
        "<div class='writing' contenteditable><div><br></div><div><br></div></div>\n"
        "</div></section>\n</body>\n</html>\n");
    buffer_free(&page);
}

TEST(text_is_escaped_wherever_it_stands)
{
    static const char TEXT[] = "<x>%s&";
    static const struct diagram_box BOX = {1, 0, 0, 1, 1, TEXT, {0}};
    struct document *document = document_new("en", TEXT);
    struct block *body = &document->body;
    doc_heading(body, 1, 0, TEXT);
    doc_run(doc_paragraph(body, 0, "%s", TEXT), DOC_BOLD, "%s", TEXT);
    doc_row(doc_table(body, 0, TEXT), 0, TEXT, NULL);
    doc_field(doc_block(body, BLOCK_FIELDS, 0), TEXT, TEXT);
    struct diagram diagram = {&BOX, 1, false};
    doc_figure(body, (struct figure){.diagram = &diagram}, TEXT);
    doc_figure(body, (struct figure){.chart = chart_new(TEXT, NULL)}, NULL);
    struct buffer page = page_of(document);
    size_t count = 0;
    for (const char *at = page.data; (at = strstr(at, "&lt;x&gt;%s&amp;")); at++)
        count++;
    assert_int_equal(count, 12); /* a chart's title is there twice */
    assert_null(strstr(page.data, "<x>"));
    buffer_free(&page);
}

static bool has_ink(cairo_surface_t *image, int left, int right, int y)
{
    const unsigned char *row =
        cairo_image_surface_get_data(image) + (ptrdiff_t)y * cairo_image_surface_get_stride(image);
    while (left < right && !row[left])
        left++;
    return left < right;
}

TEST(a_diagram_draws_on_any_surface)
{
    static const struct diagram_box PARTS[] = {{1, 0, 0, 1, 1, "Emitter", {2}},
                                               {2, 0, 1, 2, 1, "Controller", {0}}};
    struct figure figure = {.diagram = &(struct diagram){PARTS, COUNT_OF(PARTS), false}};
    int width = (int)figure_width(&figure), height = (int)figure_height(&figure), mid = width / 2;
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_A8, width, height);
    struct canvas canvas = canvas_open(image, "en");
    assert_near(figure_draw(&canvas, &figure), height, 0);
    canvas_close(&canvas);
    cairo_surface_flush(image);
    int arrow_rows = 0, first_box_rows = 0, tall_box_rows = 0;
    for (int y = 0; y < height; y++) {
        arrow_rows += has_ink(image, mid - 1, mid + 1, y);
        first_box_rows += has_ink(image, 0, 8, y);
        tall_box_rows += has_ink(image, width - 8, width, y);
    }
    assert_in_range(arrow_rows, 1, 2);
    assert_in_range(first_box_rows, 15, height / 2);
    assert_in_range(tall_box_rows, height - 8, height);
    cairo_surface_destroy(image);

    struct buffer bytes = {0};
    struct error error;
    assert_true(figure_render(&figure, FIGURE_PDF, &bytes, &error));
    assert_memory_equal(bytes.data, "%PDF", 4);
    buffer_free(&bytes);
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
        cmocka_unit_test(a_label_is_crossed_by_a_line_between_two_points_outside_it),
        cmocka_unit_test(markup_is_escaped_and_what_xml_forbids_is_replaced),
        cmocka_unit_test(only_russian_numbers_get_a_decimal_comma),
        cmocka_unit_test(numbers_and_captions_are_data),
        cmocka_unit_test(every_kind_of_block_is_written),
        cmocka_unit_test(text_is_escaped_wherever_it_stands),
        cmocka_unit_test(a_diagram_draws_on_any_surface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
