#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#include "port/pty.h"
#include "port/serial.h"
#include "sim/handshake.h"
#include "wire/log/replay.h"

#include "unit.h"
#include "wire/format/format.h"

enum { PATIENCE_MS = 60000 };

/* A folder with room for one file. */
struct scratch {
    char folder[32], path[64];
};

static struct scratch scratch_new(void)
{
    struct scratch scratch = {.folder = "/tmp/oxibench-XXXXXX"};
    assert_non_null(mkdtemp(scratch.folder));
    snprintf(scratch.path, sizeof scratch.path, "%s/file", scratch.folder);
    return scratch;
}

static void scratch_remove(const struct scratch *scratch)
{
    unlink(scratch->path);
    rmdir(scratch->folder);
}

static struct pty pty_new(void)
{
    struct pty pty;
    struct error error;
    assert_true(pty_open(&pty, &error));
    return pty;
}

static struct source *open_port(const char *path)
{
    struct error error = {""};
    struct source *source = serial_open((struct serial_setup){.path = path}, &error);
    assert_string_equal(error.text, "");
    return source;
}

static void assert_refused(const char *path, const char *advice)
{
    struct error error;
    assert_null(serial_open((struct serial_setup){.path = path}, &error));
    assert_contains(error.text, advice);
}

static bool read_when_ready(struct source *source, double now_s, struct chunk *chunk)
{
    assert_int_equal(poll(&(struct pollfd){.fd = source->fd, .events = POLLIN}, 1, PATIENCE_MS), 1);
    return source_read(source, now_s, chunk);
}

static void assert_arrives(struct source *source, const void *bytes, size_t size)
{
    struct chunk chunk;
    for (size_t at = 0; at < size; at += chunk.size) {
        assert_true(read_when_ready(source, 7, &chunk));
        assert_near(chunk.time_s, 7, 0);
        assert_in_range(chunk.size, 1, size - at);
        assert_memory_equal(chunk.bytes, (const char *)bytes + at, chunk.size);
        assert_false(source_read(source, 7, &(struct chunk){0}));
    }
}

TEST(a_cooked_pty_passes_every_byte_and_is_left_cooked_but_without_echo)
{
    struct pty pty = pty_new();
    struct termios before = {0}, after = {0};
    tcgetattr(pty.fd, &before);
    before.c_iflag |= IXON | IXOFF | ICRNL | ISTRIP;
    before.c_lflag |= ICANON | ISIG | ECHO;
    tcsetattr(pty.fd, TCSANOW, &before);
    uint8_t bytes[256];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)i;

    struct source *source = open_port(pty.path);
    assert_true(pty_send(&pty, bytes, sizeof bytes));
    assert_arrives(source, bytes, sizeof bytes);
    unsigned lines;
    assert_false(source_modem(source, &lines));
    source_close(source);

    tcgetattr(pty.fd, &after);
    before.c_lflag &= ~(tcflag_t)ECHO;
    assert_memory_equal(&before, &after, sizeof before);
    pty_close(&pty);
}

TEST(a_port_is_locked_under_every_name_until_it_is_closed)
{
    struct pty pty = pty_new();
    struct scratch link = scratch_new();
    assert_int_equal(symlink(pty.path, link.path), 0);
    struct source *source = open_port(pty.path);
    assert_refused(link.path, "in use");
    source_close(source);
    source_close(open_port(link.path));
    scratch_remove(&link);
    pty_close(&pty);
}

TEST(what_is_no_port_is_refused)
{
    assert_refused("/dev/null", "not a serial port");
    assert_refused("/", "not a serial port");
    assert_refused("/dev/null/below", "no such port");
}

TEST(a_pty_comes_back_only_through_a_new_link)
{
    struct pty pty = pty_new();
    struct scratch link = scratch_new();
    struct chunk chunk;
    assert_int_equal(symlink(pty.path, link.path), 0);
    struct source *source = open_port(link.path);
    pty_close(&pty);
    assert_false(read_when_ready(source, 1, &chunk));
    assert_int_equal(source->fd, -1);
    assert_near(source->wake_s, 1.5, 0);

    pty = pty_new(); /* most likely with the same number */
    assert_false(source_read(source, 2, &chunk));
    assert_int_equal(source->state, SOURCE_UNPLUGGED);

    unlink(link.path);
    assert_int_equal(symlink(pty.path, link.path), 0);
    assert_false(source_read(source, source->wake_s, &chunk));
    assert_int_equal(source->state, SOURCE_OPEN);
    assert_true(pty_send(&pty, "back", 4));
    assert_arrives(source, "back", 4);
    source_close(source);
    scratch_remove(&link);
    pty_close(&pty);
}

TEST(a_pipe_waits_for_its_writer_and_ends_with_it)
{
    struct scratch fifo = scratch_new();
    struct chunk chunk;
    assert_int_equal(mkfifo(fifo.path, 0600), 0);
    struct source *source = open_port(fifo.path);
    assert_false(source_read(source, 0, &chunk));
    assert_int_equal(source->state, SOURCE_OPEN);

    int writer = open(fifo.path, O_WRONLY);
    assert_int_equal(write(writer, "last", 4), 4);
    close(writer);
    assert_arrives(source, "last", 4);
    assert_false(read_when_ready(source, 8, &chunk));
    assert_int_equal(source->state, SOURCE_ENDED);
    source_close(source);
    scratch_remove(&fifo);
}

static struct source *replay_of(const char *contents, struct error *error)
{
    struct scratch scratch = scratch_new();
    FILE *file = fopen(scratch.path, "w");
    fputs(contents, file);
    fclose(file);
    struct source *source = replay_open(scratch.path, 100, error);
    scratch_remove(&scratch);
    return source;
}

static void assert_next(struct source *source, double time_s, const char *bytes)
{
    struct chunk chunk;
    assert_true(source_read(source, fmax(source->wake_s, 10), &chunk));
    assert_near(chunk.time_s, time_s, 1e-9);
    assert_int_equal(chunk.size, strlen(bytes));
    assert_memory_equal(chunk.bytes, bytes, chunk.size);
}

TEST(a_log_is_replayed_at_its_own_pace_up_to_a_fault)
{
    struct error error;
    struct chunk chunk;
    struct source *source = replay_of("time_s,kind,data\n0,line,4800 8E1\n1,tx,ff\n2,rx,61 62\n"
                                      "3,display,none\n3,line,1200\n4.5,rx,63\n5,rx,zz\n6,rx,64\n",
                                      &error);
    assert_int_equal(source->line.baud, 4800);
    assert_next(source, 10, "ab");
    assert_false(source_read(source, 12.4, &chunk));
    assert_int_equal(source->line.baud, 4800);
    assert_next(source, 12.5, "c");
    assert_int_equal(source->line.baud, 1200);
    assert_false(source_read(source, source->wake_s, &chunk));
    assert_int_equal(source->state, SOURCE_ENDED);
    assert_contains(replay_fault(source), "zz");
    source_close(source);
}

TEST(raw_bytes_are_replayed_at_the_given_rate)
{
    struct error error;
    struct source *source = replay_of("abcde", &error);
    assert_next(source, 10, "ab");
    assert_next(source, 10.02, "cd");
    assert_next(source, 10.04, "e");
    assert_null(replay_fault(source));
    source_close(source);
    assert_null(replay_of("time_s,kind,data\n0,line,9600\n", &error));
    assert_contains(error.text, "nothing to play");
}

TEST(the_simulator_streams_unasked_but_obeys_a_host_that_speaks)
{
    struct wire_format format = {0};
    struct profile profile = {.start = {"go", 2, 0},
                              .keep_alive = {"on", 2, 0},
                              .stop = {"halt", 4, 0},
                              .keep_alive_s = 5,
                              .format = &format};
    static const struct {
        double time_s;
        const char *sent;
        bool streams;
    } STEPS[] = {{100, "", true},   {101, "?ha", true}, {102, "lt", false}, {103, "go", true},
                 {117, "on", true}, {131, "", true},    {133, "", false},   {134, "xon", true}};
    struct handshake handshake = {0};
    struct buffer heard = {0};
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        buffer_add_text(&heard, STEPS[i].sent);
        handshake_receive(&handshake, &profile, &heard, STEPS[i].time_s);
        assert_int_equal(handshake_streams(&handshake, &profile, STEPS[i].time_s),
                         STEPS[i].streams);
    }
    buffer_free(&heard);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cooked_pty_passes_every_byte_and_is_left_cooked_but_without_echo),
        cmocka_unit_test(a_port_is_locked_under_every_name_until_it_is_closed),
        cmocka_unit_test(what_is_no_port_is_refused),
        cmocka_unit_test(a_pty_comes_back_only_through_a_new_link),
        cmocka_unit_test(a_pipe_waits_for_its_writer_and_ends_with_it),
        cmocka_unit_test(a_log_is_replayed_at_its_own_pace_up_to_a_fault),
        cmocka_unit_test(raw_bytes_are_replayed_at_the_given_rate),
        cmocka_unit_test(the_simulator_streams_unasked_but_obeys_a_host_that_speaks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
