#include "learn/cost.h"

enum {
    PROBED_ROWS = 64,
    NEARBY_CELLS = 24, /* further back, only the same column is tried */

    COLUMN_BITS = 24,
    KIND_BITS = 64,
};

static double cost_at_lag(const struct kind *kind, int column, int lag, size_t row_step,
                          double enough_bits)
{
    const float *cells = kind->cells.items;
    size_t width = (size_t)kind->width, back = (size_t)lag;
    double bits = 0;
    for (size_t i = (size_t)column; i < kind->cells.count && bits < enough_bits;
         i += row_step * width)
        bits += i < back ? (i < width ? 0.0F : 8.0F) : step_bits(cells[i - back], cells[i]);
    return bits;
}

static int best_lag(const struct kind *kind, int column, int reach)
{
    size_t row_step = sampling_step(kind->rows.count, PROBED_ROWS);
    int best = kind->width;
    double least = cost_at_lag(kind, column, best, row_step, INFINITY);
    for (int lag = 1; lag <= reach && least > 0;
         lag = lag < NEARBY_CELLS && lag < kind->width ? lag + 1
                                                       : (lag / kind->width + 1) * kind->width) {
        double bits = cost_at_lag(kind, column, lag, row_step, least);
        if (bits < least) {
            least = bits;
            best = lag;
        }
    }
    return best;
}

double column_cost_bits(const struct kind *kind, int column, int reach)
{
    if (kind->columns[column].is_check)
        return 0;
    int size = kind->columns[column].bits;
    double bits = (double)kind->rows.count * (size > 0 && size < 8 ? size : 8);
    bits = fmin(bits, cost_at_lag(kind, column, kind->width, 1, bits));
    int lag = best_lag(kind, column, reach);
    return lag == kind->width ? bits : fmin(bits, cost_at_lag(kind, column, lag, 1, bits));
}

double column_cost_by_label_bits(const struct kind *kind, int column, const int *labels)
{
    float last[256];
    for (size_t i = 0; i < COUNT_OF(last); i++)
        last[i] = NAN;
    double bits = 0;
    for (size_t row = 0; row < kind->rows.count; row++) {
        if (labels[row] == NO_SLOT)
            continue;
        float cell = kind_cell(kind, row, column);
        float guess = last[labels[row]];
        bits += step_bits(isnan(guess) && row > 0 ? kind_cell(kind, row - 1, column) : guess, cell);
        last[labels[row]] = cell;
    }
    return bits;
}

double kind_outline_bits(const struct kind *kind)
{
    return KIND_BITS + COLUMN_BITS * kind->width;
}

double kind_cost_bits(const struct kind *kind)
{
    double bits = kind_outline_bits(kind);
    for (int column = 0; column < kind->width; column++)
        bits += column_cost_bits(kind, column, LONGEST_REACH);
    return bits;
}

double placement_bits(const struct kind *kind)
{
    const struct extent *rows = kind->rows.items;
    double bits = 0;
    for (size_t i = 2; i < kind->rows.count; i++)
        bits += step_bits((float)(rows[i - 1].at - rows[i - 2].at),
                          (float)(rows[i].at - rows[i - 1].at));
    return bits;
}
