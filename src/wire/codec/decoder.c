#include "wire/codec/decoder.h"

#include "wire/codec/framer.h"
#include "wire/codec/readings.h"
#include "wire/codec/timebase.h"

/* A read as large as a terminal's buffer has more waiting behind it. */
enum { FULL_READ = 4000, BACKLOG_LIMIT = 1 << 16 };
enum { TICKS_PER_S = 10000 };
static const double WAVE_PAUSE_S = 0.5;
static const double MEASURING_S = 2, LEAST_MEASURING_S = 0.5, LONGEST_BURST_GAP_S = 1.2;
enum { BARE_LINE_BITS = 4 };

struct packet_state {
    struct frame_body *round;
    int slot;
    int since_row; /* frames of this kind since the last row */
};

/* Finds the true rate of a device whose rate may be any. The rows wait meanwhile. */
struct rate_meter {
    bool is_done;
    double period_s;        /* 0 until it is known */
    double first_s, last_s; /* arrivals */
    size_t first_rows, last_rows;
};

struct decoder {
    const struct profile *profile;
    struct decoder_sink sink;
    struct framer *framer;
    struct packet_state packets[PACKET_LIMIT];
    struct readings readings;
    struct sample next; /* gathers waveforms and a beat for the next row */
    bool beat_was_set;
    double last_interval; /* as read */
    const struct packet *last_packet;
    struct buffer sent; /* since the device last spoke */

    /* While the waveform has stopped, the frames of this packet make the rows. */
    const struct packet *stand_in;
    double wave_due_s, stood_in_s;

    struct samples batch; /* rows that wait for their times */
    double batch_period_s;
    struct spacing booked; /* for the frame that waits in the framer, so that it is not late */
    size_t booked_rows;
    struct timebase timebase;
    struct rate_meter meter;
    bool batch_is_wave;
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

/* The first read is left out of the count: it may hold a backlog. Returns whether the rows must
 * wait for more. */
static bool measure_rate(struct decoder *decoder)
{
    struct rate_meter *meter = &decoder->meter;
    size_t rows = decoder->batch.count;
    if (meter->is_done || !decoder->batch_is_wave || !rows || isnan(decoder->arrival_s))
        return false;
    if (rows > meter->last_rows) {
        if (!meter->last_rows || decoder->arrival_s > meter->last_s + LONGEST_BURST_GAP_S)
            meter->first_s = decoder->arrival_s;
        if (decoder->arrival_s == meter->first_s)
            meter->first_rows = rows;
        meter->last_s = decoder->arrival_s;
        meter->last_rows = rows;
    }
    return meter->last_s - meter->first_s < MEASURING_S && rows < BACKLOG_LIMIT;
}

static double true_period_s(struct decoder *decoder)
{
    struct rate_meter *meter = &decoder->meter;
    double elapsed_s = meter->last_s - meter->first_s;
    if (!meter->is_done && elapsed_s >= LEAST_MEASURING_S)
        *meter = (struct rate_meter){.is_done = true,
                                     .period_s = elapsed_s /
                                                 (double)(meter->last_rows - meter->first_rows)};
    else if (!meter->is_done)
        *meter = (struct rate_meter){0};
    return decoder->batch_is_wave && meter->period_s ? meter->period_s : decoder->batch_period_s;
}

/* Also books the times of `waiting` more rows, which arrived with the batch. */
static void release_batch(struct decoder *decoder, size_t waiting)
{
    size_t count = decoder->batch.count;
    if (!count && !waiting)
        return;
    struct spacing spacing = timebase_place(&decoder->timebase, decoder->arrival_s, count + waiting,
                                            true_period_s(decoder));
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
    decoder->batch_is_wave = sample_has_wave(&decoder->next);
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

/* A packet without a waveform brings an interval for each beat. One with a waveform repeats the
 * latest, as does a reply, until another number tells of a new one. */
static void take_interval(struct decoder *decoder, const struct frame *frame)
{
    enum channel id = decoder->profile->format->interval;
    if (!(frame->fields >> id & 1))
        return;
    double interval = decoder->readings.values[id].value;
    bool is_repeated = frame->packet->field_mask & ((1U << CHANNEL_READINGS) - 1) ||
                       frame->packet->request != NO_REQUEST;
    if (!is_repeated || (interval != decoder->last_interval && !isnan(interval)))
        decoder->next.interval_s = readings_take_beat(&decoder->readings, now_of(decoder));
    decoder->next.beat |= !is_repeated && decoder->next.interval_s > 0;
    decoder->last_interval = interval;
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
    if (pace == 1U << decoder->profile->format->interval && isnan(decoder->arrival_s) &&
        decoder->next.interval_s > 0)
        period_s = decoder->next.interval_s;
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
    frame->arrival_s = decoder->arrival_s;
    frame->values = sample_empty(NAN, STATUS_NO_DATA);
    frame->fields = readings_take(&decoder->readings, packet, &scope, frame->slot, now_of(decoder));
    frame->is_impossible = decoder->readings.was_impossible;
    take_interval(decoder, frame);
    make_rows(decoder, frame, state, &scope);
    if (decoder->sink.on_frame)
        readings_fill(&decoder->readings, now_of(decoder), &frame->values);
}

/* A line of one or two bare numbers may be the torn end of a longer one. */
static bool may_be_fragment(const struct decoder *decoder, const struct packet *packet)
{
    return packet->evidence == EVIDENCE_WEAK && packet->fixed_bits <= BARE_LINE_BITS &&
           packet != decoder->last_packet;
}

static void take_frame(void *context, const struct frame *judged)
{
    struct decoder *decoder = context;
    struct frame frame = *judged;
    if (frame.verdict == FRAME_GOOD && may_be_fragment(decoder, frame.packet))
        frame.verdict = FRAME_REJECTED;
    if (frame.verdict != FRAME_PADDING)
        decoder->last_packet = frame.packet;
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
    decoder->meter.is_done = !profile->rate_varies;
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
    buffer_free(&decoder->sent);
    free(decoder->batch.items);
    free(decoder);
}

static void end_burst(struct decoder *decoder)
{
    framer_flush(decoder->framer);
    if (!measure_rate(decoder))
        release_batch(decoder, 0);
}

/* A read has the time of its last byte. */
static bool follows_pause(const struct decoder *decoder, double time_s, size_t size)
{
    const struct profile *profile = decoder->profile;
    return profile->format->pause_s &&
           time_s - (double)size * line_byte_s(profile->line) - decoder->arrival_s >=
               profile->format->pause_s;
}

void decoder_note_sent(struct decoder *decoder, const uint8_t *bytes, size_t size)
{
    const struct wire_format *format = decoder->profile->format;
    if (format->requests.count < 2)
        return;
    struct buffer *sent = &decoder->sent;
    buffer_add(sent, bytes, size);
    buffer_drop(sent, sent->size > COMMAND_LIMIT ? sent->size - COMMAND_LIMIT : 0);
    end_burst(decoder);
    framer_expect_reply(decoder->framer, wire_format_find_request(format, sent));
}

void decoder_push(struct decoder *decoder, double time_s, const uint8_t *bytes, const bool *bad,
                  size_t size)
{
    if (decoder->profile->rate_is_given && !decoder->profile->format->pause_s)
        time_s = NAN;
    if (follows_pause(decoder, time_s, size))
        end_burst(decoder);
    buffer_clear(&decoder->sent);
    bool was_holding = decoder->batch.count > 0;
    decoder->arrival_s = time_s;
    size_t waiting = framer_push(decoder->framer, bytes, bad, size, !isnan(time_s));
    waiting = decoder->booked_rows ? 0 : waiting;
    if (measure_rate(decoder))
        return;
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

double decoder_measuring_since_s(const struct decoder *decoder)
{
    return decoder->meter.last_rows ? decoder->meter.first_s : INFINITY;
}

struct decoder_counts decoder_counts(const struct decoder *decoder)
{
    struct decoder_counts counts = framer_counts(decoder->framer);
    counts.samples = decoder->sample_count;
    return counts;
}

const char *decoder_timing_advice(const struct decoder *decoder)
{
    if (!isnan(decoder->arrival_s))
        return NULL;
    if (decoder->profile->format->pause_s)
        return _("the file has no times, and only pauses mark this device's frames");
    if (decoder->profile->rate_varies && decoder->batch_is_wave)
        return _(
            "the file has no times, so the sketch's usual rate is assumed. At any other the pulse is wrong: give the true rate with --rate");
    return NULL;
}
