#include "cli/commands.h"
#include "wire/codec/decoder.h"
#include "wire/detect/detect.h"
#include "wire/format/format.h"

struct decoded {
    struct rows rows;
    const struct added_channels *added;
    bool computes_pulse;
};

static void add_sample(void *context, const struct sample *sample)
{
    struct decoded *decoded = context;
    struct rows *rows = &decoded->rows;
    row_fixed(rows, sample->time_s, 4);
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++)
        row_number(rows, sample->values[channel], channel_info(channel, NULL)->decimals);
    row_text(rows, status_name(sample->status));
    FOR_ADDED_CHANNELS (channel, decoded->added)
        row_number(rows, sample->values[channel], channel_info(channel, decoded->added)->decimals);
    if (decoded->computes_pulse)
        row_text(rows, isnan(sample->hr) ? "" : "yes");
    row_end(rows);
}

static bool report_losses(const char *path, const struct profile *profile,
                          struct decoder_counts counts, struct error *error)
{
    if (!counts.bytes)
        return FAIL(error, _("%s: there are no bytes from a device in it"), path);
    if (counts.parity_errors)
        fprintf(stderr, _("Bytes that failed the parity check: %zu.\n"),
                (size_t)counts.parity_errors);
    /* A format with shorter frames than the device's fits the start of every one of them. */
    bool never_in_step = counts.resyncs > 20 && counts.resyncs > counts.frames / 10 * 9;
    if (!counts.frames || counts.rejected_bytes > counts.bytes - counts.bytes / 10 || never_in_step)
        return FAIL(error,
                    _("%s: these are not the bytes of %s. Try 'oxibench detect' on the file"), path,
                    profile->name);
    if (counts.resyncs || counts.bad_checksums)
        fprintf(stderr,
                _("oxibench: damaged places: %ju; bad checksums: %ju; bytes skipped: %ju of %ju\n"),
                (uintmax_t)counts.resyncs, (uintmax_t)counts.bad_checksums,
                (uintmax_t)counts.rejected_bytes, (uintmax_t)counts.bytes);
    return true;
}

static bool decode_log(struct wire_log *log, const char *path, const struct profile *profile,
                       struct error *error)
{
    struct decoded table = {.added = &profile->channels,
                            .computes_pulse = profile->pulse_from_intervals};
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){.on_sample = add_sample, .context = &table});
    AUTO_FREE struct buffer heading = {0};
    buffer_add_text(&heading, "time_s,pleth,red,ir,spo2,hr,pi,status");
    FOR_ADDED_CHANNELS (channel, table.added)
        buffer_add_item(&heading, ",", channel_info(channel, table.added)->key);
    buffer_add_text(&heading, table.computes_pulse ? ",computed" : "");
    row_heading(&table.rows, heading.data);
    for (struct wire_entry entry; !ferror(stdout) && wire_log_next(log, &entry, error);) {
        wire_entry_decode(entry, decoder);
        rows_flush(&table.rows, stdout);
    }
    decoder_flush(decoder);
    rows_flush(&table.rows, stdout);
    if (decoder_timing_advice(decoder))
        fprintf(stderr, "oxibench: %s: %s\n", path, decoder_timing_advice(decoder));
    bool decoded = !error->text[0] && report_losses(path, profile, decoder_counts(decoder), error);
    decoder_free(decoder);
    rows_free(&table.rows);
    return decoded;
}

static enum exit_status decode(const struct arguments *arguments, struct error *error)
{
    const char *path = arguments->operands.items[0], *device = arguments_text(arguments, "device");
    struct wire_log *log = wire_log_open(path, error);
    struct profile *profile = log ? profile_for_log(log, device, error) : NULL;
    if (profile && arguments_has(arguments, "rate"))
        profile_set_rate(profile, arguments_number(arguments, "rate", NAN));
    bool decoded = profile && decode_log(log, path, profile, error);
    profile_free(profile);
    wire_log_close(log);
    return decoded ? EXIT_DONE : EXIT_FAULT;
}

static const struct command_option OPTIONS[] = {
    {.name = "device", .argument = "NAME", .help = N_("the profile; by default it is detected")},
    {"rate", "HZ", N_("samples a second, in place of the log's times and the profile's rate"),
     .low = LOWEST_RATE_HZ, .high = HIGHEST_RATE_HZ},
    {0},
};

const struct command COMMAND_DECODE = {
    .name = "decode",
    .usage = "[--device NAME] [--rate HZ] FILE",
    .summary = N_("turn a wire log or raw bytes into CSV"),
    .example = "decode --device contec-v7 wire.csv",
    .options = {OPTIONS},
    .fewest_operands = 1,
    .most_operands = 1,
    .run = decode,
};
