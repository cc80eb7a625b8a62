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
        [FAMILY_PAUSES] = N_("Only pauses mark the frames; they hold %s %% of the %zu bytes."),
        [FAMILY_REPLIES] = N_("Each request has its own reply; they hold %s %% of the %zu bytes."),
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
    const struct checksum *checksum =
        framing->tail.size ? framing->tail.check.checksum : table->check.checksum;
    if (checksum)
        notes_add(findings, N_("Packet '%s', %s a second; checksum %s holds in all %zu."),
                  shape.data, rate.text, checksum->name, table->rows.count);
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
    if (wave->has_colours) {
        notes_add(
            findings,
            N_("The infrared light is '%s' and the red '%s', at %s Hz: they beat together, the red less deeply."),
            layout_text(run->layout, run->table, "").text,
            layout_text(wave->other_light, run->table, "").text,
            number_short(wave->rate_hz, 2).text);
        return;
    }
    notes_add(findings,
              wave->follows_pulse
                  ? N_("The waveform is '%s' at %s Hz: it is smooth, and beats at the typed pulse.")
                  : N_("The waveform is '%s' at %s Hz: it is smooth, and beats."),
              layout_text(run->layout, run->table, "").text, number_short(wave->rate_hz, 2).text);
}

static void describe_vital(const struct field_candidate *field, enum channel channel,
                           size_t readings, struct notes *findings)
{
    static const char *const FOUND[TYPED_END] = {
        [CHANNEL_SPO2] =
            N_("SpO2 is '%s': it matches %zu of %zu readings, and runs from %s to %s."),
        N_("The pulse is '%s': it matches %zu of %zu readings, and runs from %s to %s.")};
    static const char *const CODES[TYPED_END] = {[CHANNEL_SPO2] =
                                                     N_("With no reading, SpO2 is sent as %s."),
                                                 N_("With no reading, the pulse is sent as %s.")};
    notes_add(findings, FOUND[channel], candidate_text(field).text, field->exact, readings,
              number_short(field->lowest, 1).text, number_short(field->highest, 1).text);
    for (size_t i = 0; i < field->code_count; i++)
        if (!isnan(layout_meaning(&field->layout, field->codes[i])))
            notes_add(findings, CODES[channel], number_short(field->codes[i], 3).text);
}

static void describe_no_reading(const struct no_reading *no_reading, struct notes *findings)
{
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

static void describe_command(const char *format, const struct sent_message *command,
                             struct notes *findings)
{
    AUTO_FREE struct buffer hex = {0};
    if (!command || command->bytes.size == 0)
        return;
    text_add_hex(&hex, (const uint8_t *)command->bytes.data, command->bytes.size);
    notes_add(findings, format, hex.data);
}

void hypothesis_describe(const struct format_hypothesis *hypothesis, struct notes *findings)
{
    const struct frame_tables *tables = &hypothesis->framing->tables;
    describe_family(hypothesis, findings);
    for (size_t i = 0; i < tables->count && i < PACKETS_LISTED; i++) {
        describe_packet(hypothesis->framing, &tables->items[i], findings);
        describe_command(N_("It is the reply to the request '%s'."),
                         hypothesis->commands.requests[i], findings);
    }
    if (hypothesis->waveform.runs.count > 0)
        describe_waveform(&hypothesis->waveform, findings);
    FOR_TYPED_CHANNELS (channel)
        if (hypothesis_field(hypothesis, channel))
            describe_vital(hypothesis_field(hypothesis, channel), channel,
                           hypothesis->readings[channel], findings);
    if (hypothesis->interval.slow)
        notes_add(
            findings,
            N_("The beat interval in ms is '%s': the pulse computed from it matches %zu of %zu readings."),
            candidate_text(&hypothesis->interval).text, hypothesis->interval.exact,
            hypothesis->readings[CHANNEL_HR]);
    describe_no_reading(&hypothesis->no_reading, findings);
    const struct host_commands *commands = &hypothesis->commands;
    describe_command(N_("The stream began after '%s' was sent."),
                     &(struct sent_message){.bytes = commands->start}, findings);
    describe_command(N_("The keep-alive '%s' was sent at even intervals."), commands->keep_alive,
                     findings);
    describe_command(N_("The stream ended after '%s' was sent."), commands->stop, findings);
}
