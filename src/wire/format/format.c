#include "wire/format/format.h"

bool wire_format_is_packet(const struct ini_section *section)
{
    return text_equal(section->name, "packet") || text_starts_with(section->name, "packet ");
}

static bool add_packet(const struct ini_file *file, const struct ini_section *section,
                       struct wire_format *format, struct error *error)
{
    const struct ini_section *stream = ini_find_section(file, "stream");
    if (format->packets.count == PACKET_LIMIT)
        return INI_FAIL(file, section->line, error, _("a profile may have %d packets at most"),
                        PACKET_LIMIT);
    ARRAY_PUSH(&format->packets, (struct packet){0});
    struct packet *packet = &format->packets.items[format->packets.count - 1];
    if (!packet_load(file, section, stream, format->added, packet, error) ||
        (format->packets.count == 1 &&
         !stuffing_load(file, stream, packet->is_text, &format->stuffing, error)))
        return false;
    if (packet->is_text != format->packets.items[0].is_text)
        return INI_FAIL(file, section->line, error,
                        _("the packets of a profile are all 'bytes' or all 'text'"));
    if (packet->pattern.stretches && !packet->length.pieces.count &&
        !stuffing_closes(&format->stuffing))
        return INI_FAIL(file, section->line, error,
                        _("a pattern with '...' needs 'length', or 'close' in [stream]"));
    if (isnan(packet->rate_hz)) {
        format->fields |= packet->field_mask;
        format->flags |= packet->flag_mask;
    }
    return true;
}

/* Readings come in the order of their packets, and within one in the order of their slots. */
static enum channel choose_pace(const struct wire_format *format)
{
    static const enum channel WAVES[] = {CHANNEL_PLETH, CHANNEL_IR, CHANNEL_RED};
    for (size_t i = 0; i < COUNT_OF(WAVES); i++)
        if (format->fields >> WAVES[i] & 1)
            return WAVES[i];
    enum channel pace = CHANNEL_DERIVED;
    FOR_EACH (packet, &format->packets) {
        const struct field *spo2 = packet->fields[CHANNEL_SPO2].items;
        const struct field *hr = packet->fields[CHANNEL_HR].items;
        if (!isnan(packet->rate_hz) || (!spo2 && !hr))
            continue;
        pace = !hr || (spo2 && spo2->pieces.last_slot >= hr->pieces.last_slot) ? CHANNEL_SPO2
                                                                               : CHANNEL_HR;
        if (spo2 && hr)
            break;
    }
    return pace;
}

struct wire_format *wire_format_load(const struct ini_file *file,
                                     const struct added_channels *added, struct error *error)
{
    const struct ini_section *stream = ini_find_section(file, "stream");
    struct wire_format *format = NEW(struct wire_format);
    format->added = added;
    bool compute = false;
    bool loaded = ini_flag(file, stream, "trust_values", &format->trust_values, error) &&
                  ini_flag(file, stream, "compute", &compute, error);
    FOR_EACH (section, &file->sections)
        if (loaded && wire_format_is_packet(section))
            loaded = add_packet(file, section, format, error);
    format->has_readings = !compute && format->fields & (1U << CHANNEL_SPO2 | 1U << CHANNEL_HR);
    if (loaded && (format->pace = choose_pace(format)) != CHANNEL_DERIVED)
        return format;
    if (loaded)
        ini_error(file, stream->line, error,
                  _("no [packet NAME] of this stream has a waveform, spo2 or hr"));
    wire_format_free(format);
    return NULL;
}

void wire_format_free(struct wire_format *format)
{
    if (!format)
        return;
    FOR_EACH (packet, &format->packets)
        packet_free(packet);
    free(format->packets.items);
    free(format->stuffing.escapes.items);
    free(format);
}
