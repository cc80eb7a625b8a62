#include "wire/codec/decoder.h"

#include "wire/codec/framer.h"
#include "wire/codec/readings.h"
#include "wire/codec/timebase.h"

/* A read as large as a terminal's buffer has more waiting behind it. */
enum { FULL_READ = 4000, BACKLOG_LIMIT = 1 << 16 };
enum { TICKS_PER_S = 10000 };
static const double WAVE_PAUSE_S = 0.5;

struct packet_state {
    struct frame_body *round;
    int slot;
    int since_row; /* frames of this kind since the last row */
};

struct decoder {
    const struct profile *profile;
    struct decoder_sink sink;
    struct framer *framer;
    struct packet_state packets[PACKET_LIMIT];
    struct readings readings;
    struct sample next; /* gathers waveforms and a beat for the next row */
    bool beat_was_set;

    /* While the waveform has stopped, the frames of this packet make the rows. */
    const struct packet *stand_in;
    double wave_due_s, stood_in_s;

    struct samples batch; /* rows that wait for their times */
    double batch_period_s;
    struct spacing booked; /* for the frame that waits in the framer, so that it is not late */
    size_t booked_rows;
    struct timebase timebase;
    double arrival_s, nominal_s, last_tick;
    uint64_t sample_count;
};

static double now_of(const struct decoder *decoder)
{
    if (decoder->booked_rows)
        return decoder->booked.first_s;
    return isnan(decoder->arrival_s) ? decoder->nominal_s : decoder->arrival_s;
}

static void release_row(struct decoder *decoder, struct sample *sample, double time_s)
{
    decoder->last_tick = fmax(round(time_s * TICKS_PER_S), decoder->last_tick + 1);
    sample->time_s = decoder->last_tick / TICKS_PER_S;
    decoder->sample_count++;
    if (decoder->sink.on_sample)
        decoder->sink.on_sample(decoder->sink.context, sample);
}

/* Also books the times of `waiting` more rows, which arrived with the batch. */
static void release_batch(struct decoder *decoder, size_t waiting)
{
    size_t count = decoder->batch.count;
    if (!count && !waiting)
        return;
    struct spacing spacing = timebase_place(&decoder->timebase, decoder->arrival_s, count + waiting,
                                            decoder->batch_period_s);
    for (size_t i = 0; i < count; i++)
        release_row(decoder, &decoder->batch.items[i],
                    spacing.first_s + (double)i * spacing.step_s);
    decoder->batch.count = 0;
    decoder->booked =
        (struct spacing){spacing.first_s + (double)count * spacing.step_s, spacing.step_s};
    decoder->booked_rows = waiting;
}

static void set_period(struct decoder *decoder, double period_s)
{
    if (period_s != decoder->batch_period_s)
        release_batch(decoder, 0);
    decoder->batch_period_s = period_s;
}

static void add_row(struct decoder *decoder, double period_s)
{
    set_period(decoder, period_s);
    readings_fill(&decoder->readings, now_of(decoder), &decoder->next);
    if (decoder->booked_rows) {
        release_row(decoder, &decoder->next, decoder->booked.first_s);
        decoder->booked.first_s += decoder->booked.step_s;
        decoder->booked_rows--;
    } else {
        ARRAY_PUSH(&decoder->batch, decoder->next);
    }
    decoder->next = sample_empty(NAN, STATUS_NO_DATA);
    decoder->nominal_s += period_s;
    for (size_t i = 0; i < decoder->profile->format->packets.count; i++)
        decoder->packets[i].since_row = 0;
}

static void forget_round(struct packet_state *state, int slots)
{
    for (int slot = 0; slot < slots; slot++)
        state->round[slot].size = 0;
    state->slot = NO_SLOT;
}

static void forget_rounds(struct decoder *decoder)
{
    const struct packets *packets = &decoder->profile->format->packets;
    for (size_t i = 0; i < packets->count; i++)
        forget_round(&decoder->packets[i], packets->items[i].slots);
}

static int find_slot(const struct packet *packet, const struct scope *scope, int previous)
{
    double slot = previous == NO_SLOT ? NAN : previous + 1.0;
    if (packet->slot.pieces.count)
        slot = field_is_due(&packet->slot, scope, NO_SLOT) ? field_read(&packet->slot, scope) : NAN;
    else if (flag_rule_holds(&packet->first_slot, scope))
        slot = 0;
    return slot >= 0 && slot < packet->slots ? (int)slot : NO_SLOT;
}

static void enter_slot(const struct packet *packet, const struct scope *scope,
                       struct packet_state *state)
{
    int slot = find_slot(packet, scope, state->slot);
    if (slot <= state->slot)
        forget_round(state, packet->slots);
    if ((state->slot = slot) != NO_SLOT)
        frame_body_copy(&state->round[slot], scope->body);
}

static void take_beat(struct decoder *decoder, const struct packet *packet,
                      const struct scope *scope, bool needs_edge)
{
    const struct flag_rule *beat = &packet->flags[FLAG_BEAT];
    if (!flag_rule_is_present(beat, scope))
        return;
    bool is_set = flag_rule_holds(beat, scope);
    decoder->next.beat |= is_set && !(needs_edge && decoder->beat_was_set);
    decoder->beat_was_set = is_set;
}

/* Returns a bit for each waveform that has this sample. */
static unsigned take_waves(struct decoder *decoder, struct frame *frame, struct scope scope,
                           size_t index)
{
    unsigned carried = 0;
    for (enum channel id = CHANNEL_PLETH; id < CHANNEL_READINGS; id++) {
        const struct field *field = packet_wave_field(frame->packet, id, index, &scope);
        if (!field_is_due(field, &scope, frame->slot))
            continue;
        decoder->next.values[id] = field_read(field, &scope);
        frame->values.values[id] = decoder->next.values[id];
        carried |= 1U << id;
    }
    if (index == 0 || packet_beat_moves(frame->packet))
        take_beat(decoder, frame->packet, &scope, true);
    return carried;
}

/* Some devices stop the waveform when the finger is out, and go on with the rest. Raw bytes have
 * no times, so there a packet that comes three times without a waveform tells of it. */
static void stand_in_for_wave(struct decoder *decoder, const struct packet *packet,
                              struct packet_state *state)
{
    if (!packet->field_mask && !(packet->flag_mask & ~(1U << FLAG_BEAT)))
        return;
    double interval_s = decoder->profile->reading_interval_s;
    bool overdue = isnan(decoder->arrival_s) ? ++state->since_row >= 3
                                             : decoder->arrival_s > decoder->wave_due_s;
    bool too_soon = decoder->stand_in && decoder->arrival_s < decoder->stood_in_s + interval_s / 2;
    if (too_soon || (!overdue && packet != decoder->stand_in))
        return;
    decoder->stood_in_s = decoder->arrival_s;
    decoder->stand_in = packet;
    decoder->wave_due_s = decoder->arrival_s + 1.5 * interval_s;
    add_row(decoder, interval_s);
}

static void make_rows(struct decoder *decoder, struct frame *frame, struct packet_state *state,
                      const struct scope *scope)
{
    const struct packet *packet = frame->packet;
    bool is_main = isnan(packet->rate_hz);
    unsigned pace = is_main ? 1U << decoder->profile->format->pace : ~0U;
    double period_s = 1 / (is_main ? decoder->profile->rate_hz : packet->rate_hz);
    size_t count = packet_sample_count(packet, frame->body.size), rows = 0;
    if (!count)
        take_beat(decoder, packet, scope, false);
    for (size_t i = 0; i < (count ? count : 1); i++) {
        unsigned carried = count ? take_waves(decoder, frame, *scope, i) : frame->fields;
        frame->fields |= carried;
        frame->values.beat |= decoder->next.beat && packet->flags[FLAG_BEAT].count;
        if (carried & pace) {
            add_row(decoder, period_s);
            rows++;
        }
    }
    if (rows) {
        decoder->stand_in = NULL;
        decoder->wave_due_s = decoder->arrival_s + WAVE_PAUSE_S + 2 * (double)rows * period_s;
    } else if (!packet->slots || frame->slot == packet->slots - 1) {
        stand_in_for_wave(decoder, packet, state);
    }
}

static void read_frame(struct decoder *decoder, struct frame *frame)
{
    const struct packet *packet = frame->packet;
    struct packet_state *state =
        &decoder->packets[packet - decoder->profile->format->packets.items];
    struct scope scope = {&frame->body, state->round, 0};
    if (packet->slots)
        enter_slot(packet, &scope, state);
    if (isnan(decoder->wave_due_s))
        decoder->wave_due_s = decoder->arrival_s + WAVE_PAUSE_S;
    frame->slot = state->slot;
    frame->values = sample_empty(NAN, STATUS_NO_DATA);
    frame->fields = readings_take(&decoder->readings, packet, &scope, frame->slot, now_of(decoder));
    make_rows(decoder, frame, state, &scope);
    if (decoder->sink.on_frame)
        readings_fill(&decoder->readings, now_of(decoder), &frame->values);
}

static void take_frame(void *context, const struct frame *judged)
{
    struct decoder *decoder = context;
    struct frame frame = *judged;
    if (frame.verdict == FRAME_GOOD)
        read_frame(decoder, &frame);
    else if (frame.verdict != FRAME_PADDING)
        forget_rounds(decoder);
    decoder->booked_rows = 0;
    if (decoder->sink.on_frame)
        decoder->sink.on_frame(decoder->sink.context, &frame);
}

struct decoder *decoder_new(const struct profile *profile, struct decoder_sink sink)
{
    struct decoder *decoder = NEW(struct decoder);
    const struct packets *packets = &profile->format->packets;
    decoder->profile = profile;
    decoder->sink = sink;
    decoder->framer = framer_new(profile->format, take_frame, decoder);
    decoder->readings = readings_start(profile->format, profile->reading_interval_s);
    decoder->next = sample_empty(NAN, STATUS_NO_DATA);
    decoder->wave_due_s = NAN;
    decoder->last_tick = -INFINITY;
    for (size_t i = 0; i < packets->count; i++)
        if (packets->items[i].slots)
            decoder->packets[i].round = frame_bodies_new((size_t)packets->items[i].slots);
    forget_rounds(decoder);
    return decoder;
}

void decoder_free(struct decoder *decoder)
{
    if (!decoder)
        return;
    for (size_t i = 0; i < PACKET_LIMIT; i++)
        free(decoder->packets[i].round);
    framer_free(decoder->framer);
    free(decoder->batch.items);
    free(decoder);
}

void decoder_push(struct decoder *decoder, double time_s, const uint8_t *bytes, const bool *bad,
                  size_t size)
{
    bool was_holding = decoder->batch.count > 0;
    decoder->arrival_s = time_s;
    size_t waiting = framer_push(decoder->framer, bytes, bad, size, !isnan(time_s));
    waiting = decoder->booked_rows ? 0 : waiting;
    if (waiting)
        set_period(decoder, 1 / decoder->profile->rate_hz);
    /* What looks like a gap may be the start of a backlog from a host that was held up. */
    bool is_late = was_holding ||
                   timebase_would_jump(&decoder->timebase, time_s, decoder->batch.count + waiting);
    if (!is_late || size < FULL_READ || decoder->batch.count >= BACKLOG_LIMIT)
        release_batch(decoder, waiting);
}

void decoder_flush(struct decoder *decoder)
{
    framer_flush(decoder->framer);
    release_batch(decoder, 0);
    forget_rounds(decoder);
    decoder->wave_due_s = NAN;
}

struct decoder_counts decoder_counts(const struct decoder *decoder)
{
    struct decoder_counts counts = framer_counts(decoder->framer);
    counts.samples = decoder->sample_count;
    return counts;
}
