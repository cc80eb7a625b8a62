#include "wire/format/format.h"

bool wire_format_is_packet(const struct ini_section *section)
{
    return text_equal(section->name, "packet") || text_starts_with(section->name, "packet ");
}

bool command_load(const struct ini_file *file, const struct ini_entry *entry, struct buffer *bytes,
                  struct error *error)
{
    return !entry || (text_parse_hex(entry->value, bytes) && bytes->size <= COMMAND_LIMIT) ||
           INI_FAIL(file, entry->line, error, _("%s takes up to %d bytes in hex, such as 7d 81 a1"),
                    entry->key, COMMAND_LIMIT);
}

/* Of two that fit, the longer. */
int wire_format_find_request(const struct wire_format *format, const struct buffer *sent)
{
    const struct buffer *found = NULL;
    FOR_EACH (request, &format->requests)
        if (request->size <= sent->size && (!found || request->size > found->size) &&
            memcmp(buffer_text(sent) + sent->size - request->size, request->data, request->size) ==
                0)
            found = request;
    return found ? (int)(found - format->requests.items) : NO_REQUEST;
}

static bool load_request(const struct ini_file *file, const struct ini_section *section,
                         struct wire_format *format, struct packet *packet, struct error *error)
{
    struct buffer bytes = {0};
    bool loaded = command_load(file, ini_find(section, "request"), &bytes, error);
    packet->request = wire_format_find_request(format, &bytes);
    if (bytes.size && (packet->request == NO_REQUEST ||
                       format->requests.items[packet->request].size != bytes.size)) {
        packet->request = (int)format->requests.count;
        ARRAY_PUSH(&format->requests, bytes);
    } else {
        buffer_free(&bytes);
    }
    return loaded;
}

/* A profile that has a channel of its own by this name keeps its meaning. */
static enum channel add_interval_channel(const struct ini_file *file, struct added_channels *added)
{
    bool is_sent = false;
    FOR_EACH (section, &file->sections) {
        const char *text = wire_format_is_packet(section) ? ini_text(section, "text") : NULL;
        is_sent |= (wire_format_is_packet(section) && ini_find(section, INTERVAL_KEY)) ||
                   (text && (strcasestr(text, "{" INTERVAL_KEY "}") ||
                             strcasestr(text, "{" INTERVAL_KEY ":")));
    }
    return is_sent && channel_find(INTERVAL_KEY, added) == CHANNEL_COUNT
               ? channel_add_interval(added)
               : CHANNEL_DERIVED;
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
        (channel_find("request", format->added) == CHANNEL_COUNT &&
         !load_request(file, section, format, packet, error)) ||
        (format->packets.count == 1 &&
         !stuffing_load(file, stream, packet->is_text, &format->stuffing, error)))
        return false;
    if (packet->is_text != format->packets.items[0].is_text)
        return INI_FAIL(file, section->line, error,
                        _("the packets of a profile are all 'bytes' or all 'text'"));
    packet->ending_size = stuffing_ending_size(&format->stuffing);
    if (format->pause_s && stuffing_delimits(&format->stuffing))
        return INI_FAIL(file, section->line, error,
                        _("'pause_s' is for bytes that have no 'open' or 'close'"));
    if (packet->pattern.stretches && !packet->length.pieces.count && !format->pause_s &&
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
        if (wire_format_has(format, WAVES[i]))
            return WAVES[i];
    if (wire_format_has(format, format->interval))
        return format->interval;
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

struct wire_format *wire_format_load(const struct ini_file *file, struct added_channels *added,
                                     struct error *error)
{
    const struct ini_section *stream = ini_find_section(file, "stream");
    struct wire_format *format = NEW(struct wire_format);
    format->added = added;
    format->interval = add_interval_channel(file, added);
    bool compute = false;
    bool loaded = ini_flag(file, stream, "trust_values", &format->trust_values, error) &&
                  ini_flag(file, stream, "compute", &compute, error) &&
                  ini_number(file, stream, "pause_s", 0.001, 60, &format->pause_s, error);
    FOR_EACH (section, &file->sections)
        if (loaded && wire_format_is_packet(section))
            loaded = add_packet(file, section, format, error);
    format->has_readings = !compute && format->fields & (1U << CHANNEL_SPO2 | 1U << CHANNEL_HR |
                                                         1U << format->interval);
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
    FOR_EACH (request, &format->requests)
        buffer_free(request);
    free(format->requests.items);
    stuffing_free(&format->stuffing);
    free(format);
}
