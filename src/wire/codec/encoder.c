#include "wire/codec/encoder.h"

#include "wire/format/format.h"

enum { BEAT_CLOCK_HZ = 100 };
enum { FILL_SAMPLES = 4 }; /* where the size of a packet is the sender's choice */

struct sender {
    const struct packet *packet;
    size_t size;              /* of its binary frames */
    struct frame_body *round; /* a frame for each slot, or just the one */
    int slot;
};

struct encoder {
    const struct profile *profile;
    struct sender senders[PACKET_LIMIT];
    size_t sender_count;
    struct sender *wave;                                    /* NULL without a waveform */
    struct pending_samples ARRAY_OF(struct sample) samples; /* for the next waveform packet */
    struct request_marks marks;
    struct sample latest;
    double until_beat_s;
    double until_readings; /* samples before the next readings are due */
};

struct frame_extent {
    size_t front, back; /* bytes needed at either end of a frame */
};

static void extend(struct frame_extent *extent, const struct pieces *pieces, int shift)
{
    for (size_t i = 0; i < pieces->count; i++) {
        int index = pieces->items[i].index;
        size_t *end = index < 0 ? &extent->back : &extent->front;
        size_t needed = (size_t)(index < 0 ? -index : index + shift + 1);
        *end = needed > *end ? needed : *end;
    }
}

/* The least that holds all the pieces, where the pattern leaves the size open. */
static size_t choose_size(const struct packet *packet)
{
    const struct pattern *pattern = &packet->pattern;
    if (!pattern->stretches)
        return pattern->sets.count;
    struct frame_extent extent = {pattern->head, pattern->sets.count - pattern->head};
    int repeat = packet->repeat == REPEAT_FILL ? FILL_SAMPLES : packet->repeat;
    for (int id = 0; id < CHANNEL_DERIVED; id++)
        FOR_EACH (field, &packet->fields[id])
            extend(&extent, &field->pieces, channel_is_wave(id) ? (repeat - 1) * packet->step : 0);
    for (int id = 0; id < FLAG_COUNT; id++)
        FOR_EACH (test, &packet->flags[id])
            extend(&extent, &test->pieces, 0);
    FOR_EACH (test, &packet->first_slot)
        extend(&extent, &test->pieces, 0);
    extend(&extent, &packet->slot.pieces, 0);
    extend(&extent, &packet->length.pieces, 0);
    extend(&extent, &packet->check.place, 0);
    return extent.front + extent.back < FRAME_LIMIT ? extent.front + extent.back : FRAME_LIMIT;
}

struct encoder *encoder_new(const struct profile *profile)
{
    const struct wire_format *format = profile->format;
    struct encoder *encoder = NEW(struct encoder);
    encoder->profile = profile;
    FOR_EACH (packet, &format->packets) {
        if (!isnan(packet->rate_hz))
            continue;
        struct sender *sender = &encoder->senders[encoder->sender_count++];
        *sender = (struct sender){packet, choose_size(packet),
                                  frame_bodies_new(packet->slots ? (size_t)packet->slots : 1), 0};
        if (!encoder->wave && channel_is_wave(format->pace) && packet->fields[format->pace].count)
            encoder->wave = sender;
    }
    return encoder;
}

void encoder_free(struct encoder *encoder)
{
    if (!encoder)
        return;
    for (size_t i = 0; i < encoder->sender_count; i++)
        free(encoder->senders[i].round);
    free(encoder->marks.items);
    free(encoder->samples.items);
    free(encoder);
}

/* A status that the device cannot express becomes the next milder one that hides the values. */
static unsigned flags_for(const struct wire_format *format, struct sample sample)
{
    unsigned flags = (unsigned)sample.beat << FLAG_BEAT;
    int flag = sample.status == STATUS_NO_DATA ? FLAG_SENSOR_OFF : (int)sample.status - STATUS_POOR;
    while (flag > FLAG_NO_PULSE && !(format->flags >> flag & 1))
        flag--;
    flags |= flag >= 0 ? 1U << flag : 0;
    for (enum channel id = CHANNEL_READINGS; id < CHANNEL_ADDED; id++)
        flags |= (unsigned)(isnan(sample.values[id]) != 0) << (FLAG_NO_SPO2 + id - CHANNEL_SPO2);
    return flags;
}

/* A packet with a flag that is plain "yes" or "no" can be sent only while that is so. */
static bool can_express(const struct packet *packet, unsigned flags)
{
    for (int id = 0; id < FLAG_COUNT; id++) {
        const struct flag_test *test = packet->flags[id].items;
        if (test && !test->pieces.count && !test->word && test->negated == (flags >> id & 1))
            return false;
    }
    return true;
}

static void write_reading(const struct packet *packet, enum channel id, const struct scope *scope,
                          double value)
{
    const struct field *field = packet->fields[id].items;
    field_write(field, scope, &packet->pattern, value);
    /* With an offset and no code for "none", the lowest value may pass for a reading. */
    if (isnan(value) && pieces_are_present(&field->pieces, scope) && id < CHANNEL_ADDED &&
        channel_is_valid(channel_info(id, NULL), field_read(field, scope)))
        field_write(field, scope, &packet->pattern, INFINITY);
}

static void write_waves(const struct encoder *encoder, const struct sender *sender,
                        struct scope scope)
{
    const struct packet *packet = sender->packet;
    for (size_t i = 0; i < packet_sample_count(packet, sender->size); i++) {
        struct sample sample =
            sender == encoder->wave ? encoder->samples.items[i] : encoder->latest;
        for (enum channel id = CHANNEL_PLETH; id < CHANNEL_READINGS; id++) {
            const struct field *field = packet_wave_field(packet, id, i, &scope);
            if (field)
                field_write(field, &scope, &packet->pattern, sample.values[id]);
        }
        if (packet_beat_moves(packet))
            flag_rule_write(&packet->flags[FLAG_BEAT], &scope, sample.beat);
    }
}

/* Flags may share bits, so those that are raised are written last. */
static void write_flags(const struct packet *packet, const struct scope *scope, unsigned flags,
                        struct buffer *words)
{
    int count = packet_beat_moves(packet) ? FLAG_BEAT : FLAG_COUNT;
    for (unsigned raised = 0; raised <= 1; raised++) {
        for (int id = 0; id < count; id++) {
            const char *word = (flags >> id & 1) == raised
                                   ? flag_rule_write(&packet->flags[id], scope, raised)
                                   : NULL;
            if (word)
                buffer_add_item(words, " ", word);
        }
    }
}

static void write_frame(const struct encoder *encoder, const struct sender *sender, unsigned flags,
                        struct buffer *words)
{
    const struct packet *packet = sender->packet;
    struct scope scope = {&sender->round[sender->slot], sender->round, 0};
    struct sample sample = encoder->latest;
    if (packet->length.pieces.count)
        field_write(&packet->length, &scope, &packet->pattern, (double)sender->size);
    if (packet->slot.pieces.count)
        field_write(&packet->slot, &scope, &packet->pattern, sender->slot);
    flag_rule_write(&packet->first_slot, &scope, sender->slot == 0);
    write_waves(encoder, sender, scope);
    for (enum channel id = CHANNEL_READINGS; id < CHANNEL_DERIVED; id++) {
        const struct field *field = packet->fields[id].items;
        /* One that is spread over slots is written once a round, so that its parts agree. */
        if (field && (field->pieces.last_slot == NO_SLOT || sender->slot == 0))
            write_reading(packet, id, &scope, sample.values[id]);
    }
    write_flags(packet, &scope, flags, words);
    packet_write_checksum(packet, scope.body);
}

static void send_frame(struct encoder *encoder, struct sender *sender, unsigned flags,
                       struct buffer *bytes)
{
    const struct packet *packet = sender->packet;
    struct frame_body *body = &sender->round[sender->slot];
    for (int slot = 0; sender->slot == 0 && slot < (packet->slots ? packet->slots : 1); slot++) {
        if (packet->is_text)
            line_template_blank(&packet->template, &sender->round[slot]);
        else
            pattern_blank(&packet->pattern, sender->size, &sender->round[slot]);
    }
    const struct request_marks *marks = &encoder->marks;
    if (packet->request != NO_REQUEST &&
        (!marks->count || marks->items[marks->count - 1].request != packet->request))
        ARRAY_PUSH(&encoder->marks, (struct request_mark){bytes->size, packet->request});
    AUTO_FREE struct buffer words = {0};
    write_frame(encoder, sender, flags, &words);
    /* A line is written from its numbers, and again once the checksum of that is among them. */
    for (int pass = 0; packet->is_text && pass < 2; pass++) {
        line_template_render(&packet->template, buffer_text(&words), body);
        stuffing_add_ending(&encoder->profile->format->stuffing, body);
        buffer_clear(&words);
        write_frame(encoder, sender, flags, &words);
    }
    stuffing_wrap(&encoder->profile->format->stuffing, body, bytes);
    sender->slot = sender->slot + 1 < packet->slots ? sender->slot + 1 : 0;
}

/* Sends each other packet that is due and carries something that no earlier one has sent. */
static void send_others(struct encoder *encoder, unsigned flags, bool readings_due,
                        struct buffer *bytes)
{
    const unsigned every_sample =
        1U << CHANNEL_IR | 1U << CHANNEL_RED | 1U << (CHANNEL_DERIVED + FLAG_BEAT);
    const struct packet *wave = encoder->wave ? encoder->wave->packet : NULL;
    unsigned sent = 1U << CHANNEL_PLETH;
    if (wave && can_express(wave, flags))
        sent |= wave->field_mask | wave->flag_mask << CHANNEL_DERIVED;
    for (size_t i = 0; i < encoder->sender_count; i++) {
        struct sender *sender = &encoder->senders[i];
        const struct packet *packet = sender->packet;
        unsigned unsent = (packet->field_mask | packet->flag_mask << CHANNEL_DERIVED) & ~sent;
        if (!(flags >> FLAG_BEAT & 1))
            unsent &= ~(1U << (CHANNEL_DERIVED + FLAG_BEAT));
        if (sender == encoder->wave || !(readings_due ? unsent : unsent & every_sample) ||
            !can_express(packet, flags))
            continue;
        do
            send_frame(encoder, sender, flags, bytes);
        while (sender->slot != 0);
        sent |= unsent;
    }
}

static void send_wave(struct encoder *encoder, unsigned flags, struct buffer *bytes)
{
    struct sender *sender = encoder->wave;
    const struct packet *packet = sender->packet;
    ARRAY_PUSH(&encoder->samples, encoder->latest);
    if (encoder->samples.count < packet_sample_count(packet, sender->size))
        return;
    FOR_EACH (sample, &encoder->samples)
        flags |= (unsigned)sample->beat << FLAG_BEAT;
    /* A waveform that itself lies in slots takes a whole round for each sample. */
    bool whole_round = packet->fields[encoder->profile->format->pace].items->pieces.last_slot >= 0;
    if (can_express(packet, flags)) {
        do
            send_frame(encoder, sender, flags, bytes);
        while (whole_round && sender->slot != 0);
    }
    encoder->samples.count = 0;
}

/* Returns whether a beat ends at this sample. */
static bool pace_beats(struct encoder *encoder)
{
    const struct profile *profile = encoder->profile;
    struct sample *latest = &encoder->latest;
    double interval_s = isnan(latest->hr) ? 1 : 60 / latest->hr;
    latest->values[profile->format->interval] = isnan(latest->hr) ? NAN : 1000 * interval_s;
    bool is_due = (encoder->until_beat_s -= 1 / encoder_rate_hz(profile)) < 0;
    encoder->until_beat_s += is_due ? interval_s : 0;
    return is_due;
}

double encoder_rate_hz(const struct profile *profile)
{
    return profile->format->pace == profile->format->interval ? BEAT_CLOCK_HZ : profile->rate_hz;
}

const struct request_marks *encoder_marks(const struct encoder *encoder)
{
    return &encoder->marks;
}

void encoder_push(struct encoder *encoder, const struct sample *sample, struct buffer *bytes)
{
    const struct profile *profile = encoder->profile;
    encoder->latest = *sample;
    if (sample->status > STATUS_POOR)
        encoder->latest.spo2 = encoder->latest.hr = encoder->latest.pi = NAN;
    encoder->marks.count = 0;
    bool has_beat = profile->has_intervals && pace_beats(encoder);
    if (profile->format->pace == profile->format->interval && !has_beat)
        return;
    unsigned flags = flags_for(profile->format, encoder->latest);
    bool readings_due = !encoder->wave || encoder->until_readings < 0.5;
    if (readings_due)
        encoder->until_readings += profile->reading_interval_s * profile->rate_hz;
    encoder->until_readings--;
    send_others(encoder, flags, readings_due, bytes);
    if (encoder->wave)
        send_wave(encoder, flags, bytes);
}
