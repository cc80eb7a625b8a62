/* An escape byte shows in two ways: few bytes ever follow it, and frames that hold it are
 * one byte too long. What the pairs stand for is left to the cost of the framing. */

#include "learn/framing/framing.h"

enum {
    TRIAL_BYTES = 150000,
    NO_ESCAPE = -1,
    MOST_FOLLOWERS = 5,
    MOST_ODD_ESCAPES = 4,
    HDLC_FLAG = 0x7E,
    HDLC_FLIP = 0x20,
    SLIP_END = 0xC0,
    STX = 0x02,
    ODD_ESCAPE_BITS = 300,
    ODD_MEANING_BITS = 200,
};

/* The bytes that follow one byte, the commonest first; none if they are many. */
struct followers {
    uint8_t bytes[MOST_FOLLOWERS];
    size_t count;
};

struct pairs {
    size_t totals[256];
    size_t counts[256][256];
};

static bool is_standard_pair(int flag, int escape)
{
    return (flag == HDLC_FLAG && escape == 0x7D) || (flag == SLIP_END && escape == 0xDB) ||
           (flag == STX && (escape == 0x10 || escape == 0x1B));
}

/* Those of HDLC and SLIP, DLE and ESC. */
static bool is_usual_escape(int byte)
{
    return byte == 0x7D || byte == 0xDB || byte == 0x10 || byte == 0x1B;
}

static struct followers find_followers(const struct pairs *pairs, int byte)
{
    size_t counts[256];
    memcpy(counts, pairs->counts[byte], sizeof counts);
    struct followers followers = {0};
    size_t total = pairs->totals[byte], left = total;
    while (followers.count < MOST_FOLLOWERS) {
        size_t best = commonest_byte(counts);
        if (counts[best] < 2)
            break;
        followers.bytes[followers.count++] = (uint8_t)best;
        left -= counts[best];
        counts[best] = 0;
    }
    return left <= total / 4 ? followers : (struct followers){0};
}

struct lengths {
    double counts[FRAME_SIZE_LIMIT + 1], frames;
    double bits; /* that it takes to list them */
};

static struct lengths measure_lengths(const struct received_bytes *bytes, int flag, int escape)
{
    struct lengths lengths = {0};
    size_t length = 0;
    for (size_t at = 0; at + 1 < bytes->count && at < TRIAL_BYTES; at++) {
        int byte = bytes->items[at];
        bool escapes = byte == escape && (escape != flag || bytes->items[at + 1] == flag);
        at += escapes;
        if (escapes || byte != flag) {
            length++;
            continue;
        }
        lengths.counts[length < FRAME_SIZE_LIMIT ? length : FRAME_SIZE_LIMIT] += length > 1;
        lengths.frames += length > 1;
        length = 0;
    }
    for (size_t i = 0; i <= FRAME_SIZE_LIMIT; i++)
        if (lengths.counts[i] > 0)
            lengths.bits -= lengths.counts[i] * log2(lengths.counts[i] / lengths.frames);
    return lengths;
}

/* For each byte, how often it is in a frame that would have a usual length if it were shorter. */
static void count_in_long_frames(const struct received_bytes *bytes, int flag,
                                 const struct lengths *lengths, size_t counts[256])
{
    for (size_t at = 0, start = 0; at < bytes->count && at < TRIAL_BYTES; at++) {
        if (bytes->items[at] != flag)
            continue;
        size_t length = at - start;
        const double *like = &lengths->counts[length < FRAME_SIZE_LIMIT ? length : 0];
        bool is_long = like > lengths->counts + 2 && fmax(like[-1], like[-2]) > like[0] / 4;
        for (; is_long && start < at; start++)
            counts[bytes->items[start]]++;
        start = at + 1;
    }
}

static bool delimits(struct delimiter delimiter, const struct received_bytes *bytes, size_t at)
{
    return delimiter.size > 0 && at + delimiter.size <= bytes->count &&
           memcmp(bytes->items + at, delimiter.bytes, delimiter.size) == 0;
}

static const struct escaped_byte *escape_of(const struct escaping *escaping, uint8_t follower)
{
    for (size_t i = 0; i < escaping->count; i++)
        if (escaping->escaped[i].follower == follower)
            return &escaping->escaped[i];
    return NULL;
}

static void offer(const struct escaping *escaping, double penalty_bits,
                  const struct learn_input *input, struct framings *framings)
{
    const struct received_bytes *bytes = &input->bytes;
    struct framing framing = framing_new(FAMILY_STUFFED, input);
    framing.escaping = *escaping;
    framing.cost_bits = is_usual_escape(escaping->escape) ? 0 : ODD_ESCAPE_BITS;
    bool is_known_flag =
        escaping->open.bytes[0] == HDLC_FLAG || escaping->open.bytes[0] == SLIP_END;
    /* With a flag that has its own escape, another is all the less likely. */
    framing.cost_bits *= is_known_flag ? 5 : 1;
    framing.cost_bits += penalty_bits;
    framing.is_unlikely = !is_known_flag && escaping->open.size == 1;
    struct buffer *plain = &framing.unescaped;
    size_t frame_at = 0, wire_at = 0;
    for (size_t at = 0; at < bytes->count;) {
        bool starts_pair = bytes->items[at] == escaping->escape && at + 1 < bytes->count;
        const struct escaped_byte *escaped =
            starts_pair ? escape_of(escaping, bytes->items[at + 1]) : NULL;
        size_t size = delimits(escaping->close, bytes, at)  ? escaping->close.size
                      : delimits(escaping->open, bytes, at) ? escaping->open.size
                                                            : 0;
        if (escaped || size == 0) {
            buffer_add_byte(plain, escaped ? escaped->plain : bytes->items[at]);
            at += escaped ? 2 : 1;
            continue;
        }
        at += size;
        if (plain->size == frame_at)
            continue;
        framing.bytes = (const uint8_t *)plain->data;
        struct frame_span wire = input_span(input, wire_at, at - wire_at);
        if (plain->size - frame_at > 1 || escaping->open.size > 1)
            framing_add_frame(&framing, 0,
                              (struct frame_span){frame_at, plain->size - frame_at, wire.size,
                                                  wire.time_s, wire.is_spoiled});
        /* As little as a header at either end of the frame would cost. */
        framing.cost_bits += fmin(start_cost_bits(input, wire_at, at - wire_at),
                                  start_cost_bits(input, at - size, at - wire_at));
        frame_at = plain->size;
        wire_at = at;
    }
    framing.bytes = (const uint8_t *)plain->data;
    framings_offer(framings, &framing);
}

static void add_escape(struct escaping *escaping, int plain, int follower)
{
    for (size_t i = 0; i < escaping->count; i++)
        if (escaping->escaped[i].plain == (uint8_t)plain)
            return;
    if (escaping->count < MOST_ESCAPES)
        escaping->escaped[escaping->count++] =
            (struct escaped_byte){(uint8_t)plain, (uint8_t)follower};
}

/* The follower is the plain byte with some bits flipped, which also gives the pairs not seen. */
static struct escaping flipped(struct escaping escaping, struct followers followers, int flip)
{
    add_escape(&escaping, escaping.open.bytes[0], escaping.open.bytes[0] ^ flip);
    add_escape(&escaping, escaping.close.bytes[0], escaping.close.bytes[0] ^ flip);
    add_escape(&escaping, escaping.escape, escaping.escape ^ flip);
    for (size_t i = 0; i < followers.count; i++)
        if (flip == HDLC_FLIP && (followers.bytes[i] ^ flip) < ' ')
            add_escape(&escaping, followers.bytes[i] ^ flip, followers.bytes[i]);
    return escaping;
}

static struct escaping paired(struct escaping escaping, int for_flag, int for_escape)
{
    add_escape(&escaping, escaping.open.bytes[0], for_flag);
    add_escape(&escaping, escaping.escape, for_escape);
    return escaping;
}

/* The convention comes first, and has a head start: in noise, any meaning costs about the same. */
static void offer_meanings(struct escaping bare, struct followers followers,
                           const struct learn_input *input, struct framings *framings)
{
    int flag = bare.open.bytes[0], first = followers.bytes[0], second = followers.bytes[1];
    struct escaping meanings[6];
    size_t count = 0;
    if (flag == SLIP_END && is_standard_pair(flag, bare.escape)) {
        meanings[count++] = paired(bare, 0xDC, 0xDD); /* SLIP */
    } else {
        meanings[count++] = flipped(bare, followers, HDLC_FLIP);
        meanings[count++] = flipped(bare, followers, first ^ flag);
        meanings[count++] = flipped(bare, followers, first ^ bare.escape);
        meanings[count++] = flipped(bare, followers, first ^ bare.close.bytes[0]);
    }
    if (followers.count >= 2) {
        meanings[count++] = paired(bare, first, second);
        meanings[count++] = paired(bare, second, first);
    }
    for (size_t i = 0; i < count; i++) {
        bool repeated = false;
        for (size_t j = 0; j < i; j++)
            repeated |= !memcmp(meanings[i].escaped, meanings[j].escaped, sizeof bare.escaped);
        /* The commonest pair on the wire must be among its escapes. */
        if (!repeated && escape_of(&meanings[i], followers.bytes[0]))
            offer(&meanings[i], i > 0 ? ODD_MEANING_BITS : 0, input, framings);
    }
}

/* The byte that comes before nearly every flag and hardly anywhere else; the flag if none does. */
static uint8_t closing_byte(const struct pairs *pairs, int flag)
{
    for (int byte = 0; byte < 256; byte++) {
        double together = (double)pairs->counts[byte][flag];
        if (together > 0.95 * (double)pairs->totals[flag] &&
            together > 0.995 * (double)pairs->totals[byte] - 20)
            return (uint8_t)byte;
    }
    return (uint8_t)flag;
}

/* The flag is sent twice where it is data: DLE STX ... DLE ETX, or a bare flag before a type. */
static void offer_doubling(const struct pairs *pairs, uint8_t flag, const struct learn_input *input,
                           struct framings *framings)
{
    struct escaping escaping = {.open = {{flag}, 1}, .escape = flag};
    add_escape(&escaping, flag, flag);
    struct followers followers = find_followers(pairs, flag);
    size_t most = pairs->totals[flag] / 10;
    for (size_t i = 0; i < followers.count; i++)
        for (size_t j = 0; j < followers.count; j++) {
            uint8_t start = followers.bytes[i], end = followers.bytes[j];
            const uint8_t joint[] = {flag, end, flag, start};
            size_t joints = 0;
            for (size_t at = 0; at + sizeof joint <= input->bytes.count; at++)
                joints += memcmp(input->bytes.items + at, joint, sizeof joint) == 0;
            if (start != flag && end != flag && joints > most) {
                most = joints;
                escaping.open = (struct delimiter){{flag, start}, 2};
                escaping.close = (struct delimiter){{flag, end}, 2};
            }
        }
    offer(&escaping, 0, input, framings);
}

static bool may_escape(const struct pairs *pairs, int flag, int escape,
                       const struct followers *followers, size_t in_long_frames)
{
    if (escape == flag)
        return pairs->counts[flag][flag] >= 2;
    /* A byte that only ever comes first is a type. */
    bool is_type = pairs->counts[flag][escape] > pairs->totals[escape] * 9 / 10;
    return followers->count > 0 && (is_usual_escape(escape) ||
                                    (!is_type && in_long_frames > pairs->totals[escape] * 6 / 10));
}

/* Whether its two followers are the flag and itself, with the same bits flipped. */
static bool flips_both(int flag, int escape, const struct followers *followers)
{
    return followers->count >= 2 && (followers->bytes[0] ^ followers->bytes[1]) == (flag ^ escape);
}

static void try_flag(const struct pairs *pairs, const struct followers *followers, int flag,
                     const struct learn_input *input, struct framings *framings)
{
    struct lengths plain = measure_lengths(&input->bytes, flag, NO_ESCAPE);
    /* Lengths all over the place are those between chance bytes. */
    if (plain.frames < 20 || plain.counts[FRAME_SIZE_LIMIT] > plain.frames / 50 ||
        plain.bits > 3.5 * plain.frames)
        return;
    size_t in_long_frames[256] = {0};
    count_in_long_frames(&input->bytes, flag, &plain, in_long_frames);
    /* Every byte that evens the lengths out is offered: a constant in a longer type does so too. */
    for (int escape = 0, offered = 0; escape < 256; escape++) {
        bool is_indicated = flips_both(flag, escape, &followers[escape]);
        bool is_usual = is_usual_escape(escape) || is_indicated;
        if ((!is_usual && offered == MOST_ODD_ESCAPES) ||
            !(is_indicated ||
              may_escape(pairs, flag, escape, &followers[escape], in_long_frames[escape])))
            continue;
        struct lengths undone = measure_lengths(&input->bytes, flag, escape);
        bool evens = undone.frames > plain.frames / 3 &&
                     plain.bits - undone.bits > fmax(15, plain.bits * (is_usual ? 0.02 : 0.15));
        /* Frames one byte too long may hide among those of a longer type. */
        if (!evens && !is_standard_pair(flag, escape))
            continue;
        offered += !is_usual;
        struct escaping bare = {.open = {{(uint8_t)flag}, 1},
                                .close = {{closing_byte(pairs, flag)}, 1},
                                .escape = (uint8_t)escape};
        if (escape == flag)
            offer_doubling(pairs, (uint8_t)flag, input, framings);
        else
            offer_meanings(bare, followers[escape], input, framings);
    }
}

/* Data may keep clear of the flag for a whole log. SLIP's, and HDLC's at both ends of a frame, are
 * still hardly ever plain headers. */
static void offer_unused_escapes(const struct pairs *pairs, const struct learn_input *input,
                                 struct framings *framings)
{
    struct escaping slip = {.open = {{SLIP_END}, 1}, .close = {{SLIP_END}, 1}, .escape = 0xDB};
    struct escaping hdlc = {.open = {{HDLC_FLAG}, 1}, .close = {{HDLC_FLAG}, 1}, .escape = 0x7D};
    slip = paired(slip, 0xDC, 0xDD);
    hdlc = flipped(hdlc, (struct followers){0}, HDLC_FLIP);
    if (pairs->totals[SLIP_END] >= 100 && pairs->totals[slip.escape] < 4)
        offer(&slip, 0, input, framings);
    if (pairs->counts[HDLC_FLAG][HDLC_FLAG] >= 100 && pairs->totals[hdlc.escape] < 4)
        offer(&hdlc, 0, input, framings);
}

/* Frames between delimiters, which an escape byte keeps out of the data. */
void try_stuffed_frames(const struct learn_input *input, struct framings *framings)
{
    const struct received_bytes *bytes = &input->bytes;
    AUTO_FREE struct pairs *pairs = NEW(struct pairs);
    for (size_t at = 0; at + 1 < bytes->count && at < TRIAL_BYTES; at++) {
        pairs->totals[bytes->items[at]]++;
        pairs->counts[bytes->items[at]][bytes->items[at + 1]]++;
    }
    struct followers followers[256];
    for (int byte = 0; byte < 256; byte++)
        followers[byte] = find_followers(pairs, byte);
    for (int flag = 0; flag < 256; flag++)
        if (pairs->totals[flag] >= 20)
            try_flag(pairs, followers, flag, input, framings);
    offer_unused_escapes(pairs, input, framings);
}
