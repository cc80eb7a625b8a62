#include "learn/data/cost.h"

enum {
    PROBED_ROWS = 64,
    NEARBY_CELLS = 24, /* further back, only the same column is tried */

    COLUMN_BITS = 24,
    TABLE_BITS = 64,
};

static double cost_at_lag(const struct frame_table *table, int column, int lag, size_t row_step,
                          double enough_bits)
{
    const float *cells = table->cells.items;
    size_t width = (size_t)table->width, back = (size_t)lag;
    double bits = 0;
    for (size_t i = (size_t)column; i < table->cells.count && bits < enough_bits;
         i += row_step * width)
        bits += i < back ? (i < width ? 0.0F : 8.0F) : step_bits(cells[i - back], cells[i]);
    return bits;
}

static int best_lag(const struct frame_table *table, int column, int reach)
{
    size_t row_step = sampling_step(table->rows.count, PROBED_ROWS);
    int best = table->width;
    double least = cost_at_lag(table, column, best, row_step, INFINITY);
    for (int lag = 1; lag <= reach && least > 0;
         lag = lag < NEARBY_CELLS && lag < table->width ? lag + 1
                                                        : (lag / table->width + 1) * table->width) {
        double bits = cost_at_lag(table, column, lag, row_step, least);
        if (bits < least) {
            least = bits;
            best = lag;
        }
    }
    return best;
}

double column_cost_bits(const struct frame_table *table, int column, int reach)
{
    if (table->columns[column].is_check)
        return 0;
    int size = table->columns[column].bits;
    double bits = (double)table->rows.count * (size > 0 && size < 8 ? size : 8);
    bits = fmin(bits, cost_at_lag(table, column, table->width, 1, bits));
    int lag = best_lag(table, column, reach);
    return lag == table->width ? bits : fmin(bits, cost_at_lag(table, column, lag, 1, bits));
}

double column_cost_by_label_bits(const struct frame_table *table, int column, const int *labels)
{
    float last[256];
    for (size_t i = 0; i < COUNT_OF(last); i++)
        last[i] = NAN;
    double bits = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        if (labels[row] == NO_SLOT)
            continue;
        float cell = cell_at(table, row, column);
        float guess = last[labels[row]];
        bits += step_bits(isnan(guess) && row > 0 ? cell_at(table, row - 1, column) : guess, cell);
        last[labels[row]] = cell;
    }
    return bits;
}

double table_overhead_bits(const struct frame_table *table)
{
    return TABLE_BITS + COLUMN_BITS * table->width;
}

double table_cost_bits(const struct frame_table *table)
{
    double bits = table_overhead_bits(table);
    for (int column = 0; column < table->width; column++)
        bits += column_cost_bits(table, column, LONGEST_REACH);
    return bits;
}

double placement_bits(const struct frame_table *table)
{
    const struct frame_span *rows = table->rows.items;
    double bits = 0;
    for (size_t i = 2; i < table->rows.count; i++)
        bits += step_bits((float)(rows[i - 1].at - rows[i - 2].at),
                          (float)(rows[i].at - rows[i - 1].at));
    return bits;
}
