/* Samples are smooth, so whatever interrupts them is costly to describe. Markers are added one by
 * one, each with the length that saves the most bits, until none saves any more. */
#include "learn/data/cost.h"
#include "learn/framing/framing.h"

enum {
    TRIAL_BYTES = 8000,
    CANDIDATES = 14,
    JUMP = 12,
    FREQUENT_ROWS = 40,

    LONGEST_PACKET = 10,
    LONGEST_SAMPLE = 2,
    MARKER_BITS = 80,
    MARKER_SPREAD = 16, /* a device's markers lie close together */
};

struct markers {
    size_t sample_size;
    size_t lengths[256]; /* with the marker itself; 0 for other bytes */
    bool is_capped[256]; /* it may not grow over its neighbour again */
};

static size_t frame_size(const struct markers *markers, const uint8_t *bytes, size_t left)
{
    size_t size = markers->lengths[bytes[0]];
    if (size > 0)
        return size <= left ? size : 0;
    for (; size < markers->sample_size; size++)
        if (size == left || markers->lengths[bytes[size]])
            return 0;
    return size;
}

static double trial_cost_bits(const struct markers *markers, const struct received_bytes *stream)
{
    const uint8_t *bytes = stream->items, *last_sample = bytes, *last_packets[256] = {0};
    size_t count = stream->count < TRIAL_BYTES ? stream->count : TRIAL_BYTES;
    double bits = 0;
    for (size_t at = 0; at < count;) {
        size_t size = frame_size(markers, bytes + at, count - at);
        bool is_packet = markers->lengths[bytes[at]] > 0;
        const uint8_t **last = is_packet ? &last_packets[bytes[at]] : &last_sample;
        bits += size == 0 ? STRAY_BYTE_BITS : !is_packet ? 0 : *last ? 5 : MARKER_BITS;
        /* Values are slow. A packet that comes with each beat is always followed by like samples.
         */
        for (size_t i = 0; *last && i < size; i++)
            bits += (is_packet ? 3.0 : 1.0) * step_bits((*last)[i], bytes[at + i]);
        *last = size ? bytes + at : *last;
        at += size ? size : 1;
    }
    return bits;
}

static size_t count_smooth(const struct received_bytes *bytes, size_t lag)
{
    size_t smooth = 0;
    for (size_t at = lag; at < bytes->count; at++)
        smooth += abs(bytes->items[at] - bytes->items[at - lag]) <= JUMP;
    return smooth;
}

/* The bytes that are most often far from the sample before them. */
static size_t find_candidates(const struct received_bytes *bytes, size_t lag, size_t lowest,
                              uint8_t *candidates)
{
    double jumps[256] = {0}, counts[256] = {0};
    for (size_t at = lag; at < bytes->count && at < TRIAL_BYTES; at++) {
        jumps[bytes->items[at]] +=
            bytes->items[at] >= lowest && abs(bytes->items[at] - bytes->items[at - lag]) > JUMP;
        counts[bytes->items[at]]++;
    }
    size_t found = 0;
    for (; found < CANDIDATES; found++) {
        size_t best = 0;
        for (size_t byte = 1; byte < 256; byte++)
            if (jumps[byte] / (counts[byte] + 5) > jumps[best] / (counts[best] + 5))
                best = byte;
        if (jumps[best] < 4)
            break;
        candidates[found] = (uint8_t)best;
        jumps[best] = 0;
    }
    return found;
}

/* Makes the one change of a length that saves the most. */
static bool improve_once(struct markers *markers, const struct received_bytes *bytes,
                         const uint8_t *candidates, size_t count)
{
    struct markers best = *markers;
    double before = trial_cost_bits(markers, bytes), least = before;
    for (size_t i = 0; i < count; i++) {
        struct markers trial = *markers;
        size_t longest =
            markers->is_capped[candidates[i]] ? markers->lengths[candidates[i]] : LONGEST_PACKET;
        for (size_t length = 0; length <= longest; length++) {
            trial.lengths[candidates[i]] = length;
            double bits = trial_cost_bits(&trial, bytes);
            if (bits < least) {
                least = bits;
                best = trial;
            }
        }
    }
    *markers = best;
    return least < before;
}

static size_t count_markers(const struct markers *markers)
{
    size_t count = 0;
    for (size_t byte = 0; byte < 256; byte++)
        count += markers->lengths[byte] > 0;
    return count;
}

/* A value that follows a marker interrupts the samples as well, so the high bytes go first. Where
 * several of those are markers, no low one is. */
static void improve(struct markers *markers, const struct received_bytes *bytes)
{
    static const size_t LOWEST_MARKERS[] = {0xC0, 0};
    for (size_t pass = 0;
         pass < COUNT_OF(LOWEST_MARKERS) && (pass == 0 || count_markers(markers) < 2); pass++) {
        uint8_t candidates[CANDIDATES];
        size_t count =
            find_candidates(bytes, markers->sample_size, LOWEST_MARKERS[pass], candidates);
        for (int round = 0; round < CANDIDATES && improve_once(markers, bytes, candidates, count);)
            round++;
    }
}

static struct framing split(const struct markers *markers, const struct learn_input *input)
{
    struct framing framing = framing_new(FAMILY_MARKERS, input);
    const struct received_bytes *bytes = &input->bytes;
    int last_tag = TAG_SAMPLE;
    for (size_t at = 0; at < bytes->count;) {
        size_t size = frame_size(markers, bytes->items + at, bytes->count - at);
        int tag = markers->lengths[bytes->items[at]] ? bytes->items[at] : TAG_SAMPLE;
        if (size > 0)
            framing_add_frame(&framing, tag, input_span(input, at, size));
        /* Packets that come often and evenly are more safely read as the heads of long frames. */
        framing.cost_bits += tag != TAG_SAMPLE && last_tag == TAG_SAMPLE;
        last_tag = tag;
        at += size ? size : 1;
    }
    return framing;
}

static void split_again(const struct markers *markers, struct framing *framing)
{
    frame_tables_free(&framing->tables);
    *framing = split(markers, framing->input);
}

/* Packets that always come together look like one, with the second's marker inside it. */
static void split_neighbours(struct markers *markers, struct framing *framing)
{
    FOR_EACH (table, &framing->tables) {
        frame_table_survey(table);
        int end = table->width;
        for (int i = end - 1; table->tag != TAG_SAMPLE && table->rows.count > 10 && i >= 2; i--) {
            const struct frame_column *column = &table->columns[i];
            int distance = abs((int)column->usual - table->tag);
            size_t usual = 0; /* without a finger, some packets may be left out */
            for (size_t row = 0; row < table->rows.count; row++)
                usual += cell_at(table, row, i) == (float)column->usual;
            if (usual < table->rows.count * 4 / 5 || distance == 0 || distance >= MARKER_SPREAD ||
                column->usual == 0)
                continue;
            markers->lengths[column->usual] = (size_t)(end - i);
            markers->is_capped[column->usual] = end < table->width;
            markers->lengths[table->tag] = (size_t)(end = i);
            markers->is_capped[table->tag] = true;
        }
    }
}

/* A steep sample can look like a marker, but no marker has samples on both sides of it, and one
 * that borders on them comes often. */
static void drop_false_markers(struct markers *markers, const struct framing *framing)
{
    size_t counts[256] = {0};
    bool is_frequent[256] = {0};
    FOR_EACH (table, &framing->tables)
        if (table->tag != TAG_SAMPLE)
            is_frequent[table->tag] = table->rows.count >= FREQUENT_ROWS;
    FOR_EACH (table, &framing->tables)
        for (size_t i = 0; table->tag == TAG_SAMPLE && i < table->cells.count; i++)
            counts[(int)table->cells.items[i]]++;
    for (int byte = 0; byte < 256; byte++) {
        size_t below = 0, above = 0;
        for (int distance = 1; distance <= JUMP; distance++) {
            below += byte >= distance ? counts[byte - distance] : 0;
            above += byte + distance < 256 ? counts[byte + distance] : 0;
        }
        if ((below > JUMP && above > JUMP) || (below + above > JUMP && !is_frequent[byte]))
            markers->lengths[byte] = 0;
    }
}

/* Samples may be anything from their mean out to the nearest markers; false if they are few. */
static bool set_sample_range(struct framing *framing, const struct markers *markers)
{
    size_t samples = 0, packets = 0, inside = 0;
    const struct frame_table *sampled = NULL;
    FOR_EACH (table, &framing->tables) {
        *(table->tag == TAG_SAMPLE ? &samples : &packets) += table->rows.count;
        sampled = table->tag == TAG_SAMPLE ? table : sampled;
    }
    /* With no markers at all, nothing may interrupt the curve. */
    const struct received_bytes *bytes = &framing->input->bytes;
    if (!sampled || samples < 2 * packets ||
        (packets == 0 &&
         (markers->sample_size > 1 || count_smooth(bytes, 1) < bytes->count * 2 / 3 ||
          count_smooth(bytes, 1) < count_smooth(bytes, 2))))
        return false;
    double sum = 0;
    FOR_EACH (cell, &sampled->cells)
        sum += *cell;
    int low = (int)(sum / (double)sampled->cells.count), high = low;
    while (low > 0 && !markers->lengths[low - 1])
        low--;
    while (high < 255 && !markers->lengths[high + 1])
        high++;
    FOR_EACH (cell, &sampled->cells)
        inside += *cell >= (float)low && *cell <= (float)high;
    bool holds = inside >= sampled->cells.count - sampled->cells.count / 500;
    framing->sample_range[0] = holds ? (uint8_t)low : 0;
    framing->sample_range[1] = holds ? (uint8_t)high : 255;
    return true;
}

static void try_sample_size(size_t sample_size, const struct learn_input *input,
                            struct framings *framings)
{
    size_t smooth = count_smooth(&input->bytes, sample_size);
    if (smooth < input->bytes.count * 3 / 10 || smooth < count_smooth(&input->bytes, 1))
        return;
    struct markers markers = {.sample_size = sample_size};
    improve(&markers, &input->bytes);
    struct framing framing = split(&markers, input);
    split_neighbours(&markers, &framing);
    improve(&markers, &input->bytes);
    split_again(&markers, &framing);
    drop_false_markers(&markers, &framing);
    split_again(&markers, &framing);
    if (!set_sample_range(&framing, &markers))
        frame_tables_free(&framing.tables);
    framings_offer(framings, &framing);
}

/* Bare samples, perhaps with now and then a marker byte and its values. */
void try_marker_frames(const struct learn_input *input, struct framings *framings)
{
    for (size_t size = 1; size <= LONGEST_SAMPLE; size++)
        try_sample_size(size, input, framings);
}
