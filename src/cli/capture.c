#include "base/os/clock.h"
#include "base/os/console.h"
#include "base/os/file.h"
#include "base/os/wait.h"
#include "cli/commands.h"
#include "cli/typing.h"
#include "live/receiver.h"
#include "port/serial.h"

static const double STEP_S = 0.05, SHOW_EVERY_S = 0.2, PRINT_EVERY_S = 2;
enum { SHOWN_BYTES = 6 };

struct capture {
    struct receiver *receiver;
    struct source *relay; /* the other program's port, or NULL */
    const char *path;
    FILE *file;
    struct rows rows;
    size_t received, sent, not_forwarded;
    struct buffer latest[2]; /* the last bytes from the device, and to it */
    double show_at_s;
    size_t shown;
    struct typing typing;
};

static void log_entry(void *context, const struct wire_entry *entry)
{
    struct capture *capture = context;
    wire_log_add(&capture->rows, entry);
    capture->sent += entry->kind == WIRE_TX ? entry->size : 0;
    if (entry->size) {
        struct buffer *latest = &capture->latest[entry->kind == WIRE_TX];
        buffer_add(latest, entry->bytes, entry->size);
        buffer_drop(latest, latest->size > SHOWN_BYTES ? latest->size - SHOWN_BYTES : 0);
    }
    if (entry->kind != WIRE_RX)
        return;
    capture->received += entry->size;
    if (capture->relay && !source_write(capture->relay, entry->bytes, entry->size))
        capture->not_forwarded += entry->size;
}

/* After anything else has been written, so that it is not written over. */
static void make_room_for_traffic(struct capture *capture)
{
    if (!capture->relay || !console_is_terminal(stderr))
        return;
    fputc('\n', stderr);
    capture->shown = SIZE_MAX;
}

static void report_event(void *context, const struct event *event)
{
    struct capture *capture = context;
    if (!text_equal(event->text, GAP_UNPLUGGED))
        return;
    fprintf(stderr, "%s\n", receiver_advice(capture->receiver));
    make_room_for_traffic(capture);
}

static void forward_to_device(struct capture *capture, double now_s)
{
    for (struct chunk chunk; capture->relay && source_read(capture->relay, now_s, &chunk);)
        if (!receiver_send(capture->receiver, chunk.bytes, chunk.size))
            capture->not_forwarded += chunk.size;
}

static void log_display(void *context, const char *typed)
{
    struct capture *capture = context;
    struct wire_entry entry = {.time_s = capture->receiver->now_s, .kind = WIRE_DISPLAY};
    if (wire_display_parse_typed(typed, &entry))
        wire_log_add(&capture->rows, &entry);
    else if (*typed)
        fprintf(stderr, "%s\n", _("Type SpO2 and pulse, such as 97 71, or none."));
}

/* A terminal gets one line, rewritten above the one that is typed on; a file gets a line now and
 * then. */
static void show_traffic(struct capture *capture, double now_s)
{
    if (now_s < capture->show_at_s || capture->shown == capture->received + capture->sent)
        return;
    bool is_terminal = console_is_terminal(stderr);
    capture->show_at_s = now_s + (is_terminal ? SHOW_EVERY_S : PRINT_EVERY_S);
    capture->shown = capture->received + capture->sent;
    AUTO_FREE struct buffer from = {0};
    AUTO_FREE struct buffer to = {0};
    text_add_hex(&from, (const uint8_t *)capture->latest[0].data, capture->latest[0].size);
    text_add_hex(&to, (const uint8_t *)capture->latest[1].data, capture->latest[1].size);
    fputs(is_terminal ? "\0337\033[A\r" : "", stderr);
    fprintf(stderr, _("Device: %zu [%s]  Program: %zu [%s]"), capture->received, buffer_text(&from),
            capture->sent, buffer_text(&to));
    fputs(is_terminal ? "\033[K\0338" : "\n", stderr);
}

static bool run_capture(struct capture *capture, double duration_s, struct error *error)
{
    struct source *source = capture->receiver->source;
    struct clock clock = clock_start(1);
    capture->typing = typing_start(source->name);
    make_room_for_traffic(capture);
    for (bool is_stopped = false;;) {
        double now_s = clock_now(&clock);
        receiver_step(capture->receiver, now_s);
        forward_to_device(capture, now_s);
        if (capture->relay)
            show_traffic(capture, now_s);
        rows_flush(&capture->rows, capture->file);
        if (fflush(capture->file) != 0 || ferror(capture->file))
            return FAIL_ERRNO(error, capture->path);
        if (now_s >= duration_s || source->state == SOURCE_ENDED || is_stopped)
            return true;
        struct wait_input inputs[] = {{.fd = typing_fd(&capture->typing)},
                                      {.fd = source->fd},
                                      {.fd = capture->relay ? capture->relay->fd : -1}};
        double longest_s = clock_wait_s(
            &clock, fmin(fmin(now_s + STEP_S, duration_s), receiver_wake_s(capture->receiver)));
        is_stopped = wait_for(inputs, COUNT_OF(inputs), longest_s).finish;
        if (inputs[0].is_ready) {
            typing_read(&capture->typing, log_display, capture);
            make_room_for_traffic(capture);
        }
    }
}

/* A log grows as the bytes come, so it cannot take the place of a file whole or not at all. */
static bool create_log(struct capture *capture, struct error *error)
{
    row_heading(&capture->rows, WIRE_LOG_HEADING);
    capture->file = file_is_stdout(capture->path) ? stdout : fopen(capture->path, "ae");
    if (!capture->file)
        return FAIL_ERRNO(error, capture->path);
    return capture->file == stdout || !file_stream_size(capture->file) ||
           FAIL(error, _("%s exists already; choose another name"), capture->path);
}

static bool report(struct capture *capture, struct error *error)
{
    struct receiver *receiver = capture->receiver;
    fprintf(stderr, _("Bytes from the device: %zu; to it: %zu.\n"), capture->received,
            capture->sent);
    if (capture->not_forwarded)
        fprintf(stderr, _("Bytes that the other side did not take: %zu.\n"),
                capture->not_forwarded);
    if (receiver->rx_stats.parity_errors)
        fprintf(stderr, _("Bytes that failed the parity check: %zu.\n"),
                receiver->rx_stats.parity_errors);
    struct diagnosis diagnosis =
        diagnose(&receiver->rx_stats, receiver->profile, receiver->source, receiver->now_s);
    if (diagnosis.fault == LINE_FAULT_WRONG_BAUD || diagnosis.fault == LINE_FAULT_NOISE)
        fprintf(stderr, "%s\n", diagnosis.text);
    return capture->received || (capture->relay && capture->sent) ||
           FAIL(error, "%s: %s", receiver->source->name, diagnosis.text);
}

static bool open_ports(struct capture *capture, const struct arguments *arguments, struct line line,
                       struct error *error)
{
    const char *device = arguments_text(arguments, "device");
    const char *relay = arguments_text(arguments, "relay");
    struct profile *profile = device ? profile_load(device, error) : NULL;
    if (device && !profile)
        return false;
    line = !line.baud && profile ? profile->line : line;
    struct source *source =
        serial_open((struct serial_setup){arguments_text(arguments, "port"), line,
                                          !profile || profile->dtr, !profile || profile->rts},
                    error);
    if (!source) {
        profile_free(profile);
        return false;
    }
    capture->receiver = receiver_new(
        source,
        (struct listener){.on_wire = log_entry, .on_event = report_event, .context = capture});
    receiver_use(capture->receiver, profile);
    if (!line.baud && !relay && source_is_uart(source))
        receiver_search(capture->receiver, false, false);
    if (relay)
        capture->relay = serial_open((struct serial_setup){relay, source->line, true, true}, error);
    return !relay || capture->relay;
}

static bool capture_to_file(struct capture *capture, double duration_s, struct error *error)
{
    const struct source *source = capture->receiver->source;
    receiver_tell_setup(capture->receiver, log_entry, capture);
    if (source->simulated)
        wire_log_add(&capture->rows,
                     &(struct wire_entry){0, WIRE_NOTE, .note = WIRE_NOTE_SIMULATED});
    if (capture->receiver->prober)
        fprintf(stderr, _("Capturing %s, and listening for its baud rate; Ctrl-C stops.\n"),
                source->name);
    else
        fprintf(stderr, _("Capturing %s at %s; Ctrl-C stops.\n"), source->name,
                line_format(source->line).text);
    if (console_is_terminal(stdin))
        fprintf(
            stderr, "%s\n",
            _("For 'oxibench learn', type now and then what the display shows, such as 97 71, or none."));
    return run_capture(capture, duration_s, error) && report(capture, error);
}

static enum exit_status run(const struct arguments *arguments, struct error *error)
{
    struct line line = {0};
    if (arguments_has(arguments, "line") &&
        !line_parse(arguments_text(arguments, "line"), &line, error))
        return EXIT_USAGE;
    signals_watch();
    struct capture capture = {.path = arguments_text(arguments, "out")};
    bool captured =
        open_ports(&capture, arguments, line, error) && create_log(&capture, error) &&
        capture_to_file(&capture, arguments_number(arguments, "duration", INFINITY), error);
    receiver_free(capture.receiver);
    source_close(capture.relay);
    if (capture.file && capture.file != stdout && fclose(capture.file) != 0 && captured)
        captured = FAIL_ERRNO(error, capture.path);
    buffer_free(&capture.latest[0]);
    buffer_free(&capture.latest[1]);
    rows_free(&capture.rows);
    typing_free(&capture.typing);
    return captured ? EXIT_DONE : EXIT_FAULT;
}

static const struct command_option OPTIONS[] = {
    {"port", "PATH", .help = N_("the device's serial port"), .required = true},
    {"line", "SETTINGS",
     .help = N_("such as '19200 8O1'; by default found by listening, or 9600 8N1 with --relay")},
    {"device", "NAME",
     .help = N_("use this profile's line, and send its start and keep-alive bytes")},
    {"relay", "PATH", .help = N_("forward both ways to another program on this second port")},
    {"duration", "S", .help = N_("stop after this many seconds"), .low = 0.1, .high = 7 * 86400},
    {"out", "FILE", .help = N_("the new wire log; - is standard output"), .required = true},
    {0},
};

const struct command COMMAND_CAPTURE = {
    .name = "capture",
    .usage = "--port PATH [--line L] [--relay PATH] [--duration S] --out FILE",
    .summary = N_("write a wire log, alone or between the device and another program"),
    .example = "capture --port /dev/ttyUSB0 --line 9600 --relay /dev/ttyUSB1 --out talk.csv",
    .options = {OPTIONS},
    .run = run,
};
