#include "learn/framing/types.h"

#include "learn/data/cost.h"

enum { FEWEST_RARE_ROWS = 6 };

bool column_is_counter(const struct frame_table *table, int column)
{
    size_t steady = 0;
    for (size_t row = 2; row < table->rows.count; row++) {
        float step = cell_at(table, row, column) - cell_at(table, row - 1, column);
        steady +=
            step != 0 && step == cell_at(table, row - 1, column) - cell_at(table, row - 2, column);
    }
    return steady > table->rows.count * 6 / 10;
}

bool types_split(struct frame_tables *tables, size_t index, struct slice type)
{
    struct frame_table *whole = &tables->items[index];
    struct frame_tables parts = {memory_zeroed(256, sizeof *whole), 256, 256};
    for (size_t row = 0; row < whole->rows.count; row++) {
        struct frame_table *part = &parts.items[bits_at(whole, row, type)];
        if (!part->columns)
            *part = frame_table_like(whole);
        frame_table_copy_row(part, whole, row);
    }
    double bits = 0;
    FOR_EACH (part, &parts) {
        bits += part->rows.count > 2 ? table_cost_bits(part) - table_overhead_bits(part)
                                     : STRAY_BYTE_BITS * (double)part->cells.count;
        bits += part->rows.count < whole->rows.count / 2 ? placement_bits(part) / 2 : 0;
    }
    if (bits > 1.03 * table_cost_bits(whole)) {
        frame_tables_free(&parts);
        return false;
    }
    frame_table_free(whole);
    FOR_EACH (part, &parts) {
        if (!part->columns)
            continue;
        frame_table_survey(part);
        part->columns[type.column].match_bits |= slice_mask(type);
        ARRAY_PUSH(tables, *part);
    }
    free(parts.items);
    return true;
}

/* How much dearer a column is to guess, in the frames of this label, from the frame before than
 * from the last of the same label. A clock that keeps its step is as good as still. */
static double disruption(const struct frame_table *table, struct slice type, unsigned label,
                         int column)
{
    double across = 0, among = 0, frames = 0;
    float last = NAN, last_step = 0;
    for (size_t row = 1; row < table->rows.count; row++) {
        if (bits_at(table, row, type) != label)
            continue;
        float cell = cell_at(table, row, column);
        struct slice low = {column, 0, 6}; /* a beat flag above a sample interrupts nothing */
        across +=
            fminf(step_bits(cell_at(table, row - 1, column), cell),
                  step_bits((float)bits_at(table, row - 1, low), (float)bits_at(table, row, low)));
        among += cell - last == last_step ? 0 : step_bits(last, cell);
        frames++;
        last_step = cell - last;
        last = cell;
    }
    return (across + frames / 2) / (among + frames / 2);
}

/* Some busy column all but stands still in these frames, and no waveform runs on through them. */
static bool interrupts(const struct frame_table *table, const bool *is_busy, struct slice type,
                       unsigned label)
{
    bool is_interrupted = false;
    for (int column = 0; column < table->width; column++) {
        if (column == type.column || !is_busy[column])
            continue;
        double ratio = disruption(table, type, label, column);
        if (ratio < 0.75 && !column_is_counter(table, column))
            return false;
        is_interrupted |= ratio > 2.5;
    }
    return is_interrupted;
}

/* Whether these frames only raise a flag: a slow value goes on through them as it changes, and
 * none is displaced. */
static bool is_flag(const struct frame_table *table, const bool *is_busy, struct slice type,
                    unsigned label)
{
    bool goes_on = false;
    for (int column = 0; column < table->width; column++) {
        if (column == type.column || is_busy[column] || table->columns[column].is_check)
            continue;
        size_t frames = 0, displaced = 0, changes = 0;
        float last = NAN;
        for (size_t row = 1; row + 1 < table->rows.count; row++) {
            if (bits_at(table, row, type) != label)
                continue;
            float cell = cell_at(table, row, column);
            displaced += (cell - cell_at(table, row - 1, column)) *
                             (cell - cell_at(table, row + 1, column)) >
                         0;
            changes += fabsf(cell - last) > 0;
            frames++;
            last = cell;
        }
        if (displaced > frames / 2)
            return false;
        goes_on |= changes >= FEWEST_RARE_ROWS && displaced < changes / 2;
    }
    return goes_on;
}

bool types_are_named(const struct frame_table *table, const bool *is_busy, struct slice type)
{
    /* Only a counter comes before a type: the top bits of a sample name nothing. */
    for (int column = 0; column < type.column; column++)
        if (is_busy[column] && !column_is_counter(table, column))
            return false;
    size_t counts[256] = {0};
    for (size_t row = 0; row < table->rows.count; row++)
        counts[bits_at(table, row, type)]++;
    for (unsigned label = 0; label < 256; label++)
        if (counts[label] >= FEWEST_RARE_ROWS && counts[label] <= table->rows.count * 6 / 10 &&
            interrupts(table, is_busy, type, label) && !is_flag(table, is_busy, type, label))
            return true;
    return false;
}
