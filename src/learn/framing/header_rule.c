#include "learn/framing/header_rule.h"

#include <string.h>

enum { MOST_KEYS_PER_LENGTH = 6, STARTS_AHEAD = 32 };

size_t commonest_byte(const size_t counts[256])
{
    size_t best = 0;
    for (size_t i = 1; i < 256; i++)
        best = counts[i] > counts[best] ? i : best;
    return best;
}

static bool starts_at(const struct header_rule *rule, const struct received_bytes *bytes, size_t at)
{
    return at + LAST_KEY_PLACE < bytes->count && rule->leads[bytes->items[at]] &&
           (rule->second == ANY_BYTE || bytes->items[at + 1] == rule->second);
}

struct offsets header_rule_starts(const struct header_rule *rule,
                                  const struct received_bytes *bytes)
{
    struct offsets starts = {0};
    for (size_t at = 0; at < bytes->count; at++)
        if (starts_at(rule, bytes, at))
            ARRAY_PUSH(&starts, at);
    return starts;
}

void distances_count(struct distances *distances, const struct offsets *starts, size_t from)
{
    distances->starts++;
    for (size_t i = from + 1; i < starts->count && i <= from + STARTS_AHEAD; i++) {
        size_t distance = starts->items[i] - starts->items[from];
        if (distance > FRAME_SIZE_LIMIT)
            return;
        distances->hits[distance]++;
    }
}

double distances_most_hits(const struct distances *distances, size_t shortest)
{
    unsigned most = 0;
    for (size_t distance = shortest; distance <= FRAME_SIZE_LIMIT; distance++)
        most = distances->hits[distance] > most ? distances->hits[distance] : most;
    return most;
}

size_t distances_reliable(const struct distances *distances, size_t shortest, double share)
{
    double most = distances_most_hits(distances, shortest);
    if (most < 3 || most < 0.4 * (double)distances->starts)
        return 0;
    size_t distance = shortest;
    while (distances->hits[distance] < share * most)
        distance++;
    return distance;
}

void header_rule_learn_lengths(struct header_rule *rule, const struct received_bytes *bytes,
                               double share, size_t occurrences[256])
{
    struct offsets starts = header_rule_starts(rule, bytes);
    struct distances *by_key = memory_zeroed(256, sizeof *by_key);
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
    free(by_key);
    free(starts.items);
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

/* After a break, the header's twin would lead a walk on just as well. The frame that starts there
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

struct walk header_rule_walk(const struct header_rule *rule, const struct received_bytes *bytes)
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

size_t header_rule_drop_false_keys(struct header_rule *rule, const struct walk *walk,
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

bool header_rule_keys_tell_lengths(const struct header_rule *rule)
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

void header_rule_split_multiples(struct header_rule *rule, const struct received_bytes *bytes)
{
    struct walk walk = header_rule_walk(rule, bytes);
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
    free(walk.starts.items);
    if (!header_rule_keys_tell_lengths(rule)) {
        rule->key_at = 0;
        rule->lengths[rule->first_lead] = usual;
    }
}
