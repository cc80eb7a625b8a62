#include "learn/data/input.h"

#include "wire/codec/decoder.h"

/* A relay hands one command over in pieces, but no further apart than this. */
#define MESSAGE_GAP_S 0.03
#define SHORTEST_POLL_S 0.004
#define REFERENCE_INTERVAL_S 3.9 /* readings any closer only repeat each other */

/* A command that was understood at this baud rate may be what started the stream. */
static void change_line(struct learn_input *input, const struct wire_entry *entry)
{
    if (line_equal(input->line, entry->line))
        return;
    size_t kept = 0;
    FOR_EACH (message, &input->sent)
        if (input->line.baud == entry->line.baud && input->bytes.count > 0 && message->at == 0) {
            double delay_s = entry->time_s - input->arrivals_s.items[0];
            message->time_s += delay_s;
            message->end_s += delay_s;
            input->sent.items[kept++] = *message;
        } else {
            buffer_free(&message->bytes);
        }
    input->sent.count = kept;
    input->bytes.count = input->arrivals_s.count = input->bad.count = input->readings.count = 0;
    input->closed = input->expects_probe = false;
    input->line = entry->line;
}

static void add_received(struct learn_input *input, const struct wire_entry *entry)
{
    if (input->bytes.count + entry->size > LEARN_BYTE_LIMIT) {
        input->closed = input->readings.count > 0;
        if (input->closed)
            return;
        input->bytes.count = input->arrivals_s.count = input->bad.count = 0;
        FOR_EACH (message, &input->sent)
            message->at = 0;
    }
    for (size_t i = 0; i < entry->size; i++) {
        ARRAY_PUSH(&input->bytes, entry->bytes[i]);
        ARRAY_PUSH(&input->arrivals_s, entry->time_s);
        ARRAY_PUSH(&input->bad, entry->bad && entry->bad[i]);
    }
}

/* Fast polls are as close as pieces are, but they are answered, or repeat themselves. */
static bool continues(const struct sent_message *last, const struct wire_entry *entry, size_t at)
{
    bool repeats =
        last->bytes.size == entry->size && !memcmp(last->bytes.data, entry->bytes, entry->size);
    return entry->time_s - last->end_s <=
           (repeats || last->at < at ? SHORTEST_POLL_S : MESSAGE_GAP_S);
}

static void add_sent(struct learn_input *input, const struct wire_entry *entry)
{
    struct sent_messages *sent = &input->sent;
    if (entry->size == 0)
        return;
    if (sent->count == 0 || !continues(&sent->items[sent->count - 1], entry, input->bytes.count))
        ARRAY_PUSH(sent, (struct sent_message){.time_s = entry->time_s,
                                               .at = input->bytes.count,
                                               .is_probe = input->expects_probe});
    input->expects_probe = false;
    struct sent_message *message = &sent->items[sent->count - 1];
    message->end_s = entry->time_s;
    buffer_add(&message->bytes, entry->bytes, entry->size);
}

static void add_reading(struct learn_input *input, const struct wire_entry *entry)
{
    struct typed_reading reading = {entry->time_s, {[CHANNEL_SPO2] = entry->spo2, entry->hr}};
    if (input->is_reference && input->readings.count > 0) {
        const struct typed_reading *last = &input->readings.items[input->readings.count - 1];
        if (reading.time_s < last->time_s + REFERENCE_INTERVAL_S &&
            reading_is_blank(last) == reading_is_blank(&reading))
            return;
    }
    ARRAY_PUSH(&input->readings, reading);
    input->closed = input->readings.count == LEARN_READING_LIMIT;
}

static void add_note(struct learn_input *input, const char *note)
{
    unsigned outputs;
    if (wire_note_modem(note, &outputs))
        input->lowered = MODEM_OUTPUTS & ~outputs;
    input->expects_probe = text_equal(note, WIRE_NOTE_PROBE);
    input->is_reference |= text_equal(note, WIRE_NOTE_REFERENCE);
}

void learn_input_add(struct learn_input *input, const struct wire_entry *entry)
{
    if (input->closed || entry->is_late || (entry->kind == WIRE_RX && entry->time_s < 0))
        return;
    switch (entry->kind) {
    case WIRE_LINE:
        change_line(input, entry);
        break;
    case WIRE_RX:
        add_received(input, entry);
        break;
    case WIRE_TX:
        add_sent(input, entry);
        break;
    case WIRE_DISPLAY:
        add_reading(input, entry);
        break;
    case WIRE_NOTE:
        add_note(input, entry->note);
        break;
    }
}

static void keep_fuller(struct learn_input *kept, const struct learn_input *other)
{
    if (other->readings.count <= kept->readings.count)
        return;
    learn_input_free(kept);
    *kept = learn_input_copy(other);
}

bool learn_input_load(struct learn_input *input, const char *path, struct error *error)
{
    struct wire_log *log = wire_log_open(path, error);
    if (!log)
        return false;
    error->text[0] = '\0';
    struct wire_entry entry;
    struct learn_input earlier = {0};
    while (!error->text[0] && wire_log_next(log, &entry, error)) {
        if (entry.kind == WIRE_LINE)
            keep_fuller(&earlier, input);
        if (isnan(entry.time_s))
            error_set(error,
                      _("%s is not a wire log: learning needs the times of the bytes and readings "
                        "of the display. Record them with: oxibench learn --port PATH"),
                      path);
        else
            learn_input_add(input, &entry);
    }
    keep_fuller(input, &earlier);
    learn_input_free(&earlier);
    wire_log_close(log);
    return !error->text[0];
}

void learn_input_copy_byte(struct learn_input *copy, const struct learn_input *input, size_t at)
{
    ARRAY_PUSH(&copy->bytes, input->bytes.items[at]);
    ARRAY_PUSH(&copy->arrivals_s, input->arrivals_s.items[at]);
    ARRAY_PUSH(&copy->bad, input->bad.items[at]);
}

struct learn_input learn_input_copy(const struct learn_input *input)
{
    struct learn_input copy = {
        .line = input->line, .lowered = input->lowered, .is_reference = input->is_reference};
    for (size_t at = 0; at < input->bytes.count; at++)
        learn_input_copy_byte(&copy, input, at);
    FOR_EACH (reading, &input->readings)
        ARRAY_PUSH(&copy.readings, *reading);
    FOR_EACH (message, &input->sent) {
        struct sent_message own = *message;
        own.bytes = (struct buffer){0};
        buffer_add(&own.bytes, message->bytes.data, message->bytes.size);
        ARRAY_PUSH(&copy.sent, own);
    }
    return copy;
}

void learn_input_free(struct learn_input *input)
{
    FOR_EACH (message, &input->sent)
        buffer_free(&message->bytes);
    free(input->sent.items);
    free(input->bytes.items);
    free(input->arrivals_s.items);
    free(input->bad.items);
    free(input->readings.items);
    *input = (struct learn_input){0};
}

void learn_input_decode(const struct learn_input *input, struct decoder *decoder)
{
    const double *arrivals_s = input->arrivals_s.items;
    const struct sent_message *sent = input->sent.items;
    for (size_t at = 0, end = 0, next = 0; at < input->bytes.count; at = end) {
        for (; next < input->sent.count && sent[next].at <= at; next++)
            decoder_note_sent(decoder, (const uint8_t *)sent[next].bytes.data,
                              sent[next].bytes.size);
        size_t last = next < input->sent.count ? sent[next].at : input->bytes.count;
        while (end < last && arrivals_s[end] == arrivals_s[at])
            end++;
        decoder_push(decoder, arrivals_s[at], input->bytes.items + at, input->bad.items + at,
                     end - at);
    }
    decoder_flush(decoder);
}

double learn_input_duration_s(const struct learn_input *input)
{
    const struct doubles *arrivals = &input->arrivals_s;
    return arrivals->count ? arrivals->items[arrivals->count - 1] - arrivals->items[0] : 0;
}

bool reading_is_blank(const struct typed_reading *reading)
{
    return isnan(reading->values[CHANNEL_SPO2]) && isnan(reading->values[CHANNEL_HR]);
}

bool typed_is_plausible(enum channel channel, double value)
{
    return channel == CHANNEL_SPO2 ? value >= 35 && value <= 100 : value >= 20 && value <= 250;
}
