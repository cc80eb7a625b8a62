#include "learn/evidence.h"

#include <math.h>

#include "base/core/language.h"
#include "base/core/text.h"

/* A relay hands one command over in pieces, but no further apart than this. */
#define MESSAGE_GAP_S 0.03

static void change_line(struct evidence *evidence, struct line line)
{
    if (line_equal(evidence->line, line))
        return;
    if (evidence->readings.count > 0) {
        evidence->closed = true;
        return;
    }
    struct evidence former = *evidence;
    *evidence = (struct evidence){.line = line};
    evidence_free(&former);
}

static void add_received(struct evidence *evidence, const struct wire_entry *entry)
{
    if (evidence->bytes.count + entry->size > EVIDENCE_BYTE_LIMIT) {
        evidence->closed = evidence->readings.count > 0;
        if (evidence->closed)
            return;
        evidence->bytes.count = evidence->arrivals_s.count = 0;
    }
    for (size_t i = 0; i < entry->size; i++) {
        ARRAY_PUSH(&evidence->bytes, entry->bytes[i]);
        ARRAY_PUSH(&evidence->arrivals_s, entry->time_s);
    }
}

static void add_sent(struct evidence *evidence, const struct wire_entry *entry)
{
    struct sent_messages *sent = &evidence->sent;
    if (sent->count == 0 || entry->time_s - sent->items[sent->count - 1].end_s > MESSAGE_GAP_S)
        ARRAY_PUSH(sent, (struct sent_message){.time_s = entry->time_s,
                                               .is_probe = evidence->expects_probe});
    evidence->expects_probe = false;
    struct sent_message *message = &sent->items[sent->count - 1];
    message->end_s = entry->time_s;
    buffer_add(&message->bytes, entry->bytes, entry->size);
}

void evidence_add(struct evidence *evidence, const struct wire_entry *entry)
{
    if (evidence->closed)
        return;
    switch (entry->kind) {
    case WIRE_LINE:
        change_line(evidence, entry->line);
        break;
    case WIRE_RX:
        add_received(evidence, entry);
        break;
    case WIRE_TX:
        add_sent(evidence, entry);
        break;
    case WIRE_DISPLAY:
        ARRAY_PUSH(&evidence->readings,
                   (struct typed_reading){entry->time_s, {entry->spo2, entry->hr}});
        evidence->closed = evidence->readings.count == EVIDENCE_READING_LIMIT;
        break;
    case WIRE_NOTE:
        evidence->expects_probe = text_equal(entry->note, WIRE_NOTE_PROBE);
        break;
    }
}

bool evidence_load(struct evidence *evidence, const char *path, struct error *error)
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
            evidence_add(evidence, &entry);
    }
    wire_log_close(log);
    return !error->text[0];
}

void evidence_free(struct evidence *evidence)
{
    FOR_EACH (message, &evidence->sent)
        buffer_free(&message->bytes);
    free(evidence->sent.items);
    free(evidence->bytes.items);
    free(evidence->arrivals_s.items);
    free(evidence->readings.items);
    *evidence = (struct evidence){0};
}

double evidence_duration_s(const struct evidence *evidence)
{
    const struct doubles *arrivals = &evidence->arrivals_s;
    return arrivals->count ? arrivals->items[arrivals->count - 1] - arrivals->items[0] : 0;
}

bool reading_is_blank(const struct typed_reading *reading)
{
    return isnan(reading->values[VITAL_SPO2]) && isnan(reading->values[VITAL_HR]);
}

bool vital_is_plausible(enum vital vital, double value)
{
    return vital == VITAL_SPO2 ? value >= 35 && value <= 100 : value >= 20 && value <= 250;
}
