#include "unit.h"

#include <fcntl.h>
#include <ftw.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/core/text.h"
#include "base/os/file.h"
#include "store/archive.h"
#include "store/recording.h"

static int enter_scratch(void **state)
{
    *state = text_duplicate(P_tmpdir "/oxibench-test-XXXXXX");
    return mkdtemp(*state) ? chdir(*state) : -1;
}

static int remove_entry(const char *path, const struct stat *status __attribute__((unused)),
                        int kind __attribute__((unused)), struct FTW *walk __attribute__((unused)))
{
    return remove(path);
}

static int remove_scratch(void **state)
{
    int failed = nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return failed;
}

static void write_file(const char *path, const char *text)
{
    struct error error;
    struct buffer contents = {0};
    buffer_add_text(&contents, text);
    assert_true(file_make_parents(path, &error) && file_replace(path, &contents, &error));
    buffer_free(&contents);
}

static void assert_file(const char *path, const char *text)
{
    struct error error;
    struct buffer contents = {0};
    assert_true(file_read(path, 4096, &contents, &error));
    assert_string_equal(buffer_text(&contents), text);
    buffer_free(&contents);
}

static struct recording *opened(const char *path)
{
    struct error error = {""};
    struct recording *recording = recording_open(path, &(struct recording_options){0}, &error);
    assert_string_equal(error.text, "");
    return recording;
}

static void assert_start(const char *table, const char *start)
{
    write_file("t.csv", table);
    struct recording *recording = opened("t.csv");
    assert_string_equal(recording->info.start, start);
    recording_close(recording);
}

TEST(the_start_is_known_where_the_date_is_beyond_doubt)
{
    assert_start("DATE,TIME,SPO2\n2021-04-30, 11:28:39, 95\n", "2021-04-30T11:28:39");
    assert_start("Date,Time,SpO2\n5/8/2026,4:46:58 PM,98\n", "2026-05-08T16:46:58");
    assert_start("time,hr\n5/8/2026 23:59:59,70\n6/8/2026 0:00:00,70\n", "2026-08-05T23:59:59");
    assert_start("time,hr\n1700000000,70\n1700000001,70\n", "2023-11-14T22:13:20+00:00");
    assert_start("time,hr\n5/8/2026 16:46:58,70\n", "");
}

static void check_even(void *context, const struct sample *sample)
{
    assert_near(sample->time_s, sample->pleth / 125, 0.001);
    ++*(int *)context;
}

TEST(a_stretch_of_waveform_is_read_again_with_even_times)
{
    struct buffer table = {0};
    buffer_add_text(&table, "time_s,ppg\n");
    for (int i = 0; i < 200 * 125; i++)
        buffer_printf(&table, "%.2f,%d\n", i / 125.0, i);
    write_file("t.csv", table.data);
    buffer_free(&table);
    struct recording *recording = opened("t.csv");
    assert_near(recording->wave_rate_hz, 125, 0.001);
    assert_near(recording->to_s, 199.992, 0.001);
    int count = 0;
    struct error error;
    assert_true(recording_read_wave(recording, 149.996, 159.996, check_even, &count, &error));
    assert_int_equal(count, 1250);
    recording_close(recording);
}

TEST(the_archive_lists_the_newest_first)
{
    write_file("all/a/session.csv", "key,value\nstart,2026-09-02T10:00:00\nsubject,S01\n");
    write_file("all/a/trend.csv", "time_s,spo2,hr\n1,97,70\n125,97,70\n12");
    write_file("all/a/events.csv", "time_s,kind,text\n1,test,squats\n2,mark,x\n9,test,genchi\n");
    write_file("all/b/session.csv", "key,value\nstart,2026-09-01T10:00:00\n");
    write_file("all/damaged/session.csv", "\1\2");
    write_file("all/photos/notes.txt", "");
    write_file("all/notes.txt", "");
    struct archive archive = archive_list("all");
    assert_int_equal(archive.count, 3);
    assert_string_equal(archive.items[0].info.subject, "S01");
    assert_string_equal(archive.items[0].tests, "Squats, Genchi test");
    assert_near(archive.items[0].length_s, 125, 0);
    assert_string_equal(archive.items[1].path, "all/b");
    assert_true(isnan(archive.items[2].length_s));
    archive_free(&archive);
}

TEST(a_mark_is_appended_as_text)
{
    struct error error;
    write_file("m/events.csv", "time_s,kind,text\n5,later-kind,kept\n");
    assert_true(archive_add_event("m", &(struct event){2, EVENT_MARK, (char *)"=1,2"}, &error));
    assert_file("m/events.csv", "time_s,kind,text\n5,later-kind,kept\n2,mark,\"'=1,2\"\n");
}

TEST(events_that_a_spreadsheet_saved_are_written_anew_and_kept)
{
    static const char SAVED[] = "time_s;kind;text\r\n1,5;mark;\xE4\xE0\r\n";
    struct error error;
    write_file("x/events.csv", SAVED);
    assert_true(archive_add_event("x", &(struct event){2, EVENT_MARK, (char *)"нет"}, &error));
    assert_file("x/events.csv", "time_s,kind,text\n1.5,mark,да\n2,mark,нет\n");
    assert_file("x/events.csv~", SAVED);
}

TEST(a_session_being_recorded_takes_no_mark)
{
    struct error error;
    write_file("r/events.csv", "time_s,kind,text\n");
    int fd = open("r/events.csv", O_RDWR | O_CLOEXEC);
    assert_int_equal(flock(fd, LOCK_EX), 0);
    assert_false(archive_add_event("r", &(struct event){2, EVENT_MARK, (char *)"x"}, &error));
    assert_contains(error.text, "still being recorded");
    close(fd);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_start_is_known_where_the_date_is_beyond_doubt),
        cmocka_unit_test(a_stretch_of_waveform_is_read_again_with_even_times),
        cmocka_unit_test(the_archive_lists_the_newest_first),
        cmocka_unit_test(a_mark_is_appended_as_text),
        cmocka_unit_test(events_that_a_spreadsheet_saved_are_written_anew_and_kept),
        cmocka_unit_test(a_session_being_recorded_takes_no_mark),
    };
    return cmocka_run_group_tests(tests, enter_scratch, remove_scratch);
}
