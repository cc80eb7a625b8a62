#include "learn/fields/slow_table.h"

#include "learn/data/cost.h"
#include "learn/data/field_layout.h"

#define ROW_INTERVAL_S 0.12
#define FAST_HZ 10.0
#define SELDOM_S 2.5 /* between packets any rarer, the display shows values that are not sent */
#define REFERENCE_LAG_S 8.0 /* either oximeter may be the slower */
enum { MOST_COLUMNS = 600 };

struct slow_columns ARRAY_OF(struct frame_column);

static bool takes_turns(const struct frame_table *source, int column, const int *slots)
{
    return slots && !source->columns[column].is_check &&
           column_cost_by_label_bits(source, column, slots) <
               0.8 * column_cost_bits(source, column, 0);
}

static void add_slot_columns(const struct frame_table *source, struct frame_column column,
                             const int *slots, struct slow_columns *columns)
{
    size_t counts[SLOT_LIMIT] = {0};
    for (size_t row = 0; row < source->rows.count; row++)
        if (slots[row] != NO_SLOT)
            counts[slots[row]]++;
    for (column.slot = 0; column.slot < source->slotting.count; column.slot++)
        if (counts[column.slot] > source->rows.count / 500 + 2 && columns->count < MOST_COLUMNS)
            ARRAY_PUSH(columns, column);
}

/* Seen a few times a second, the bits of a counter could seem to stand still. */
static unsigned fast_bits(const struct frame_table *source, int column)
{
    unsigned fast = 0;
    for (struct slice bit = {column, 0, 1}; bit.low < source->columns[column].bits; bit.low++)
        if (source->columns[column].varying & slice_mask(bit) &&
            (double)slice_changes(source, bit) > FAST_HZ * frame_table_duration_s(source))
            fast |= slice_mask(bit);
    return fast;
}

/* The slot's own byte may have bits of either sort, so it is there both ways. */
static struct frame_table make_table(const struct frame_table *source, const int *slots)
{
    struct slow_columns columns = {0};
    for (int index = 0; index < source->width; index++) {
        bool is_slotted = takes_turns(source, index, slots);
        if (!is_slotted || index == source->slotting.slice.column) {
            ARRAY_PUSH(&columns, source->columns[index]);
            columns.items[columns.count - 1].match_bits |=
                fast_bits(source, index) | (is_slotted ? slice_mask(source->slotting.slice) : 0);
        }
        if (is_slotted)
            add_slot_columns(source, source->columns[index], slots, &columns);
    }
    return (struct frame_table){
        .width = (int)columns.count, .columns = columns.items, .check = source->check};
}

/* Returns the number of rounds, which is that of the frames where there are no slots. */
static size_t fill_table(struct frame_table *table, const struct frame_table *source,
                         const int *slots)
{
    AUTO_FREE float *latest = memory_zeroed((size_t)table->width + 1, sizeof *latest);
    double due_s = -INFINITY;
    size_t rounds = 0;
    for (size_t row = 0; row < source->rows.count; row++) {
        for (int i = 0; i < table->width; i++)
            if (table->columns[i].slot == NO_SLOT ||
                (slots && table->columns[i].slot == slots[row]))
                latest[i] = cell_at(source, row, table->columns[i].position);
        if (slots && (row + 1 == source->rows.count || slots[row + 1] >= slots[row]))
            continue;
        struct frame_span span = source->rows.items[row];
        /* The first round is seldom complete. */
        if ((rounds++ > 1 || !slots) && span.time_s >= due_s) {
            memcpy(frame_table_add_row(table, span), latest, (size_t)table->width * sizeof *latest);
            due_s = span.time_s + ROW_INTERVAL_S;
        }
    }
    return rounds;
}

static struct slow_table make_slow_table(const struct frame_table *source,
                                         const struct learn_input *input)
{
    AUTO_FREE int *slots =
        source->slotting.count ? frame_table_slots(source, source->slotting) : NULL;
    struct slow_table slow = {.source = source, .table = make_table(source, slots)};
    size_t rounds = fill_table(&slow.table, source, slots);
    frame_table_survey(&slow.table);

    double rounds_hz = frame_table_rate_hz(source) * (double)rounds / (double)source->rows.count;
    slow.interval_s = rounds_hz > 0.1 ? 1 / rounds_hz : 10;
    slow.is_loose = input->is_reference || slow.interval_s > SELDOM_S;
    /* What the display shows may reach the port only with the next packet. */
    slow.after_s = input->is_reference ? REFERENCE_LAG_S : fmax(READING_EARLY_S, slow.interval_s);
    slow.before_s = input->is_reference ? REFERENCE_LAG_S : READING_LATE_S;
    slow.windows = memory_zeroed(input->readings.count + 1, sizeof *slow.windows);
    for (size_t i = 0; i < input->readings.count; i++) {
        double typed_s = input->readings.items[i].time_s;
        bool is_blank = reading_is_blank(&input->readings.items[i]);
        slow.windows[i] =
            slow_rows_during(&slow, typed_s - (is_blank ? READING_LATE_S : slow.before_s),
                             typed_s + (is_blank ? fmin(slow.after_s, 2) : slow.after_s));
    }
    return slow;
}

struct slow_tables slow_tables_make(const struct framing *framing)
{
    struct slow_tables slow_tables = {0};
    FOR_EACH (source, &framing->tables)
        ARRAY_PUSH(&slow_tables, make_slow_table(source, framing->input));
    return slow_tables;
}

void slow_tables_free(struct slow_tables *slow_tables)
{
    FOR_EACH (slow, slow_tables) {
        frame_table_free(&slow->table);
        free(slow->windows);
    }
    free(slow_tables->items);
}

static size_t first_row_after(const struct frame_spans *rows, double time_s)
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

struct row_span slow_rows_during(const struct slow_table *slow, double from_s, double to_s)
{
    const struct frame_spans *rows = &slow->table.rows;
    struct row_span range = {first_row_after(rows, from_s), first_row_after(rows, to_s)};
    if (range.from > 0 &&
        rows->items[range.from - 1].time_s + slow_row_span_s(slow, range.from - 1) > from_s)
        range.from--;
    return range;
}

double slow_row_span_s(const struct slow_table *slow, size_t row)
{
    const struct frame_spans *rows = &slow->table.rows;
    double longest_s = 1.5 * fmax(slow->interval_s, 2 * ROW_INTERVAL_S);
    if (row + 1 == rows->count)
        return longest_s;
    return fmin(longest_s, rows->items[row + 1].time_s - rows->items[row].time_s);
}
