#include "wire/detect/detect.h"
#include "base/os/clock.h"
#include "base/os/wait.h"
#include "cli/commands.h"
#include "port/serial.h"
#include "wire/detect/diagnosis.h"

static const double STEP_S = 0.05;

static void print_candidates(const struct device_guesses *candidates)
{
    AUTO_FREE struct rows rows = {0};
    row_heading(&rows, "device,line,confidence");
    FOR_EACH (candidate, candidates) {
        row_text(&rows, candidate->device);
        row_text(&rows, line_format(candidate->line).text);
        row_fixed(&rows, candidate->confidence, 2);
        row_end(&rows);
    }
    rows_flush(&rows, stdout);
    if (!candidates->count)
        return;
    const struct device_guess *best = candidates->items;
    if (best->may_be_faster)
        fprintf(stderr, "%s\n",
                _("The baud rate cannot be told from these bytes: it may be higher."));
    if (best->line.parity == 'N' && best->line.stop_bits == 2)
        fprintf(stderr, "%s\n", _("Two stop bits are the same on the wire as mark parity (8M1)."));
    if (best->parity_errors)
        fprintf(stderr, _("Bytes that failed the parity check: %zu.\n"), best->parity_errors);
}

static void tell_what_worked(struct source *source, const struct prober *prober)
{
    unsigned lines;
    if (source_modem(source, &lines) && (lines & MODEM_OUTPUTS) != MODEM_OUTPUTS)
        fprintf(stderr, _("The device began to send with %s.\n"), wire_modem_note(lines));
    const struct buffer *command = prober_answered(prober);
    AUTO_FREE struct buffer hex = {0};
    if (command) {
        text_add_hex(&hex, (const uint8_t *)command->data, command->size);
        fprintf(stderr, _("The device began to send after the command %s.\n"), hex.data);
    }
}

static bool run_search(struct source *source, struct prober *prober, struct error *error)
{
    signals_watch();
    struct clock clock = clock_start(1);
    struct rx_stats rx_stats = {0};
    struct prober_request request;
    struct error refusal = {""};
    for (double now_s = 0;;) {
        for (struct chunk chunk; source_read(source, now_s, &chunk);) {
            struct wire_entry entry = wire_entry_of(&chunk);
            prober_push(prober, &entry);
            rx_stats_note_entry(&rx_stats, &entry);
        }
        enum prober_state state = prober_step(prober, now_s, &request);
        if (request.line.baud)
            rx_stats_note_entry(&rx_stats, &(struct wire_entry){.kind = WIRE_LINE});
        if (request.switches)
            source_set_outputs(source, request.outputs);
        if (request.line.baud && !source_set_line(source, request.line, &refusal))
            prober_note_refusal(prober);
        else if (request.size)
            source_write(source, request.bytes, request.size);
        if (state != PROBER_SEARCHING || source->state == SOURCE_UNPLUGGED) {
            const struct device_guesses *candidates = prober_candidates(prober);
            print_candidates(candidates);
            if (state == PROBER_FOUND || state == PROBER_UNKNOWN_DEVICE) {
                tell_what_worked(source, prober);
                return true;
            }
            if (candidates->count && candidates->items->line.baud &&
                candidates->items->line.baud != source->line.baud && *refusal.text)
                return FAIL(error, "%s", refusal.text);
            return FAIL(error, "%s: %s", source->name,
                        diagnose(&rx_stats, NULL, source, now_s).text);
        }
        /* A pipe that has ended will say no more, so there is no need to wait. */
        bool ended = source->state == SOURCE_ENDED;
        if (wait_for(&(struct wait_input){.fd = source->fd}, 1, ended ? 0 : STEP_S).finish)
            return FAIL(error, _("interrupted"));
        now_s = ended ? now_s + STEP_S : clock_now(&clock);
    }
}

static enum exit_status detect_on_port(const struct arguments *arguments, struct error *error)
{
    struct serial_setup setup = {
        .path = arguments_text(arguments, "port"), .dtr = true, .rts = true};
    const char *line = arguments_text(arguments, "line");
    if (line && !line_parse(line, &setup.line, error))
        return EXIT_USAGE;
    struct source *source = serial_open(setup, error);
    if (!source)
        return EXIT_FAULT;
    bool may_send = !arguments_has(arguments, "listen");
    struct prober *prober = prober_new((struct prober_setup){source->line, line != NULL, may_send,
                                                             may_send && source_is_uart(source)},
                                       0);
    bool found = run_search(source, prober, error);
    prober_free(prober);
    source_close(source);
    return found ? EXIT_DONE : EXIT_FAULT;
}

static enum exit_status detect(const struct arguments *arguments, struct error *error)
{
    bool on_port = arguments_has(arguments, "port");
    if (on_port == (arguments->operands.count > 0)) {
        error_set(error, _("give either a FILE or --port PATH"));
        return EXIT_USAGE;
    }
    if (on_port)
        return detect_on_port(arguments, error);
    if (arguments_has(arguments, "line") || arguments_has(arguments, "listen")) {
        error_set(error, _("--line and --listen go with --port"));
        return EXIT_USAGE;
    }
    AUTO_FREE struct device_guesses candidates = {0};
    bool detected = detect_in_file(arguments->operands.items[0], &candidates, error);
    if (detected)
        print_candidates(&candidates);
    return detected ? EXIT_DONE : EXIT_FAULT;
}

static const struct command_option OPTIONS[] = {
    {"port", "PATH", .help = N_("search on this serial port")},
    {"line", "SETTINGS", .help = N_("try only these line settings, such as '19200 8O1'")},
    {"listen", NULL, .help = N_("send no start commands, and leave DTR and RTS on")},
    {0},
};

const struct command COMMAND_DETECT = {
    .name = "detect",
    .usage = "FILE | --port PATH",
    .summary = N_("find the line settings and the device, on a port or in a log"),
    .example = "detect --port /dev/ttyUSB0",
    .options = {OPTIONS},
    .most_operands = 1,
    .run = detect,
};
