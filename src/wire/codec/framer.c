#include "wire/codec/framer.h"

/* After so much junk the line may be all noise, and a frame must be confirmed by those behind it:
 * as many as make up the bits, within the number. */
enum { LOST_AFTER_BYTES = 16, PROOF_BITS = 24, PROOF_FRAMES = 4 };
enum { LONGEST_BURST = 8 * FRAME_LIMIT };

struct framer {
    const struct wire_format *format;
    frame_handler *on_frame;
    void *context;
    struct decoder_counts counts;

    struct buffer pending;
    struct buffer bad; /* a bool for each pending byte, up to the last that failed parity */
    bool follows_bad;  /* the byte judged last did */
    bool ended, is_live;
    size_t waiting_samples;
    bool sync_bit_only[PACKET_LIMIT]; /* nothing else guards such a packet */
    uint8_t last_junk;
    size_t junk;           /* bytes rejected since the last good frame */
    size_t bad_frame_left; /* bytes to come of a frame whose checksum was bad */
    struct frame run;      /* rejected bytes not yet reported */

    /* Where requests go in turn. These have a bit for each packet. */
    uint64_t barred;   /* cannot come now */
    uint64_t awaited;  /* the replies to the latest request */
    uint64_t punctual; /* came in their last turn */

    struct frame_body *unstuffed;
    uint16_t places[FRAME_LIMIT + 1];
};

struct attempt {
    enum fit fit;
    const struct packet *packet; /* NULL for padding */
    struct frame_body body;
    size_t size;    /* of the frame on the wire */
    size_t discard; /* if it is no good */
};

struct framer *framer_new(const struct wire_format *format, frame_handler *on_frame, void *context)
{
    struct framer *framer = NEW(struct framer);
    framer->format = format;
    framer->on_frame = on_frame;
    framer->context = context;
    framer->unstuffed = frame_bodies_new(1);
    framer_expect_reply(framer, NO_REQUEST);
    for (size_t i = 0; i < format->packets.count; i++) {
        const struct packet *packet = &format->packets.items[i];
        framer->sync_bit_only[i] = !packet->check.kind && pattern_marks_start(&packet->pattern);
    }
    return framer;
}

void framer_free(struct framer *framer)
{
    buffer_free(&framer->pending);
    buffer_free(&framer->bad);
    free(framer->unstuffed);
    free(framer);
}

static uint64_t bit_of(const struct framer *framer, const struct packet *packet)
{
    return (uint64_t)1 << (packet - framer->format->packets.items);
}

/* A reply that has missed its turn may come in the next, and pass for another. So that turn is
 * skipped. */
void framer_expect_reply(struct framer *framer, int request)
{
    uint64_t missed = framer->awaited & ~framer->barred;
    bool is_reply_overdue = missed == framer->awaited && missed & framer->punctual;
    framer->punctual &= ~missed;
    framer->barred = framer->awaited = 0;
    FOR_EACH (packet, &framer->format->packets) {
        if (framer->format->requests.count < 2 || packet->request == NO_REQUEST)
            continue;
        if (packet->request == request && !is_reply_overdue)
            framer->awaited |= bit_of(framer, packet);
        else
            framer->barred |= bit_of(framer, packet);
    }
}

/* An earlier packet that may yet fit is waited for, unless no more can come. */
static struct attempt try_packets(const struct framer *framer, struct frame_body body,
                                  bool may_go_on, bool may_wait)
{
    struct attempt attempt = {.fit = FIT_NO, .discard = 1};
    FOR_EACH (packet, &framer->format->packets) {
        struct frame_body cut = body;
        enum fit fit =
            framer->barred & bit_of(framer, packet) ? FIT_NO : packet_fit(packet, &cut, may_go_on);
        if (fit > attempt.fit && (fit != FIT_NEEDS_MORE || may_wait))
            attempt = (struct attempt){fit, packet, cut, cut.size, 1};
        if (attempt.fit >= FIT_NEEDS_MORE)
            break;
    }
    return attempt;
}

static struct attempt try_plain(const struct framer *framer, size_t at, bool may_wait)
{
    struct frame_body rest = {(uint8_t *)framer->pending.data + at, framer->pending.size - at,
                              NULL};
    return try_packets(framer, rest, true, may_wait);
}

static struct attempt try_delimited(struct framer *framer, size_t at)
{
    const struct wire_format *format = framer->format;
    struct frame_cut cut =
        stuffing_cut(&format->stuffing, (uint8_t *)framer->pending.data + at,
                     framer->pending.size - at, framer->unstuffed, framer->places);
    bool may_wait = cut.end == CUT_UNFINISHED && !framer->ended;
    struct attempt attempt = {.fit = may_wait ? FIT_NEEDS_MORE : FIT_NO};
    if (!stuffing_closes(&format->stuffing)) {
        attempt = try_packets(framer, *framer->unstuffed, true, may_wait);
        attempt.size = framer->places[attempt.body.size];
        return attempt;
    }
    if (cut.end == CUT_CLOSED && framer->unstuffed->size)
        attempt = try_packets(framer, *framer->unstuffed, false, false);
    else if (cut.end == CUT_CLOSED)
        attempt.fit = FIT_YES;
    attempt.size = attempt.discard = cut.size;
    return attempt;
}

/* Whether enough frames follow one another from `at` to rule out chance. */
static enum fit try_chain(const struct framer *framer, size_t at)
{
    double bits = 0;
    for (int frames = 0; frames < PROOF_FRAMES && bits < PROOF_BITS; frames++) {
        struct attempt link = try_plain(framer, at, true);
        if (link.fit != FIT_YES)
            return link.fit == FIT_NEEDS_MORE ? FIT_NEEDS_MORE : FIT_NO;
        bits += packet_proof_bits(link.packet);
        at += link.size;
    }
    return FIT_YES;
}

/* A frame that has lost a byte swallows the start of the next, and data can look like a header.
 * Either way no frame follows it, while two frames in a row begin inside it. */
static enum fit try_overlaps(const struct framer *framer, size_t at, size_t size)
{
    enum fit next = try_plain(framer, at + size, true).fit, verdict = FIT_YES;
    for (size_t inside = at + 1; next != FIT_YES && inside < at + size; inside++) {
        struct attempt overlap = try_plain(framer, inside, true);
        enum fit fit = overlap.fit == FIT_YES ? try_plain(framer, inside + overlap.size, true).fit
                                              : overlap.fit;
        if (fit == FIT_YES && next != FIT_NEEDS_MORE)
            return FIT_NO;
        if (fit >= FIT_NEEDS_MORE)
            verdict = FIT_NEEDS_MORE;
    }
    return verdict;
}

static bool may_begin_frame(const struct wire_format *format, uint8_t byte)
{
    FOR_EACH (packet, &format->packets)
        if (!packet->pattern.head || byte_set_has(packet->pattern.sets.items, byte))
            return true;
    return false;
}

static size_t pacing_samples(const struct wire_format *format, const struct attempt *attempt)
{
    const struct packet *packet = attempt->packet;
    bool paces = channel_is_wave(format->pace) && packet->fields[format->pace].count &&
                 isnan(packet->rate_hz);
    return paces ? packet_sample_count(packet, attempt->size) : 0;
}

/* A sync-bit frame that has gained a byte still fits its pattern. What gives it away is the byte
 * left over: a second sync byte before it, or a data byte after it. But a frame's worth of data
 * bytes is the next frame without its sync byte. */
static enum fit try_neighbours(struct framer *framer, size_t at, const struct attempt *attempt)
{
    const struct byte_set *sets = attempt->packet->pattern.sets.items;
    const uint8_t *bytes = (uint8_t *)framer->pending.data + at;
    size_t size = attempt->size, following = framer->pending.size - at - size;
    if (framer->junk && framer->last_junk != bytes[0] && byte_set_has(sets, framer->last_junk))
        return FIT_NO;
    for (size_t spare = 0; spare < following; spare++) {
        uint8_t byte = bytes[size + spare];
        if (may_begin_frame(framer->format, byte) || !byte_set_has(&sets[size - 1], byte))
            return spare ? FIT_NO : FIT_YES;
        if (spare && spare + 2 >= size)
            return FIT_YES;
    }
    if (framer->ended)
        return following ? FIT_NO : FIT_YES;
    if (!framer->is_live)
        return FIT_NEEDS_MORE;
    framer->waiting_samples = pacing_samples(framer->format, attempt);
    return following || framer->waiting_samples ? FIT_NEEDS_MORE : FIT_YES;
}

/* What lies between two pauses must be whole frames, and the decoder flushes at each pause. Frames
 * of a known size need not wait for it. */
static struct attempt try_between_pauses(const struct framer *framer, size_t at)
{
    struct attempt first = try_plain(framer, at, true), link = first;
    for (size_t next = at; link.fit == FIT_YES && framer->is_live;
         link = try_plain(framer, next, true)) {
        const struct packet *packet = link.packet;
        if (packet->pattern.stretches && !packet->length.pieces.count && !framer->ended)
            break;
        /* Past the start, the first frame has vouched for the rest. */
        if (at || (next += link.size) == framer->pending.size)
            return first;
    }
    bool may_wait = !framer->ended && framer->pending.size < LONGEST_BURST;
    return (struct attempt){may_wait ? FIT_NEEDS_MORE : FIT_NO,
                            .discard = framer->pending.size - at};
}

static struct attempt judge(struct framer *framer, size_t at)
{
    if (stuffing_delimits(&framer->format->stuffing))
        return try_delimited(framer, at);
    if (framer->format->pause_s)
        return try_between_pauses(framer, at);
    struct attempt attempt = try_plain(framer, at, !framer->ended);
    if (attempt.fit != FIT_YES || (attempt.packet->check.kind && !framer->junk) ||
        (framer->awaited & bit_of(framer, attempt.packet) && !at))
        return attempt;
    enum fit fit = framer->junk >= LOST_AFTER_BYTES ? try_chain(framer, at) : FIT_YES;
    if (fit == FIT_YES)
        fit = try_overlaps(framer, at, attempt.size);
    if (fit == FIT_YES && framer->sync_bit_only[attempt.packet - framer->format->packets.items])
        fit = try_neighbours(framer, at, &attempt);
    attempt.fit = fit == FIT_NEEDS_MORE && framer->ended ? FIT_YES : fit;
    return attempt;
}

static bool has_bad_byte(const struct framer *framer, size_t from, size_t to)
{
    for (size_t i = from; i < to && i < framer->bad.size; i++)
        if (framer->bad.data[i])
            return true;
    return false;
}

/* A bad byte that looks like a delimiter cuts a frame in two, and both halves may fit. */
static bool is_spoiled(const struct framer *framer, size_t at, size_t size)
{
    return has_bad_byte(framer, at, at + size) ||
           (framer->follows_bad && stuffing_closes(&framer->format->stuffing));
}

static void report_run(struct framer *framer)
{
    if (framer->run.size)
        framer->on_frame(framer->context, &framer->run);
    framer->run.size = 0;
}

static void reject(struct framer *framer, const uint8_t *bytes, const struct attempt *attempt)
{
    /* Out of step, a loose pattern fits all over, and its failures mean nothing. */
    if (attempt->fit == FIT_BAD_CHECKSUM && !framer->bad_frame_left &&
        (!framer->junk || attempt->discard > 1 || attempt->packet->fixed_bits >= 8)) {
        report_run(framer);
        framer->counts.bad_checksums++;
        framer->bad_frame_left = attempt->size;
    }
    enum frame_verdict verdict = framer->bad_frame_left ? FRAME_BAD_CHECKSUM : FRAME_REJECTED;
    if (verdict != framer->run.verdict)
        report_run(framer);
    if (!framer->run.size)
        framer->run = (struct frame){.verdict = verdict, .bytes = bytes};
    size_t size = attempt->discard;
    framer->run.size += size;
    framer->bad_frame_left -= size < framer->bad_frame_left ? size : framer->bad_frame_left;
    framer->junk += size;
    framer->last_junk = bytes[size - 1];
    framer->counts.rejected_bytes += size;
}

static void accept(struct framer *framer, const uint8_t *bytes, const struct attempt *attempt)
{
    report_run(framer);
    if (attempt->packet) {
        framer->counts.resyncs += framer->junk && framer->counts.frames;
        framer->counts.frames++;
        uint64_t reply = framer->awaited & bit_of(framer, attempt->packet);
        framer->punctual |= reply;
        framer->barred |= attempt->packet->slots ? 0 : reply;
        framer->junk = framer->bad_frame_left = 0;
    }
    struct frame frame = {
        .verdict = attempt->packet ? FRAME_GOOD : FRAME_PADDING,
        .bytes = bytes,
        .size = attempt->size,
        .packet = attempt->packet,
        .body = attempt->body,
        .places = stuffing_delimits(&framer->format->stuffing) ? framer->places : NULL,
    };
    framer->on_frame(framer->context, &frame);
}

static void judge_pending(struct framer *framer)
{
    size_t at = 0;
    framer->waiting_samples = 0;
    while (at < framer->pending.size) {
        const uint8_t *bytes = (uint8_t *)framer->pending.data + at;
        struct attempt attempt = judge(framer, at);
        if (attempt.fit == FIT_NEEDS_MORE)
            break;
        if (attempt.fit == FIT_YES && is_spoiled(framer, at, attempt.size))
            attempt = (struct attempt){FIT_NO, .discard = attempt.size};
        if (attempt.fit == FIT_YES)
            accept(framer, bytes, &attempt);
        else
            reject(framer, bytes, &attempt);
        at += attempt.fit == FIT_YES ? attempt.size : attempt.discard;
        framer->follows_bad = has_bad_byte(framer, at - 1, at);
    }
    report_run(framer);
    buffer_drop(&framer->pending, at);
    buffer_drop(&framer->bad, at < framer->bad.size ? at : framer->bad.size);
}

size_t framer_push(struct framer *framer, const uint8_t *bytes, const bool *bad, size_t size,
                   bool is_live)
{
    framer->is_live = is_live;
    framer->counts.bytes += size;
    for (size_t i = 0; bad && i < size; i++) {
        framer->counts.parity_errors += bad[i];
        while (bad[i] && framer->bad.size <= framer->pending.size + i)
            buffer_add_byte(&framer->bad, framer->bad.size == framer->pending.size + i);
    }
    buffer_add(&framer->pending, bytes, size);
    judge_pending(framer);
    return framer->waiting_samples;
}

void framer_flush(struct framer *framer)
{
    framer->ended = true;
    judge_pending(framer);
    framer->ended = false;
}

struct decoder_counts framer_counts(const struct framer *framer)
{
    return framer->counts;
}
