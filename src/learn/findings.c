/* Says what a hypothesis has found, and why. */
#include "learn/profile_writer.h"

enum { PACKETS_LISTED = 8 };

static void describe_family(const struct format_hypothesis *hypothesis, struct notes *findings)
{
    static const char *const FAMILIES[] = {
        [FAMILY_HEADER] = N_("Frames start with a header; they hold %s %% of the %zu bytes."),
        [FAMILY_SYNC_BIT] = N_("Bit 7 marks where frames start; they hold %s %% of the %zu bytes."),
        [FAMILY_MARKERS] =
            N_("Marker bytes stand among bare samples; that explains %s %% of the %zu bytes."),
        [FAMILY_STUFFED] =
            N_("Frames are delimited and byte-stuffed; they hold %s %% of the %zu bytes."),
        [FAMILY_TEXT] = N_("The device sends lines of text; they hold %s %% of the %zu bytes."),
    };
    const struct framing *framing = hypothesis->framing;
    notes_add(findings, FAMILIES[framing->family], number_short(100 * framing->coverage, 1).text,
              hypothesis->framing->input->bytes.count);
    AUTO_FREE struct buffer escapes = {0};
    write_escapes(&framing->escaping, &escapes);
    if (escapes.size > 0)
        notes_add(findings, N_("Escapes: %s."), escapes.data);
}

static void describe_packet(const struct framing *framing, const struct frame_table *table,
                            struct notes *findings)
{
    AUTO_FREE struct buffer shape = {0};
    write_packet_pattern(framing, table, &shape);
    struct number_text rate = number_short(frame_table_rate_hz(table), 1);
    if (table->check.checksum)
        notes_add(findings, N_("Packet '%s', %s a second; checksum %s holds in all %zu."),
                  shape.data, rate.text, table->check.checksum->name, table->rows.count);
    else
        notes_add(findings, N_("Packet '%s', %s a second, %zu in all; no checksum found."),
                  shape.data, rate.text, table->rows.count);
    if (table->slotting.count > 0)
        notes_add(findings, N_("Its slow values take turns, in slots 0 to %d."),
                  table->slotting.count - 1);
}

static void describe_waveform(const struct waveform *wave, struct notes *findings)
{
    const struct wave_run *run = wave->runs.items;
    notes_add(findings,
              wave->follows_pulse
                  ? N_("The waveform is '%s' at %s Hz: it is smooth, and beats at the typed pulse.")
                  : N_("The waveform is '%s' at %s Hz: it is smooth, and beats."),
              layout_text(run->layout, run->table, "").text, number_short(wave->rate_hz, 2).text);
}

static void describe_vital(const struct format_hypothesis *hypothesis, enum channel channel,
                           struct notes *findings)
{
    static const char *const FOUND[TYPED_END] = {
        [CHANNEL_SPO2] = N_("SpO2 is '%s': it equals %zu of %zu readings, and runs from %s to %s."),
        N_("The pulse is '%s': it equals %zu of %zu readings, and runs from %s to %s.")};
    const struct field_candidate *best = &hypothesis->fields[channel];

    notes_add(findings, FOUND[channel], candidate_text(best).text, best->exact,
              hypothesis->readings[channel], number_short(best->lowest, 1).text,
              number_short(best->highest, 1).text);
}

static void describe_no_reading(const struct no_reading *no_reading, struct notes *findings)
{
    static const char *const CODES[TYPED_END] = {[CHANNEL_SPO2] =
                                                     N_("With no reading, SpO2 is sent as %s."),
                                                 N_("With no reading, the pulse is sent as %s.")};
    FOR_TYPED_CHANNELS (channel)
        for (size_t i = 0; i < no_reading->none[channel].count; i++)
            notes_add(findings, CODES[channel],
                      number_short(no_reading->none[channel].codes[i], 3).text);
    for (size_t i = 0; i < no_reading->flag_count; i++) {
        AUTO_FREE struct buffer flag = {0};
        write_flag(&no_reading->flags[i], &flag);
        if (no_reading->flags[i].slice.width > 0)
            notes_add(findings,
                      N_("The finger-out flag is '%s': it holds only while there is no reading."),
                      flag.data);
        else
            notes_add(findings, N_("A packet of its own says that the finger is out."));
    }
}

static void describe_command(const char *format, const struct buffer *command,
                             struct notes *findings)
{
    AUTO_FREE struct buffer hex = {0};
    text_add_hex(&hex, (const uint8_t *)command->data, command->size);
    if (command->size > 0)
        notes_add(findings, format, hex.data);
}

void hypothesis_describe(const struct format_hypothesis *hypothesis, struct notes *findings)
{
    const struct frame_tables *tables = &hypothesis->framing->tables;
    describe_family(hypothesis, findings);
    for (size_t i = 0; i < tables->count && i < PACKETS_LISTED; i++)
        describe_packet(hypothesis->framing, &tables->items[i], findings);
    if (hypothesis->waveform.runs.count > 0)
        describe_waveform(&hypothesis->waveform, findings);
    FOR_TYPED_CHANNELS (channel)
        if (hypothesis->fields[channel].slow)
            describe_vital(hypothesis, channel, findings);
    describe_no_reading(&hypothesis->no_reading, findings);
    const struct host_commands *commands = &hypothesis->commands;
    describe_command(N_("The stream began after '%s' was sent."), &commands->start, findings);
    describe_command(N_("The keep-alive '%s' was sent at even intervals."), &commands->keep_alive,
                     findings);
    describe_command(N_("The stream ended after '%s' was sent."), &commands->stop, findings);
}
