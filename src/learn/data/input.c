#include "learn/data/input.h"

/* A relay hands one command over in pieces, but no further apart than this. */
#define MESSAGE_GAP_S 0.03

static void change_line(struct learn_input *input, struct line line)
{
    if (line_equal(input->line, line))
        return;
    if (input->readings.count > 0) {
        input->closed = true;
        return;
    }
    struct learn_input former = *input;
    *input = (struct learn_input){.line = line};
    learn_input_free(&former);
}

static void add_received(struct learn_input *input, const struct wire_entry *entry)
{
    if (input->bytes.count + entry->size > LEARN_BYTE_LIMIT) {
        input->closed = input->readings.count > 0;
        if (input->closed)
            return;
        input->bytes.count = input->arrivals_s.count = 0;
    }
    for (size_t i = 0; i < entry->size; i++) {
        ARRAY_PUSH(&input->bytes, entry->bytes[i]);
        ARRAY_PUSH(&input->arrivals_s, entry->time_s);
    }
}

static void add_sent(struct learn_input *input, const struct wire_entry *entry)
{
    struct sent_messages *sent = &input->sent;
    if (sent->count == 0 || entry->time_s - sent->items[sent->count - 1].end_s > MESSAGE_GAP_S)
        ARRAY_PUSH(
            sent, (struct sent_message){.time_s = entry->time_s, .is_probe = input->expects_probe});
    input->expects_probe = false;
    struct sent_message *message = &sent->items[sent->count - 1];
    message->end_s = entry->time_s;
    buffer_add(&message->bytes, entry->bytes, entry->size);
}

void learn_input_add(struct learn_input *input, const struct wire_entry *entry)
{
    if (input->closed || entry->is_late || (entry->kind == WIRE_RX && entry->time_s < 0))
        return;
    switch (entry->kind) {
    case WIRE_LINE:
        change_line(input, entry->line);
        break;
    case WIRE_RX:
        add_received(input, entry);
        break;
    case WIRE_TX:
        add_sent(input, entry);
        break;
    case WIRE_DISPLAY:
        ARRAY_PUSH(&input->readings, (struct typed_reading){
                                         entry->time_s, {[CHANNEL_SPO2] = entry->spo2, entry->hr}});
        input->closed = input->readings.count == LEARN_READING_LIMIT;
        break;
    case WIRE_NOTE:
        input->expects_probe = text_equal(entry->note, WIRE_NOTE_PROBE);
        break;
    }
}

bool learn_input_load(struct learn_input *input, const char *path, struct error *error)
{
    struct wire_log *log = wire_log_open(path, error);
    if (!log)
        return false;
    error->text[0] = '\0';
    struct wire_entry entry;
    while (!error->text[0] && wire_log_next(log, &entry, error)) {
        if (isnan(entry.time_s))
            error_set(error,
                      _("%s is not a wire log: learning needs the times of the bytes and readings "
                        "of the display. Record them with: oxibench learn --port PATH"),
                      path);
        else
            learn_input_add(input, &entry);
    }
    wire_log_close(log);
    return !error->text[0];
}

void learn_input_free(struct learn_input *input)
{
    FOR_EACH (message, &input->sent)
        buffer_free(&message->bytes);
    free(input->sent.items);
    free(input->bytes.items);
    free(input->arrivals_s.items);
    free(input->readings.items);
    *input = (struct learn_input){0};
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
