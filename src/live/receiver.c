#include "live/receiver.h"

#include "base/os/clock.h"
#include "wire/format/format.h"
#include "wire/log/replay.h"

static const double LATENESS_S = 0.5, BACKLOG_S = 30, START_AGAIN_S = 3;
static const double ADVICE_AFTER_S = 3, DIAGNOSE_EVERY_S = 0.5;
static const double SILENCE_S =
    1; /* a command that comes after so long, and is answered, has worked */
static const double ADAPTER_BACKLOG_S = 0.1; /* what waited in a USB adapter has come by then */
enum { CHUNKS_A_STEP = 64 }; /* a pipe can be endless, and keys must still be read */

static void log_wire(struct receiver *receiver, struct wire_entry entry)
{
    rx_stats_note_entry(&receiver->rx_stats, &entry);
    LISTENER_TELL(&receiver->listener, on_wire, &entry);
}

static void log_line(struct receiver *receiver)
{
    struct line line = receiver->source->line;
    if (line.baud)
        log_wire(receiver, (struct wire_entry){receiver->now_s, WIRE_LINE, .line = line});
}

static unsigned outputs_of(struct source *source)
{
    unsigned lines;
    return source_modem(source, &lines) ? lines & MODEM_OUTPUTS : MODEM_OUTPUTS;
}

static bool change_outputs(struct receiver *receiver, unsigned outputs)
{
    if (outputs == outputs_of(receiver->source))
        return true;
    if (!source_set_outputs(receiver->source, outputs))
        return false;
    log_wire(receiver,
             (struct wire_entry){receiver->now_s, WIRE_NOTE, .note = wire_modem_note(outputs)});
    return true;
}

bool receiver_set_modem(struct receiver *receiver, enum modem_line which, bool on)
{
    unsigned outputs = outputs_of(receiver->source);
    if (!source_is_uart(receiver->source) ||
        !change_outputs(receiver, on ? outputs | which : outputs & ~(unsigned)which))
        return false;
    receiver->keeps_outputs = true;
    return true;
}

void receiver_tell_setup(const struct receiver *receiver, wire_entry_handler *on_entry,
                         void *context)
{
    struct source *source = receiver->source;
    const struct buffer *command = &receiver->waking;
    if (source->line.baud)
        on_entry(context, &(struct wire_entry){receiver->now_s, WIRE_LINE, .line = source->line});
    if (outputs_of(source) != MODEM_OUTPUTS)
        on_entry(context, &(struct wire_entry){receiver->now_s, WIRE_NOTE,
                                               .note = wire_modem_note(outputs_of(source))});
    if (receiver->has_woken)
        on_entry(context, &(struct wire_entry){receiver->now_s, WIRE_TX,
                                               .bytes = (const uint8_t *)command->data,
                                               .size = command->size});
}

static void note_gap(struct receiver *receiver, const char *what, double time_s)
{
    struct event event = {time_s, EVENT_GAP, (char *)what};
    receiver->gap = event_begins_gap(&event) ? what : NULL;
    LISTENER_TELL(&receiver->listener, on_event, &event);
}

static void pass_sample(void *context, const struct sample *sample)
{
    struct receiver *receiver = context;
    if (receiver->gap)
        note_gap(receiver, GAP_RESUMED, sample->time_s);
    receiver->sample_s = receiver->byte_s;
    receiver->has_given_samples = true;
    LISTENER_TELL(&receiver->listener, on_sample, sample);
}

static void pass_frame(void *context, const struct frame *frame)
{
    struct receiver *receiver = context;
    rx_stats_note_frame(&receiver->rx_stats, frame);
    LISTENER_TELL(&receiver->listener, on_frame, frame);
}

struct receiver *receiver_new(struct source *source, struct listener listener)
{
    struct receiver *receiver = NEW(struct receiver);
    receiver->source = source;
    receiver->listener = listener;
    receiver->may_send = true;
    receiver->byte_s = receiver->sample_s = receiver->late_until_s = -INFINITY;
    receiver->stepped_at_s = NAN;
    return receiver;
}

static void end_search(struct receiver *receiver)
{
    prober_free(receiver->prober);
    receiver->prober = NULL;
    rx_capture_free(&receiver->backlog);
}

void receiver_free(struct receiver *receiver)
{
    if (!receiver)
        return;
    if (receiver->decoder) {
        const struct buffer *stop = &receiver->profile->stop;
        if (stop->size && receiver->may_send)
            source_write(receiver->source, (const uint8_t *)stop->data, stop->size);
        decoder_free(receiver->decoder);
    }
    end_search(receiver);
    source_close(receiver->source);
    profile_free(receiver->profile);
    buffer_free(&receiver->waking);
    buffer_free(&receiver->repeated);
    free(receiver);
}

static void note_sent(struct receiver *receiver, struct wire_entry entry)
{
    log_wire(receiver, entry);
    if (receiver->decoder)
        wire_entry_decode(entry, receiver->decoder);
    if (receiver->prober)
        rx_capture_add(&receiver->backlog, &entry);
}

static bool send_bytes(struct receiver *receiver, const void *bytes, size_t size)
{
    if (!size || !source_write(receiver->source, bytes, size))
        return false;
    note_sent(receiver, (struct wire_entry){number_round(receiver->now_s, 3), WIRE_TX,
                                            .bytes = bytes, .size = size});
    return true;
}

static void send_command(struct receiver *receiver, const struct buffer *command)
{
    if (command)
        send_bytes(receiver, command->data, command->size);
}

static void remember_command(struct receiver *receiver, const void *bytes, size_t size)
{
    buffer_clear(&receiver->waking);
    buffer_add(&receiver->waking, bytes, size);
    receiver->waking_s = receiver->now_s;
    receiver->has_woken = false;
}

bool receiver_send(struct receiver *receiver, const void *bytes, size_t size)
{
    if (receiver->now_s > receiver->byte_s + SILENCE_S)
        remember_command(receiver, bytes, size);
    return send_bytes(receiver, bytes, size);
}

void receiver_repeat(struct receiver *receiver, const void *bytes, size_t size, double every_s)
{
    buffer_clear(&receiver->repeated);
    if (size)
        buffer_add(&receiver->repeated, bytes, size);
    receiver->repeat_s = every_s;
    receiver->repeat_at_s = receiver->now_s;
}

void receiver_flush(struct receiver *receiver)
{
    if (receiver->decoder)
        decoder_flush(receiver->decoder);
}

static void adopt(struct receiver *receiver, struct profile *profile)
{
    receiver_flush(receiver);
    decoder_free(receiver->decoder);
    struct profile *former = receiver->profile;
    receiver->profile = profile;
    receiver->decoder =
        profile && profile->format
            ? decoder_new(profile, (struct decoder_sink){pass_sample, pass_frame, receiver})
            : NULL;
    receiver->listening_s = receiver->start_at_s = receiver->keep_alive_at_s = receiver->now_s;
    receiver->poller = (struct poller){0};
    receiver->sample_s = -INFINITY;
    receiver->diagnose_at_s = 0;
    receiver->rx_stats.good = receiver->rx_stats.bad_checksum = receiver->rx_stats.rejected = 0;
    LISTENER_TELL(&receiver->listener, on_profile);
    profile_free(former);
    if (receiver->decoder) {
        if (!receiver->keeps_outputs)
            change_outputs(receiver,
                           (profile->dtr ? MODEM_DTR : 0U) | (profile->rts ? MODEM_RTS : 0U));
        /* The profile takes the asking over. */
        if (profile->format->requests.count || profile->keep_alive.size)
            buffer_clear(&receiver->repeated);
        FOR_EACH (read, &receiver->backlog.reads)
            rx_capture_decode(&receiver->backlog, read, receiver->decoder);
    }
    end_search(receiver);
}

void receiver_use(struct receiver *receiver, struct profile *profile)
{
    receiver->may_send = true;
    adopt(receiver, profile);
}

static void begin_search(struct receiver *receiver)
{
    end_search(receiver);
    bool is_uart = source_is_uart(receiver->source);
    /* DTR and RTS that a device speaks with are left alone. */
    receiver->keeps_outputs |= outputs_of(receiver->source) != MODEM_OUTPUTS &&
                               receiver->now_s < receiver->byte_s + START_AGAIN_S;
    bool may_switch = is_uart && receiver->may_send && !receiver->keeps_outputs;
    if (may_switch)
        change_outputs(receiver, MODEM_OUTPUTS);
    struct prober_setup setup = {is_uart ? receiver->source->line : (struct line){0},
                                 receiver->line_fixed, receiver->may_send, may_switch};
    receiver->prober = prober_new(setup, receiver->now_s);
}

void receiver_search(struct receiver *receiver, bool line_fixed, bool may_send)
{
    adopt(receiver, NULL);
    receiver->line_fixed = line_fixed || !source_is_uart(receiver->source);
    receiver->may_send = may_send;
    receiver->verdict = PROBER_SEARCHING;
    begin_search(receiver);
}

static bool change_line(struct receiver *receiver, struct line line, struct error *error)
{
    if (!line.baud || line_equal(line, receiver->source->line))
        return true;
    if (!source_set_line(receiver->source, line, error))
        return false;
    if (source_is_uart(receiver->source))
        rx_capture_free(&receiver->backlog);
    log_line(receiver);
    return true;
}

bool receiver_set_line(struct receiver *receiver, struct line line, struct error *error)
{
    if (!change_line(receiver, line, error))
        return false;
    receiver->listening_s = receiver->start_at_s = receiver->now_s;
    receiver->line_fixed = true;
    if (receiver->prober)
        begin_search(receiver);
    return true;
}

static void step_search(struct receiver *receiver, double now_s)
{
    struct error ignored; /* the search goes on without a line that the port refuses */
    struct prober_request request = {0};
    enum prober_state state = prober_step(receiver->prober, now_s, &request);
    if (!change_line(receiver, request.line, &ignored)) {
        prober_note_refusal(receiver->prober);
        request.size = 0;
    }
    if (request.switches && !receiver->keeps_outputs)
        change_outputs(receiver, request.outputs);
    if (request.size > 0)
        log_wire(receiver,
                 (struct wire_entry){receiver->now_s, WIRE_NOTE, .note = WIRE_NOTE_PROBE});
    send_bytes(receiver, request.bytes, request.size);
    if (state == PROBER_SEARCHING)
        return;
    receiver->verdict = state;
    if (state == PROBER_SILENT || state == PROBER_GARBLED) {
        begin_search(receiver);
        return;
    }
    struct device_guess best = prober_candidates(receiver->prober)->items[0];
    if (!receiver->line_fixed || !source_is_uart(receiver->source))
        change_line(receiver, best.line, &ignored);
    receiver->keeps_outputs |= outputs_of(receiver->source) != MODEM_OUTPUTS;
    /* Once more, and not as a probe, so that learning takes it for the device's own. */
    const struct buffer *answered = prober_answered(receiver->prober);
    if (answered && state == PROBER_UNKNOWN_DEVICE) {
        remember_command(receiver, answered->data, answered->size);
        send_command(receiver, answered);
        receiver->has_woken = true;
    }
    adopt(receiver, state == PROBER_FOUND ? profile_load(best.device, &ignored) : NULL);
}

/* A pause may also fall between the reading of the clock and that of the port. */
static bool is_late(const struct receiver *receiver)
{
    return !receiver->is_played && (receiver->now_s < receiver->late_until_s ||
                                    clock_monotonic_s() > receiver->stepped_at_s + PAUSE_S);
}

static void hear(struct receiver *receiver, struct chunk *chunk)
{
    /* As the wire log keeps it, so that the log decodes to the same samples. */
    double time_s = chunk->time_s = number_round(chunk->time_s, 3);
    struct wire_entry entry = wire_entry_of(chunk);
    if (chunk->is_sent) {
        note_sent(receiver, entry);
        return;
    }
    receiver->byte_s = time_s;
    receiver->has_woken |= receiver->waking.size && time_s < receiver->waking_s + PROBE_ANSWER_S;
    entry.is_late = is_late(receiver);
    log_wire(receiver, entry);
    if (receiver->decoder)
        wire_entry_decode(entry, receiver->decoder);
    if (!receiver->prober || entry.is_late)
        return;
    prober_push(receiver->prober, &entry);
    if (receiver->backlog.reads.count &&
        time_s > receiver->backlog.reads.items[0].time_s + BACKLOG_S)
        rx_capture_free(&receiver->backlog);
    rx_capture_add(&receiver->backlog, &entry);
}

static double stale_s(const struct receiver *receiver)
{
    struct tracker_setup setup = tracker_setup_for(receiver->profile, NULL);
    return tracker_stale_s(&setup);
}

static bool is_talking(const struct receiver *receiver)
{
    const struct source *source = receiver->source;
    return source->state == SOURCE_OPEN && source->ops->write && receiver->decoder &&
           receiver->may_send;
}

/* The start command is repeated for a device that is switched on late. */
static void keep_talking(struct receiver *receiver)
{
    const struct profile *profile = receiver->profile;
    double now_s = receiver->now_s;
    if (now_s >= receiver->start_at_s && now_s > receiver->sample_s + stale_s(receiver)) {
        send_command(receiver, &profile->start);
        receiver->start_at_s = now_s + START_AGAIN_S;
        receiver->keep_alive_at_s = now_s + profile->keep_alive_s;
    } else if (timer_take(&receiver->keep_alive_at_s, profile->keep_alive_s, now_s)) {
        send_command(receiver, &profile->keep_alive);
    }
    send_command(receiver, poller_take(&receiver->poller, profile, now_s));
}

static void watch_for_gap(struct receiver *receiver)
{
    bool unplugged = receiver->source->state == SOURCE_UNPLUGGED;
    if (unplugged && !receiver->was_unplugged) {
        receiver_flush(receiver);
        note_gap(receiver, GAP_UNPLUGGED, receiver->now_s);
    } else if (!unplugged && receiver->was_unplugged) {
        receiver->listening_s = receiver->start_at_s = receiver->now_s;
        log_line(receiver);
    } else if (!receiver->gap && isfinite(receiver->sample_s) &&
               receiver->now_s > receiver->sample_s + stale_s(receiver)) {
        receiver_flush(receiver);
        note_gap(receiver, GAP_SILENT, receiver->now_s);
    }
    /* A device that stops before its rate is measured has given no sample to miss. */
    if (receiver->decoder && isfinite(decoder_measuring_since_s(receiver->decoder)) &&
        receiver->now_s > receiver->byte_s + stale_s(receiver))
        receiver_flush(receiver);
    receiver->was_unplugged = unplugged;
}

/* A pipe that has ended will say no more, so the search is run out on what it said. */
static void finish(struct receiver *receiver)
{
    for (int second = 1; receiver->prober && second < BACKLOG_S && receiver->backlog.reads.count;
         second++)
        step_search(receiver, receiver->now_s + second);
    end_search(receiver);
    receiver_flush(receiver);
}

static void update_diagnosis(struct receiver *receiver)
{
    if (receiver->now_s < receiver->diagnose_at_s && receiver->source->state == SOURCE_OPEN)
        return;
    receiver->diagnose_at_s = receiver->now_s + DIAGNOSE_EVERY_S;
    receiver->diagnosis =
        diagnose(&receiver->rx_stats, receiver->profile, receiver->source, receiver->now_s);
}

/* Nothing tells when the bytes that have gathered in a pause came, so they give no readings. */
static void note_pause(struct receiver *receiver, double until_s)
{
    const char *before = receiver->gap;
    receiver_flush(receiver);
    note_gap(receiver, GAP_PAUSED, receiver->now_s);
    note_gap(receiver, before ? before : GAP_RESUMED, until_s);
    receiver->late_until_s = until_s + ADAPTER_BACKLOG_S;
    receiver->sample_s += until_s - receiver->now_s;
}

void receiver_step(struct receiver *receiver, double now_s)
{
    if (!receiver->is_played && !isnan(receiver->stepped_at_s) && now_s > receiver->now_s + PAUSE_S)
        note_pause(receiver, now_s);
    receiver->now_s = now_s;
    struct chunk chunk;
    /* A replay's lead-in is taken all at once. */
    for (int i = 0; i < CHUNKS_A_STEP && source_read(receiver->source, now_s, &chunk);
         i += chunk.time_s >= 0)
        hear(receiver, &chunk);
    watch_for_gap(receiver);
    if (receiver->source->state != SOURCE_UNPLUGGED && receiver->prober)
        step_search(receiver, now_s);
    if (is_talking(receiver))
        keep_talking(receiver);
    if (receiver->repeated.size && timer_take(&receiver->repeat_at_s, receiver->repeat_s, now_s))
        send_command(receiver, &receiver->repeated);
    if (receiver->source->state == SOURCE_ENDED)
        finish(receiver);
    update_diagnosis(receiver);
    receiver->stepped_at_s = clock_monotonic_s();
}

double receiver_wake_s(const struct receiver *receiver)
{
    double wake_s =
        fmin(receiver->source->wake_s, receiver->repeated.size ? receiver->repeat_at_s : INFINITY);
    return is_talking(receiver)
               ? fmin(wake_s, fmin(receiver->poller.due_s, receiver->keep_alive_at_s))
               : wake_s;
}

double receiver_settled_s(const struct receiver *receiver)
{
    double oldest_s =
        receiver->backlog.reads.count ? receiver->backlog.reads.items[0].time_s : receiver->now_s;
    if (receiver->decoder)
        oldest_s = fmin(oldest_s, decoder_measuring_since_s(receiver->decoder));
    return fmax(oldest_s, receiver->now_s - BACKLOG_S) - LATENESS_S;
}

bool receiver_needs_learning(const struct receiver *receiver)
{
    return receiver->profile ? !receiver->decoder : receiver->verdict == PROBER_UNKNOWN_DEVICE;
}

const char *receiver_diagnosis(const struct receiver *receiver)
{
    return receiver->diagnosis.text;
}

const char *receiver_advice(const struct receiver *receiver)
{
    if (receiver->source->state == SOURCE_UNPLUGGED)
        return _("The port is gone. Plug the adapter in again, and the session goes on.");
    if (replay_fault(receiver->source))
        return replay_fault(receiver->source);
    if (receiver->profile && !receiver->decoder)
        return _("This device's wire format is not known yet: learn it.");
    if (receiver->source->state == SOURCE_ENDED || receiver->diagnosis.fault <= LINE_FAULT_DAMAGE)
        return NULL;
    bool searching = receiver->verdict == PROBER_SEARCHING && receiver->prober;
    bool too_early = receiver->now_s < receiver->listening_s + ADVICE_AFTER_S &&
                     !receiver_needs_learning(receiver);
    bool hopeful = too_early || (searching && isfinite(receiver->byte_s));
    return hopeful && !receiver->gap ? NULL : receiver_diagnosis(receiver);
}
