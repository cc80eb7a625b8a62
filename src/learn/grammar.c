#include "learn/grammar.h"

#include <string.h>

enum { MOST_KEYS_PER_LENGTH = 6, STARTS_AHEAD = 32 };

size_t commonest_byte(const size_t counts[256])
{
    size_t best = 0;
    for (size_t i = 1; i < 256; i++)
        best = counts[i] > counts[best] ? i : best;
    return best;
}

static bool starts_at(const struct grammar *grammar, const struct received_bytes *bytes, size_t at)
{
    return at + LAST_KEY_PLACE < bytes->count && grammar->leads[bytes->items[at]] &&
           (grammar->second == ANY_BYTE || bytes->items[at + 1] == grammar->second);
}

struct offsets grammar_starts(const struct grammar *grammar, const struct received_bytes *bytes)
{
    struct offsets starts = {0};
    for (size_t at = 0; at < bytes->count; at++)
        if (starts_at(grammar, bytes, at))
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

size_t distances_dependable(const struct distances *distances, size_t shortest, double share)
{
    double most = distances_most_hits(distances, shortest);
    if (most < 3 || most < 0.4 * (double)distances->starts)
        return 0;
    size_t distance = shortest;
    while (distances->hits[distance] < share * most)
        distance++;
    return distance;
}

void grammar_learn_lengths(struct grammar *grammar, const struct received_bytes *bytes,
                           double share, size_t occurrences[256])
{
    struct offsets starts = grammar_starts(grammar, bytes);
    struct distances *by_key = memory_zeroed(256, sizeof *by_key);
    size_t seen[256] = {0};
    memset(occurrences, 0, sizeof seen);
    FOR_EACH (start, &starts)
        occurrences[bytes->items[*start + grammar->key_at]]++;
    size_t steps[256];
    for (size_t key = 0; key < 256; key++)
        steps[key] = sampling_step(occurrences[key], STARTS_PER_KEY);
    for (size_t i = 0; i < starts.count; i++) {
        uint8_t key = bytes->items[starts.items[i] + grammar->key_at];
        if (seen[key]++ % steps[key] == 0)
            distances_count(&by_key[key], &starts, i);
    }
    size_t shortest = grammar->key_at < 2 ? 2 : grammar->key_at + 1;
    for (size_t key = 0; key < 256; key++)
        grammar->lengths[key] = seen[key] ? distances_dependable(&by_key[key], shortest, share) : 0;
    free(by_key);
    free(starts.items);
}

static size_t length_at(const struct grammar *grammar, const struct received_bytes *bytes,
                        size_t at)
{
    return starts_at(grammar, bytes, at) ? grammar->lengths[bytes->items[at + grammar->key_at]] : 0;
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
static bool has_better_start(const struct grammar *grammar, const struct received_bytes *bytes,
                             size_t last, size_t at)
{
    size_t length = length_at(grammar, bytes, at);
    const uint8_t *model = bytes->items + last;
    if (length != length_at(grammar, bytes, last) || at + 2 * length > bytes->count)
        return false;
    size_t alike = bytes_alike(model, bytes->items + at, length);
    for (size_t other = at + 1; other < at + length; other++)
        if (starts_at(grammar, bytes, other) && starts_at(grammar, bytes, other + length) &&
            bytes_alike(model, bytes->items + other, length) > alike)
            return true;
    return false;
}

struct walk grammar_walk(const struct grammar *grammar, const struct received_bytes *bytes)
{
    struct walk walk = {0};
    bool in_step = false;
    size_t passed = 0;
    for (size_t at = 0; at < bytes->count;) {
        size_t length = length_at(grammar, bytes, at), end = at + length;
        bool whole = length > 0 && starts_at(grammar, bytes, end);

        if (whole && !in_step)
            whole =
                length_at(grammar, bytes, end) > 0 &&
                (walk.starts.count ? !has_better_start(grammar, bytes,
                                                       walk.starts.items[walk.starts.count - 1], at)
                                   : passed++ >= grammar->starts_passed);
        in_step = whole;
        if (in_step) {
            ARRAY_PUSH(&walk.starts, at);
            walk.uses[bytes->items[at + grammar->key_at]]++;
            walk.covered += length;
        }
        at += in_step ? length : 1;
    }
    return walk;
}

size_t grammar_drop_false_keys(struct grammar *grammar, const struct walk *walk,
                               const size_t occurrences[256])
{
    /* Far from the header, a few frames damaged alike would make a key of any slow byte. */
    size_t kept = 0, fewest = grammar->key_at > 3 ? 7 : 3;
    for (size_t key = 0; key < 256; key++) {
        if (walk->uses[key] < fewest ||
            (grammar->key_at > 0 && walk->uses[key] < occurrences[key] / 4))
            grammar->lengths[key] = 0;
        kept += grammar->lengths[key] > 0;
    }
    return kept;
}

bool grammar_keys_tell_lengths(const struct grammar *grammar)
{
    size_t keys[FRAME_SIZE_LIMIT + 1] = {0}, lengths = 0;
    for (size_t key = 0; key < 256; key++) {
        size_t length = grammar->lengths[key];
        if (length > 0 && ++keys[length] > MOST_KEYS_PER_LENGTH)
            return false;
        lengths += length > 0 && keys[length] == 1;
    }
    return lengths > 1;
}

void grammar_part_multiples(struct grammar *grammar, const struct received_bytes *bytes)
{
    struct walk walk = grammar_walk(grammar, bytes);
    size_t usual = grammar->lengths[commonest_byte(walk.uses)], multiples[256] = {0};
    FOR_EACH (start, &walk.starts) {
        size_t length = length_at(grammar, bytes, *start), inside = usual;
        while (inside < length && length_at(grammar, bytes, *start + inside) == usual)
            inside += usual;
        multiples[bytes->items[*start + grammar->key_at]] += inside == length;
    }
    for (size_t key = 0; key < 256; key++)
        if (multiples[key] > walk.uses[key] / 2)
            grammar->lengths[key] = usual;
    free(walk.starts.items);
    if (!grammar_keys_tell_lengths(grammar)) {
        grammar->key_at = 0;
        grammar->lengths[grammar->first_lead] = usual;
    }
}
