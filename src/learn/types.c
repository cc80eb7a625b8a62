#include "learn/types.h"

#include "learn/cost.h"

enum { FEWEST_RARE_ROWS = 6 };

bool column_is_counter(const struct kind *kind, int column)
{
    size_t steady = 0;
    for (size_t row = 2; row < kind->rows.count; row++) {
        float step = kind_cell(kind, row, column) - kind_cell(kind, row - 1, column);
        steady += step != 0 &&
                  step == kind_cell(kind, row - 1, column) - kind_cell(kind, row - 2, column);
    }
    return steady > kind->rows.count * 6 / 10;
}

bool types_split(struct kinds *kinds, size_t index, struct slice type)
{
    struct kind *whole = &kinds->items[index];
    struct kinds parts = {memory_zeroed(256, sizeof *whole), 256, 256};
    for (size_t row = 0; row < whole->rows.count; row++) {
        struct kind *part = &parts.items[kind_bits(whole, row, type)];
        if (!part->columns)
            *part = kind_like(whole);
        kind_copy_row(part, whole, row);
    }
    double bits = 0;
    FOR_EACH (part, &parts) {
        bits += part->rows.count > 2 ? kind_cost_bits(part) - kind_outline_bits(part)
                                     : STRAY_BYTE_BITS * (double)part->cells.count;
        bits += part->rows.count < whole->rows.count / 2 ? placement_bits(part) / 2 : 0;
    }
    if (bits > 1.03 * kind_cost_bits(whole)) {
        kinds_free(&parts);
        return false;
    }
    kind_free(whole);
    FOR_EACH (part, &parts) {
        if (!part->columns)
            continue;
        kind_survey(part);
        part->columns[type.column].pinned |= slice_mask(type);
        ARRAY_PUSH(kinds, *part);
    }
    free(parts.items);
    return true;
}

/* How much dearer a column is to guess, in the frames of this label, from the frame before than
 * from the last of the same label. A clock that keeps its step is as good as still. */
static double disruption(const struct kind *kind, struct slice type, unsigned label, int column)
{
    double across = 0, among = 0, frames = 0;
    float last = NAN, last_step = 0;
    for (size_t row = 1; row < kind->rows.count; row++) {
        if (kind_bits(kind, row, type) != label)
            continue;
        float cell = kind_cell(kind, row, column);
        struct slice low = {column, 0, 6}; /* a beat flag above a sample interrupts nothing */
        across += fminf(
            step_bits(kind_cell(kind, row - 1, column), cell),
            step_bits((float)kind_bits(kind, row - 1, low), (float)kind_bits(kind, row, low)));
        among += cell - last == last_step ? 0 : step_bits(last, cell);
        frames++;
        last_step = cell - last;
        last = cell;
    }
    return (across + frames / 2) / (among + frames / 2);
}

/* Some busy column all but stands still in these frames, and no waveform runs on through them. */
static bool interrupts(const struct kind *kind, const bool *is_busy, struct slice type,
                       unsigned label)
{
    bool is_interrupted = false;
    for (int column = 0; column < kind->width; column++) {
        if (column == type.column || !is_busy[column])
            continue;
        double ratio = disruption(kind, type, label, column);
        if (ratio < 0.75 && !column_is_counter(kind, column))
            return false;
        is_interrupted |= ratio > 2.5;
    }
    return is_interrupted;
}

/* Whether these frames only raise a flag: a slow value goes on through them as it changes, and
 * none is displaced. */
static bool is_flag(const struct kind *kind, const bool *is_busy, struct slice type, unsigned label)
{
    bool goes_on = false;
    for (int column = 0; column < kind->width; column++) {
        if (column == type.column || is_busy[column] || kind->columns[column].is_check)
            continue;
        size_t frames = 0, displaced = 0, changes = 0;
        float last = NAN;
        for (size_t row = 1; row + 1 < kind->rows.count; row++) {
            if (kind_bits(kind, row, type) != label)
                continue;
            float cell = kind_cell(kind, row, column);
            displaced += (cell - kind_cell(kind, row - 1, column)) *
                             (cell - kind_cell(kind, row + 1, column)) >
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

bool types_are_named(const struct kind *kind, const bool *is_busy, struct slice type)
{
    /* Only a counter comes before a type: the top bits of a sample name nothing. */
    for (int column = 0; column < type.column; column++)
        if (is_busy[column] && !column_is_counter(kind, column))
            return false;
    size_t counts[256] = {0};
    for (size_t row = 0; row < kind->rows.count; row++)
        counts[kind_bits(kind, row, type)]++;
    for (unsigned label = 0; label < 256; label++)
        if (counts[label] >= FEWEST_RARE_ROWS && counts[label] <= kind->rows.count * 6 / 10 &&
            interrupts(kind, is_busy, type, label) && !is_flag(kind, is_busy, type, label))
            return true;
    return false;
}
