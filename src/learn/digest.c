#include "learn/digest.h"

#include <math.h>
#include <string.h>

#include "learn/cost.h"

#define ROW_INTERVAL_S 0.12
#define FAST_HZ 10.0
enum { MOST_COLUMNS = 600 };

struct digest_columns ARRAY_OF(struct column);

static bool takes_turns(const struct kind *kind, int column, const int *slots)
{
    return slots && !kind->columns[column].is_check &&
           column_cost_by_label_bits(kind, column, slots) < 0.8 * column_cost_bits(kind, column, 0);
}

static void add_slot_columns(const struct kind *kind, struct column column, const int *slots,
                             struct digest_columns *columns)
{
    size_t counts[SLOT_LIMIT] = {0};
    for (size_t row = 0; row < kind->rows.count; row++)
        if (slots[row] != NO_SLOT)
            counts[slots[row]]++;
    for (column.slot = 0; column.slot < kind->slotting.count; column.slot++)
        if (counts[column.slot] > kind->rows.count / 500 + 2 && columns->count < MOST_COLUMNS)
            ARRAY_PUSH(columns, column);
}

/* Seen a few times a second, the bits of a counter could seem to stand still. */
static unsigned fast_bits(const struct kind *kind, int column)
{
    struct slice whole = kind_whole_column(kind, column);
    size_t flips[32] = {0};
    for (size_t row = 1; row < kind->rows.count; row++)
        for (unsigned bits = kind_bits(kind, row, whole) ^ kind_bits(kind, row - 1, whole); bits;
             bits &= bits - 1)
            flips[__builtin_ctz(bits)]++;
    double duration_s = kind->rows.items[kind->rows.count - 1].time_s - kind->rows.items[0].time_s;
    unsigned fast = 0;
    for (int bit = 0; bit < whole.width; bit++)
        fast |= (unsigned)((double)flips[bit] > FAST_HZ * duration_s) << bit;
    return fast;
}

/* The slot's own byte may have bits of either sort, so it is there both ways. */
static struct kind make_table(const struct kind *kind, const int *slots)
{
    struct digest_columns columns = {0};
    for (int index = 0; index < kind->width; index++) {
        bool is_slotted = takes_turns(kind, index, slots);
        if (!is_slotted || index == kind->slotting.slice.column) {
            ARRAY_PUSH(&columns, kind->columns[index]);
            columns.items[columns.count - 1].pinned |=
                fast_bits(kind, index) | (is_slotted ? slice_mask(kind->slotting.slice) : 0);
        }
        if (is_slotted)
            add_slot_columns(kind, kind->columns[index], slots, &columns);
    }
    return (struct kind){
        .width = (int)columns.count, .columns = columns.items, .check = kind->check};
}

/* Returns the number of rounds, which is that of the frames where there are no slots. */
static size_t fill_table(struct kind *table, const struct kind *kind, const int *slots)
{
    float *latest = memory_zeroed((size_t)table->width + 1, sizeof *latest);
    double due_s = -INFINITY;
    size_t rounds = 0;
    for (size_t row = 0; row < kind->rows.count; row++) {
        for (int i = 0; i < table->width; i++)
            if (table->columns[i].slot == NO_SLOT ||
                (slots && table->columns[i].slot == slots[row]))
                latest[i] = kind_cell(kind, row, table->columns[i].position);
        if (slots && (row + 1 == kind->rows.count || slots[row + 1] >= slots[row]))
            continue;
        struct extent extent = kind->rows.items[row];
        /* The first round is seldom whole. */
        if ((rounds++ > 1 || !slots) && extent.time_s >= due_s) {
            memcpy(kind_add_row(table, extent), latest, (size_t)table->width * sizeof *latest);
            due_s = extent.time_s + ROW_INTERVAL_S;
        }
    }
    free(latest);
    return rounds;
}

static struct digest make_digest(const struct kind *kind, const struct evidence *evidence)
{
    int *slots = kind->slotting.count ? kind_slots(kind, kind->slotting) : NULL;
    struct digest digest = {.source = kind, .table = make_table(kind, slots)};
    size_t rounds = fill_table(&digest.table, kind, slots);
    free(slots);
    kind_survey(&digest.table);

    double rounds_hz = kind_rate_hz(kind) * (double)rounds / (double)kind->rows.count;
    digest.interval_s = rounds_hz > 0.1 ? 1 / rounds_hz : 10;
    digest.windows = memory_zeroed(evidence->readings.count + 1, sizeof *digest.windows);
    for (size_t i = 0; i < evidence->readings.count; i++) {
        double typed_s = evidence->readings.items[i].time_s;
        /* What the display shows may reach the port only with the next packet. */
        digest.windows[i] =
            digest_rows_during(&digest, typed_s - READING_LATE_S,
                               typed_s + fmax(READING_EARLY_S, fmin(digest.interval_s, 2)));
    }
    return digest;
}

struct digests digests_make(const struct framing *framing, const struct evidence *evidence)
{
    struct digests digests = {0};
    FOR_EACH (kind, &framing->kinds)
        ARRAY_PUSH(&digests, make_digest(kind, evidence));
    return digests;
}

void digests_free(struct digests *digests)
{
    FOR_EACH (digest, digests) {
        kind_free(&digest->table);
        free(digest->windows);
    }
    free(digests->items);
}

static size_t first_row_after(const struct extents *rows, double time_s)
{
    size_t low = 0, high = rows->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (rows->items[middle].time_s <= time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

struct row_range digest_rows_during(const struct digest *digest, double from_s, double to_s)
{
    const struct extents *rows = &digest->table.rows;
    struct row_range range = {first_row_after(rows, from_s), first_row_after(rows, to_s)};
    if (range.from > 0 &&
        rows->items[range.from - 1].time_s + digest_row_span_s(digest, range.from - 1) > from_s)
        range.from--;
    return range;
}

double digest_row_span_s(const struct digest *digest, size_t row)
{
    const struct extents *rows = &digest->table.rows;
    double longest_s = 1.5 * fmax(digest->interval_s, 2 * ROW_INTERVAL_S);
    if (row + 1 == rows->count)
        return longest_s;
    return fmin(longest_s, rows->items[row + 1].time_s - rows->items[row].time_s);
}
