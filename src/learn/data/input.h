/* What learning works from: the bytes of one line setting, with what was sent and typed. */
#pragma once

#include "model/channel.h"
#include "wire/log/wire_log.h"

enum { LEARN_BYTE_LIMIT = 4 << 20, LEARN_READING_LIMIT = 500 };

/* A reading describes some moment from this long before it was typed to just after: the display
 * and the port are not updated together. */
#define READING_LATE_S 3.4
#define READING_EARLY_S 0.4

/* The display rows that follow this note are those of an oximeter on the other hand. */
#define WIRE_NOTE_REFERENCE "reference"

/* A display shows SpO2 and the pulse. Arrays that go by channel end after those. */
enum { TYPED_END = CHANNEL_HR + 1 };
#define FOR_TYPED_CHANNELS(channel) \
    for (enum channel(channel) = CHANNEL_SPO2; (int)(channel) < TYPED_END; (channel)++)

struct typed_reading {
    double time_s;
    double values[TYPED_END]; /* NaN where none was typed */
};

struct sent_message {
    double time_s, end_s;
    size_t at; /* how many bytes had been received by then */
    struct buffer bytes;
    bool is_probe; /* the bench's own guess at a start command */
};

static inline bool message_equal(const struct sent_message *a, const struct sent_message *b)
{
    return a && b && a->bytes.size == b->bytes.size &&
           !memcmp(buffer_text(&a->bytes), buffer_text(&b->bytes), a->bytes.size);
}

/* Empty when zeroed. */
struct learn_input {
    struct line line;
    struct received_bytes ARRAY_OF(uint8_t) bytes;
    struct doubles arrivals_s;            /* one for each byte */
    struct byte_marks ARRAY_OF(bool) bad; /* likewise: it failed the parity check */
    unsigned lowered;                     /* those of MODEM_DTR and MODEM_RTS that are low */
    bool is_reference; /* the readings are another oximeter's, and agree only roughly */
    struct typed_readings ARRAY_OF(struct typed_reading) readings;
    struct sent_messages ARRAY_OF(struct sent_message) sent;
    bool expects_probe;
    bool closed; /* later entries are left out: a limit was reached */
};

/* Entries come in order of time. A change of line starts again: what came before was the search
 * for the right one. */
void learn_input_add(struct learn_input *input, const struct wire_entry *entry);

/* Of several line settings, takes the one with the most readings. */
bool learn_input_load(struct learn_input *input, const char *path, struct error *error);
struct learn_input learn_input_copy(const struct learn_input *input);
void learn_input_copy_byte(struct learn_input *copy, const struct learn_input *input, size_t at);
void learn_input_free(struct learn_input *input);

/* Plays what was received and sent to a decoder, and flushes it. */
void learn_input_decode(const struct learn_input *input, struct decoder *decoder);

double learn_input_duration_s(const struct learn_input *input);

/* Whether the display showed no value at all. */
bool reading_is_blank(const struct typed_reading *reading);

/* Whether an oximeter could mean this as a measurement, and not as a code. */
bool typed_is_plausible(enum channel channel, double value);
