/* Tries each byte that comes back regularly as a header, and each byte behind it as the key.
 *
 * A header may also turn up in the data, so frames are not simply cut at it. The length of each
 * type is the shortest distance at which another header reliably follows; the stream is then
 * walked from frame to frame. */

#include "learn/framing/framing.h"

enum { ANY_BYTE = -1, LAST_KEY_PLACE = 5, MOST_KEYS_PER_LENGTH = 6 };
enum { STARTS_PER_KEY = 400, STARTS_AHEAD = 32 };
enum {
    LEADS_TRIED = 12,
    MOST_KEYS = 40,
    MOST_LEADS = 24,
    FEWEST_GAPS = 8,
    SHORTEST_FLAGGED = 4, /* shorter frames fill too many gaps by chance */
};

#define FALSE_HEADER_BITS_PER_BYTE 0.3
#define LATE_KEY_BITS 0.02 /* of two bytes that tell the length, the first is the type */

struct header_rule {
    bool leads[256]; /* first bytes of frames */
    int second;      /* the header's second byte, or ANY_BYTE */
    size_t key_at;   /* the byte that tells the length */
    size_t lengths[256];
    size_t starts_skipped; /* at the beginning, so as to walk from a false header instead */
    uint8_t first_lead;
    bool lead_varies; /* among frames of the first one's length */
};

struct offsets ARRAY_OF(size_t);

struct distances {
    size_t starts;
    uint16_t hits[FRAME_SIZE_LIMIT + 1];
};

/* For AUTO_FREE, the starts come first. */
struct walk {
    struct offsets starts;
    size_t uses[256]; /* by key */
    size_t covered;
};

static bool starts_at(const struct header_rule *rule, const struct received_bytes *bytes, size_t at)
{
    return at + LAST_KEY_PLACE < bytes->count && rule->leads[bytes->items[at]] &&
           (rule->second == ANY_BYTE || bytes->items[at + 1] == rule->second);
}

static struct offsets rule_starts(const struct header_rule *rule,
                                  const struct received_bytes *bytes)
{
    struct offsets starts = {0};
    for (size_t at = 0; at < bytes->count; at++)
        if (starts_at(rule, bytes, at))
            ARRAY_PUSH(&starts, at);
    return starts;
}

static void distances_count(struct distances *distances, const struct offsets *starts, size_t from)
{
    distances->starts++;
    for (size_t i = from + 1; i < starts->count && i <= from + STARTS_AHEAD; i++) {
        size_t distance = starts->items[i] - starts->items[from];
        if (distance > FRAME_SIZE_LIMIT)
            return;
        distances->hits[distance]++;
    }
}

static double distances_most_hits(const struct distances *distances, size_t shortest)
{
    unsigned most = 0;
    for (size_t distance = shortest; distance <= FRAME_SIZE_LIMIT; distance++)
        most = distances->hits[distance] > most ? distances->hits[distance] : most;
    return most;
}

static size_t distances_reliable(const struct distances *distances, size_t shortest, double share)
{
    double most = distances_most_hits(distances, shortest);
    if (most < 3 || most < 0.4 * (double)distances->starts)
        return 0;
    size_t distance = shortest;
    while (distances->hits[distance] < share * most)
        distance++;
    return distance;
}

/* `share` is how reliable a distance must be beside the most reliable one. */
static void rule_learn_lengths(struct header_rule *rule, const struct received_bytes *bytes,
                               double share, size_t occurrences[256])
{
    AUTO_FREE struct offsets starts = rule_starts(rule, bytes);
    AUTO_FREE struct distances *by_key = memory_zeroed(256, sizeof *by_key);
    size_t seen[256] = {0};
    memset(occurrences, 0, sizeof seen);
    FOR_EACH (start, &starts)
        occurrences[bytes->items[*start + rule->key_at]]++;
    size_t steps[256];
    for (size_t key = 0; key < 256; key++)
        steps[key] = sampling_step(occurrences[key], STARTS_PER_KEY);
    for (size_t i = 0; i < starts.count; i++) {
        uint8_t key = bytes->items[starts.items[i] + rule->key_at];
        if (seen[key]++ % steps[key] == 0)
            distances_count(&by_key[key], &starts, i);
    }
    size_t shortest = rule->key_at < 2 ? 2 : rule->key_at + 1;
    for (size_t key = 0; key < 256; key++)
        rule->lengths[key] = seen[key] ? distances_reliable(&by_key[key], shortest, share) : 0;
}

static size_t length_at(const struct header_rule *rule, const struct received_bytes *bytes,
                        size_t at)
{
    return starts_at(rule, bytes, at) ? rule->lengths[bytes->items[at + rule->key_at]] : 0;
}

static size_t bytes_alike(const uint8_t *a, const uint8_t *b, size_t size)
{
    size_t alike = 0;
    for (size_t i = 0; i < size; i++)
        alike += a[i] == b[i];
    return alike;
}

/* After a break, a false header would lead a walk on just as well. The frame that starts there
 * is less like the last one. */
static bool has_better_start(const struct header_rule *rule, const struct received_bytes *bytes,
                             size_t last, size_t at)
{
    size_t length = length_at(rule, bytes, at);
    const uint8_t *model = bytes->items + last;
    if (length != length_at(rule, bytes, last) || at + 2 * length > bytes->count)
        return false;
    size_t alike = bytes_alike(model, bytes->items + at, length);
    for (size_t other = at + 1; other < at + length; other++)
        if (starts_at(rule, bytes, other) && starts_at(rule, bytes, other + length) &&
            bytes_alike(model, bytes->items + other, length) > alike)
            return true;
    return false;
}

static struct walk rule_walk(const struct header_rule *rule, const struct received_bytes *bytes)
{
    struct walk walk = {0};
    bool in_step = false;
    size_t passed = 0;
    for (size_t at = 0; at < bytes->count;) {
        size_t length = length_at(rule, bytes, at), end = at + length;
        bool whole = length > 0 && starts_at(rule, bytes, end);

        if (whole && !in_step)
            whole =
                length_at(rule, bytes, end) > 0 &&
                (walk.starts.count
                     ? !has_better_start(rule, bytes, walk.starts.items[walk.starts.count - 1], at)
                     : passed++ >= rule->starts_skipped);
        in_step = whole;
        if (in_step) {
            ARRAY_PUSH(&walk.starts, at);
            walk.uses[bytes->items[at + rule->key_at]]++;
            walk.covered += length;
        }
        at += in_step ? length : 1;
    }
    return walk;
}

/* A key that the walk mostly steps over belongs to a header's look-alike in the data. */
static size_t rule_drop_false_keys(struct header_rule *rule, const struct walk *walk,
                                   const size_t occurrences[256])
{
    /* Far from the header, a few frames damaged alike would make a key of any slow byte. */
    size_t kept = 0, fewest = rule->key_at > 3 ? 7 : 3;
    for (size_t key = 0; key < 256; key++) {
        if (walk->uses[key] < fewest ||
            (rule->key_at > 0 && walk->uses[key] < occurrences[key] / 4))
            rule->lengths[key] = 0;
        kept += rule->lengths[key] > 0;
    }
    return kept;
}

/* A key that tells no lengths apart is needless, and one with many values for a length is data. */
static bool rule_keys_tell_lengths(const struct header_rule *rule)
{
    size_t keys[FRAME_SIZE_LIMIT + 1] = {0}, lengths = 0;
    for (size_t key = 0; key < 256; key++) {
        size_t length = rule->lengths[key];
        if (length > 0 && ++keys[length] > MOST_KEYS_PER_LENGTH)
            return false;
        lengths += length > 0 && keys[length] == 1;
    }
    return lengths > 1;
}

/* A rare key may by chance be followed most reliably by a later frame than the next. Its frames
 * are then as long as several of the usual ones, and have their headers inside. */
static void rule_split_multiples(struct header_rule *rule, const struct received_bytes *bytes)
{
    AUTO_FREE struct walk walk = rule_walk(rule, bytes);
    size_t usual = rule->lengths[commonest_byte(walk.uses)], multiples[256] = {0};
    FOR_EACH (start, &walk.starts) {
        size_t length = length_at(rule, bytes, *start), inside = usual;
        while (inside < length && length_at(rule, bytes, *start + inside) == usual)
            inside += usual;
        multiples[bytes->items[*start + rule->key_at]] += inside == length;
    }
    for (size_t key = 0; key < 256; key++)
        if (multiples[key] > walk.uses[key] / 2)
            rule->lengths[key] = usual;
    if (!rule_keys_tell_lengths(rule)) {
        rule->key_at = 0;
        rule->lengths[rule->first_lead] = usual;
    }
}

struct header_search {
    const struct learn_input *input;
    struct framings *framings;
    size_t most_covered;         /* with an earlier key behind this header */
    struct offsets fingerprints; /* of the walks already offered */
};

static bool is_new(struct header_search *search, const struct walk *walk)
{
    size_t fingerprint = 0;
    FOR_EACH (start, &walk->starts)
        fingerprint = fingerprint * 31 + *start;
    FOR_EACH (known, &search->fingerprints)
        if (*known == fingerprint)
            return false;
    ARRAY_PUSH(&search->fingerprints, fingerprint);
    return true;
}

/* True if most frames have a false header in their data. */
static bool offer(struct header_search *search, const struct header_rule *rule)
{
    const struct learn_input *input = search->input;
    AUTO_FREE struct walk walk = rule_walk(rule, &input->bytes);
    AUTO_FREE struct offsets all = rule_starts(rule, &input->bytes);
    bool has_false_header = all.count > walk.starts.count * 16 / 10;
    if (walk.covered > input->bytes.count / 2 && is_new(search, &walk)) {
        struct framing framing = framing_new(FAMILY_HEADER, input);
        FOR_EACH (start, &walk.starts) {
            uint8_t key = input->bytes.items[*start + rule->key_at];
            size_t length = rule->lengths[key];
            framing_add_frame(&framing,
                              rule->lead_varies && length == rule->lengths[rule->first_lead]
                                  ? rule->first_lead
                                  : key,
                              input_span(input, *start, length));
            framing.cost_bits += start_cost_bits(input, *start, length) +
                                 (rule->lead_varies ? 0.5 : 0) +
                                 LATE_KEY_BITS * (double)rule->key_at;
        }
        /* Without a checksum the decoder could not tell them apart. */
        framing.cost_bits +=
            has_false_header ? FALSE_HEADER_BITS_PER_BYTE * (double)walk.covered : 0;
        framings_offer(search->framings, &framing);
    }
    return has_false_header;
}

/* Frames that count in their first byte look like one long frame with evenly spaced constants. */
static void try_rounds(struct header_search *search, const struct header_rule *rule)
{
    const struct received_bytes *bytes = &search->input->bytes;
    AUTO_FREE struct walk walk = rule_walk(rule, bytes);
    size_t round = rule->lengths[rule->first_lead], count = walk.starts.count;
    for (size_t length = 3; count > 10 && length <= round / 2; length++) {
        struct header_rule finer = {
            .second = ANY_BYTE, .first_lead = rule->first_lead, .lead_varies = true};
        const uint8_t *model = bytes->items + walk.starts.items[count / 2];
        bool is_even = round % length == 0;
        for (size_t at = 0; at < round && is_even; at += length) {
            size_t alike = 0;
            FOR_EACH (start, &walk.starts)
                alike += bytes->items[*start + at] == model[at];
            is_even = alike > count * 95 / 100 && !finer.leads[model[at]];
            finer.leads[model[at]] = true;
            finer.lengths[model[at]] = length;
        }
        if (is_even)
            offer(search, &finer);
    }
}

static void try_rule(struct header_search *search, struct header_rule rule)
{
    const struct received_bytes *bytes = &search->input->bytes;
    size_t occurrences[256];
    rule_learn_lengths(&rule, bytes, 0.8, occurrences);
    AUTO_FREE struct walk walk = rule_walk(&rule, bytes);
    size_t keys = rule_drop_false_keys(&rule, &walk, occurrences);
    /* A slow value further on tells the lengths as well as the type does, but no better. */
    if (rule.key_at > 1 && walk.covered <= search->most_covered + bytes->count / 500)
        return;
    if (keys > MOST_KEYS || (rule.key_at > 0 && !rule_keys_tell_lengths(&rule)))
        return;
    search->most_covered = rule.key_at > 0 ? walk.covered : 0;
    if (rule.key_at > 0)
        rule_split_multiples(&rule, bytes);
    bool has_false_header = offer(search, &rule);
    rule.starts_skipped = 1;
    if (has_false_header && rule.key_at == 0)
        offer(search, &rule);
    if (rule.key_at == 0 && rule.second == ANY_BYTE)
        try_rounds(search, &rule);
}

/* A gap that frames of the known length would fill is such frames, with flags in their first
 * byte. Any other gap is one frame. */
static void count_gap(struct distances *by_lead, const uint8_t *gap, size_t size, size_t length)
{
    bool is_one = length < SHORTEST_FLAGGED || size <= 2 * length || size % length != 0;
    for (size_t at = 0, step = is_one ? size : length; at < size && step <= FRAME_SIZE_LIMIT;
         at += step)
        if (by_lead[gap[at]].starts < UINT16_MAX) {
            by_lead[gap[at]].starts++;
            by_lead[gap[at]].hits[step]++;
        }
}

/* Frames may have no header in common. Then the gaps between those of the commonest first byte
 * are the others. */
static void try_gaps(struct header_search *search, struct header_rule rule)
{
    const struct received_bytes *bytes = &search->input->bytes;
    size_t occurrences[256], lead = rule.first_lead;
    rule_learn_lengths(&rule, bytes, 0.45, occurrences);
    AUTO_FREE struct walk walk = rule_walk(&rule, bytes);
    AUTO_FREE struct distances *by_lead = memory_zeroed(256, sizeof *by_lead);
    size_t usual = rule.lengths[lead], leads = 0;
    for (size_t i = 1; i < walk.starts.count; i++) {
        /* The frame before a gap is not in the walk: no header confirmed it. */
        size_t from = walk.starts.items[i - 1] + 2 * usual, to = walk.starts.items[i];
        if (to > from)
            count_gap(by_lead, bytes->items + from, to - from, usual);
    }
    for (size_t byte = 0; byte < 256; byte++) {
        size_t length = distances_reliable(&by_lead[byte], 2, 0.3);
        if (byte == lead || length == 0 || by_lead[byte].starts < FEWEST_GAPS)
            continue;
        rule.leads[byte] = true;
        rule.lengths[byte] = length;
        rule.lead_varies |= length == usual;
        leads++;
    }
    if (leads > 0 && leads < MOST_LEADS)
        offer(search, &rule);
}

/* The byte that most often comes after this one, and how often, in thousandths. */
static size_t usual_follower(const struct received_bytes *bytes, size_t lead, int *follower)
{
    size_t counts[256] = {0}, total = 1;
    for (size_t at = 0; at + 1 < bytes->count; at++)
        if (bytes->items[at] == lead) {
            total++;
            counts[bytes->items[at + 1]]++;
        }
    *follower = (int)commonest_byte(counts);
    return 1000 * counts[*follower] / total;
}

static void try_lead(struct header_search *search, size_t lead)
{
    struct header_rule rule = {0};
    if (usual_follower(&search->input->bytes, lead, &rule.second) < 250)
        rule.second = ANY_BYTE;
    rule.leads[lead] = true;
    rule.first_lead = (uint8_t)lead;
    for (bool more = true; more; rule.second = ANY_BYTE) {
        more = rule.second != ANY_BYTE;
        for (rule.key_at = 0; rule.key_at <= LAST_KEY_PLACE; rule.key_at++)
            try_rule(search, rule);
    }
    rule.key_at = 0;
    try_gaps(search, rule);
}

/* In thousandths: how reliably the byte comes again at one distance, all through the stream. */
static size_t regularity(const struct offsets *starts, size_t stream_size)
{
    size_t spanned = 0;
    for (size_t i = 1; i < starts->count; i++)
        if (starts->items[i] - starts->items[i - 1] <= FRAME_SIZE_LIMIT)
            spanned += starts->items[i] - starts->items[i - 1];
    if (starts->count < 10 || spanned < stream_size * 7 / 10)
        return 0;
    struct distances distances = {0};
    for (size_t i = 0; i < starts->count; i += sampling_step(starts->count, STARTS_PER_KEY))
        distances_count(&distances, starts, i);
    return (size_t)(1000 * distances_most_hits(&distances, 2) / (double)distances.starts);
}

/* Frames behind a header, of one length or of lengths given by a type or length byte. */
void try_header_frames(const struct learn_input *input, struct framings *framings)
{
    struct offsets places[256] = {0};
    size_t regularities[256];
    for (size_t at = 0; at < input->bytes.count; at++)
        ARRAY_PUSH(&places[input->bytes.items[at]], at);
    for (size_t byte = 0; byte < 256; byte++) {
        regularities[byte] = regularity(&places[byte], input->bytes.count);
        /* Frames of many lengths keep no distance, but their header is followed by few types. */
        int follower;
        if (regularities[byte] > 0 && regularities[byte] < 500 &&
            usual_follower(&input->bytes, byte, &follower) > 500 && follower != (int)byte)
            regularities[byte] = 500;
        regularities[byte] += regularities[byte] && looks_like_header((unsigned)byte) ? 100 : 0;
        free(places[byte].items);
    }

    struct header_search search = {.input = input, .framings = framings};
    for (int tried = 0; tried < LEADS_TRIED; tried++) {
        size_t lead = commonest_byte(regularities);
        if (regularities[lead] < 300)
            break;
        regularities[lead] = 0;
        try_lead(&search, lead);
    }
    free(search.fingerprints.items);
}
