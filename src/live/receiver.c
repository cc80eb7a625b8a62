#include "live/receiver.h"

#include "base/os/clock.h"
#include "wire/log/replay.h"

static const double LATENESS_S = 0.5, BACKLOG_S = 30, START_AGAIN_S = 3;
static const double ADVICE_AFTER_S = 3, DIAGNOSE_EVERY_S = 0.5;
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
    free(receiver);
}

bool receiver_send(struct receiver *receiver, const void *bytes, size_t size)
{
    if (!size || !source_write(receiver->source, bytes, size))
        return false;
    log_wire(receiver, (struct wire_entry){receiver->now_s, WIRE_TX, .bytes = bytes, .size = size});
    return true;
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
    receiver->sample_s = -INFINITY;
    receiver->diagnose_at_s = 0;
    receiver->rx_stats.good = receiver->rx_stats.bad_checksum = receiver->rx_stats.rejected = 0;
    LISTENER_TELL(&receiver->listener, on_profile);
    profile_free(former);
    if (receiver->decoder) {
        source_set_modem(receiver->source, MODEM_DTR, profile->dtr);
        source_set_modem(receiver->source, MODEM_RTS, profile->rts);
        FOR_EACH (read, &receiver->backlog.reads)
            wire_entry_decode(rx_capture_entry(&receiver->backlog, read), receiver->decoder);
    }
    end_search(receiver);
}

void receiver_use(struct receiver *receiver, struct profile *profile)
{
    receiver->may_send = true;
    adopt(receiver, profile);
}

/* A pty or a pipe works alike at any settings. */
static bool has_real_line(const struct source *source)
{
    return source->ops->modem != NULL;
}

static void begin_search(struct receiver *receiver)
{
    end_search(receiver);
    struct line line = has_real_line(receiver->source) ? receiver->source->line : (struct line){0};
    receiver->prober = prober_new(line, receiver->line_fixed, receiver->may_send, receiver->now_s);
}

void receiver_search(struct receiver *receiver, bool line_fixed, bool may_send)
{
    adopt(receiver, NULL);
    receiver->line_fixed = line_fixed || !has_real_line(receiver->source);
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
    if (has_real_line(receiver->source))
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
    struct error ignored; /* a line that the port refuses is one on which nothing is found */
    struct prober_request request = {0};
    enum prober_state state = prober_step(receiver->prober, now_s, &request);
    change_line(receiver, request.line, &ignored);
    if (request.size > 0)
        log_wire(receiver,
                 (struct wire_entry){receiver->now_s, WIRE_NOTE, .note = WIRE_NOTE_PROBE});
    receiver_send(receiver, request.bytes, request.size);
    if (state == PROBER_SEARCHING)
        return;
    receiver->verdict = state;
    if (state == PROBER_SILENT || state == PROBER_GARBLED) {
        begin_search(receiver);
        return;
    }
    struct device_guess best = prober_candidates(receiver->prober)->items[0];
    if (!receiver->line_fixed || !has_real_line(receiver->source))
        change_line(receiver, best.line, &ignored);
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
    double time_s = receiver->byte_s = chunk->time_s = number_round(chunk->time_s, 3);
    struct wire_entry entry = wire_entry_of(chunk);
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

/* The start command is repeated for a device that is switched on late. */
static void keep_talking(struct receiver *receiver)
{
    const struct profile *profile = receiver->profile;
    double now_s = receiver->now_s;
    if (now_s >= receiver->start_at_s && now_s > receiver->sample_s + stale_s(receiver)) {
        receiver_send(receiver, profile->start.data, profile->start.size);
        receiver->start_at_s = now_s + START_AGAIN_S;
        receiver->keep_alive_at_s = now_s + profile->keep_alive_s;
    } else if (now_s >= receiver->keep_alive_at_s) {
        receiver_send(receiver, profile->keep_alive.data, profile->keep_alive.size);
        receiver->keep_alive_at_s = now_s + profile->keep_alive_s;
    }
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
    if (receiver->source->state == SOURCE_OPEN && receiver->decoder && receiver->may_send)
        keep_talking(receiver);
    if (receiver->source->state == SOURCE_ENDED)
        finish(receiver);
    update_diagnosis(receiver);
    receiver->stepped_at_s = clock_monotonic_s();
}

double receiver_settled_s(const struct receiver *receiver)
{
    double oldest_s =
        receiver->backlog.reads.count ? receiver->backlog.reads.items[0].time_s : receiver->now_s;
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
