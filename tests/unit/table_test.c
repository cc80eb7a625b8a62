#include "unit.h"

#include <stdio.h>
#include <unistd.h>

#include "base/core/number.h"
#include "base/core/text.h"
#include "table/cell_number.h"
#include "table/table.h"
#include "table/text_file.h"

#define TIME "time_s|время"
#define PULSE "hr|pulse|чсс"

static bool list_rows(struct table *table, struct buffer *out, struct error *error)
{
    int time, pulse;
    if (!table_require(table, TIME, &time, error) || !table_require(table, PULSE, &pulse, error))
        return false;
    enum table_step step;
    while ((step = table_next(table, error)) == TABLE_ROW) {
        double time_s, hr;
        if (!table_number(table, time, &time_s, error) || !table_number(table, pulse, &hr, error))
            return false;
        buffer_printf(out, "%s=%s%s ", number_short(time_s, 3).text, number_short(hr, 3).text,
                      table_text(table, table_find(table, "note")));
    }
    return step == TABLE_END;
}

/* The file must read as "time=pulse ...", or fail with a message that has `expected` in it. */
static void check(const char *bytes, size_t size, bool torn, const char *expected)
{
    char path[] = "/tmp/table_test.XXXXXX";
    int descriptor = mkstemp(path);
    assert_int_equal(write(descriptor, bytes, size), size);
    close(descriptor);
    struct error error;
    struct buffer rows = {0};
    struct table *table = table_open(path, TIME "|" PULSE, &error);
    unlink(path);
    if (table && torn)
        table_allow_torn_end(table);
    if (table && list_rows(table, &rows, &error))
        assert_string_equal(buffer_text(&rows), expected);
    else
        assert_contains(error.text, expected);
    table_close(table);
    buffer_free(&rows);
}
#define CHECK(literal, expected) check(literal, sizeof(literal) - 1, false, expected)

TEST(dialects_read_alike)
{
    static const char *const FILES[] = {
        "time_s,hr\n0.5,70\n1,71\n",
        "time_s,hr\r\n0.5,70\r\n1,71",
        "time_s,hr\r0.5,70\r\r1,71\r",
        "\xEF\xBB\xBFTime [s];Pulse (bpm)\n0,5;70\n;\n1;71;;\n",
        "Время, с;ЧСС, уд./мин\n0,5;70\n1;71\n",
        "\xC2\xF0\xE5\xEC\xFF, \xF1\t\xD7\xD1\xD1\n0,5\t70\n1\t71\n",
        "sep=;\nTIME_S;HR\n0.5;70\n1;71\n",
        "Pulse\nTime,10:30\n\"odd\" title\n\ntime_s, hr \n 0.5 , 70\n# a note, or two\n1,71\n",
        "\"time_s\",\"hr\"\n\"0,5\",\"70\"\n\"1\",\"71\"\n",
        "\"x\"\t\"y\"\t\"time_s\"\t\"hr\"\n\"a\"\t\t5e-1\t70\xC2\xA0\n\t\t1\t71.0\n",
    };
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        check(FILES[i], strlen(FILES[i]), false, "0.5=70 1=71 ");
    CHECK("\xFF\xFEt\0i\0m\0e\0\t\0\x27\4\x21\4\x21\4\r\0\n\0001\0\t\0007\0", "1=7 ");
    CHECK("\0t\0i\0m\0e\0,\0h\0r\0\n\0001\0,\0007", "1=7 ");
}

TEST(quoted_cells_keep_their_text)
{
    CHECK("time,hr,note\n1,2,\"a, \"\"b\"\"\nc\"\n3,4,5\" probe\n", "1=2a, \"b\"\nc 3=45\" probe ");
    CHECK("time,hr,note\n1,2,\"a\nb\"\nx,4\n", ":4: 'x' in column 'time' is not a number");
    CHECK("time,hr,note\n1,2,\"a\n3,4,b\n", ":2: a quotation mark");
}

TEST(missing_values_are_nan)
{
    CHECK("time,hr\n1,NaN\n2,--\n3,\n4\n5,—\n6,n/a\n", "1= 2= 3= 4= 5= 6= ");
    CHECK("time,hr\n1,inf\n", ":2: 'inf'");
}

TEST(thousands_are_never_taken_for_fractions)
{
    CHECK("time;hr\n1;118 545,5\n−2;97 %\n", "1=118545.5 -2=97 ");
    CHECK("time;hr\n1;1,234\n", "1=1.234 ");
    CHECK("time,hr\n1,\"1,234\"\n\"1,5\",2\n", "1=1.234 1.5=2 ");
    CHECK("time,hr\n0.5,\"1,234\"\n", ":2: '1,234' in column 'hr' may be");
    CHECK("time;hr\n0,5;1.234\n", ":2: '1.234' in column 'hr' may be");
    CHECK("time,hr\n0,5,70\n", ":2: 3 cells under a header of 2");
}

TEST(grouped_thousands_are_read_where_they_leave_no_doubt)
{
    CHECK("time,hr\n1,\"80,000\"\n2,\"79,999.85\"\n3,\"-1,234,567\"\n",
          "1=80000 2=79999.85 3=-1234567 ");
    CHECK("time;hr\n1;80.000\n2;79.999,85\n3;1.234.567\n4;1,234\n",
          "1=80000 2=79999.85 3=1234567 4=1.234 ");
    CHECK("time;hr\n1;999,999\n2;1,000,001\n", "1=999999 2=1000001 ");
    CHECK("time;hr\n1;79,99.85\n", ":2: '79,99.85'");
    CHECK("time;hr\n1;1234,567.8\n", ":2: '1234,567.8'");
    CHECK("time;hr\n1;30.04.2021\n", ":2: '30.04.2021'");
    CHECK("time;hr\n0,5;1,234.5\n", ":2: '1,234.5'");
}

TEST(doubtful_headers_are_refused)
{
    CHECK("time_ms,hr\n1,2\n", ":1: the header has no column 'time_s'");
    CHECK("time,HR,hr\n1,2,3\n", "column 2, 'HR', and column 3, 'hr', both fit");
    CHECK("1,2\n3,4\n", "no header with a column such as 'time_s'; the file begins '1,2'");
    CHECK("", "the file is empty");
}

TEST(what_is_not_text_names_its_line)
{
    CHECK("time,hr\n1,2\n3,\0004\n", ":3: not text");
    CHECK("время,чсс,note\n1,2,\xFF\n", ":2: not text");
}

TEST(only_a_line_without_its_end_is_torn)
{
    static const char TEXT[] = "time,hr,note\n1,70\n2,71,\"я\"\n";
    for (size_t size = strlen("time,hr,note\n1,70\n"); size < strlen(TEXT); size++)
        check(TEXT, size, true, "1=70 ");
    check(TEXT, strlen(TEXT), true, "1=70 2=71я ");
}

TEST(blocks_may_end_anywhere)
{
    for (int shift = 0; shift < 12; shift++) {
        struct buffer text = {0};
        buffer_printf(&text, "time,hr,note\r\n%*s\r\n1,2,\"я\r\nя\"\r\n", 65536 - 28 + shift, "");
        check(text.data, text.size, false, "1=2я\nя ");
        buffer_add_text(&text, "x,1\r\n");
        check(text.data, text.size, false, ":5: 'x'");
        buffer_free(&text);
    }
}

TEST(sizes_have_limits)
{
    struct buffer text = {0};
    buffer_printf(&text, "time,hr\n1,%0*d\n", TABLE_CELL_LIMIT + 1, 0);
    check(text.data, text.size, false, ":2: a cell is longer than 256 KB");
    buffer_clear(&text);
    buffer_printf(&text, "time,hr\n1,2\n1,%0*d\n", 2 * TEXT_LINE_LIMIT, 0);
    check(text.data, text.size, false, ":3: the line is longer than 1024 KB");
    buffer_free(&text);
}

TEST(plain_rows_give_the_numbers_of_strtod)
{
    for (uint64_t i = 1, digits = 1; i < 20000; i++) {
        digits = digits * 6364136223846793005U + 1442695040888963407U;
        char row[64], *second;
        snprintf(row, sizeof row, "%.*f,-%u\n", (int)(i % 9), (double)(digits >> 44) / 7,
                 (unsigned)(digits >> 34));
        double values[2];
        assert_int_equal(cell_numbers_plain(row, ',', (struct decimal_marks){0}, values, 2),
                         strlen(row));
        assert_near(values[0], strtod(row, &second), 0);
        assert_near(values[1], strtod(second + 1, NULL), 0);
    }
}

TEST(other_rows_are_not_plain)
{
    static const char *const ROWS[] = {";\n",     "1\n",       "1;2;3\n",
                                       "1;1e3\n", "1;1.234\n", "1;12345678901234567\n"};
    double values[2];
    for (size_t i = 0; i < sizeof ROWS / sizeof *ROWS; i++)
        assert_int_equal(
            cell_numbers_plain(ROWS[i], ';', (struct decimal_marks){.comma = true}, values, 2), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_rows_give_the_numbers_of_strtod),
        cmocka_unit_test(other_rows_are_not_plain),
        cmocka_unit_test(dialects_read_alike),
        cmocka_unit_test(quoted_cells_keep_their_text),
        cmocka_unit_test(missing_values_are_nan),
        cmocka_unit_test(thousands_are_never_taken_for_fractions),
        cmocka_unit_test(grouped_thousands_are_read_where_they_leave_no_doubt),
        cmocka_unit_test(doubtful_headers_are_refused),
        cmocka_unit_test(what_is_not_text_names_its_line),
        cmocka_unit_test(only_a_line_without_its_end_is_torn),
        cmocka_unit_test(blocks_may_end_anywhere),
        cmocka_unit_test(sizes_have_limits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
