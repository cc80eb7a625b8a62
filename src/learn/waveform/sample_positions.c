/* Finds where a frame may hold samples: alone, or in an evenly spaced run. */
#include "learn/waveform/wave_candidates.h"

#include "learn/framing/framing.h"

enum { TRIAL_ROWS = 600 };

/* Bytes wrap round, at 7 bits too, where the eighth is a flag or a sync bit. */
static double distance(const struct frame_column *column, float a, float b)
{
    double apart = fabsf(a - b);
    if (isnan(apart))
        return 0;
    if (column->notation == NOTATION_DECIMAL || column->bits == 0)
        return apart;
    double span = 1 << (column->bits == 8 ? 7 : column->bits),
           rest = apart - span * floor(apart / span);
    return fmin(rest, span - rest);
}

/* Between column `a` of a row and column `b` of the row `ahead` of it. Where `ahead` is 1, only
 * frames with nothing between them count, and NaN tells that there are none. */
static double mean_distance(const struct frame_table *table, int a, int b, size_t ahead)
{
    const struct frame_span *rows = table->rows.items;
    double sum = 0, count = 0;
    size_t step = sampling_step(table->rows.count, TRIAL_ROWS);
    for (size_t row = 0; row < table->rows.count; row += step) {
        size_t other = (row + ahead) % table->rows.count;
        if (ahead == 1 && rows[other].at > rows[row].at + rows[row].wire_size + 2)
            continue;
        sum += distance(&table->columns[a], cell_at(table, row, a), cell_at(table, other, b));
        count++;
    }
    return count > 10 ? sum / count : NAN;
}

static double unrelated_distance(const struct frame_table *table, int a, int b)
{
    size_t rows = table->rows.count;
    return (mean_distance(table, a, b, rows / 3) + mean_distance(table, a, b, rows / 23 + 2) +
            mean_distance(table, a, b, rows / 61 + 3)) /
           3;
}

/* Whether two columns are much closer within a frame than across frames far apart. */
static bool are_linked(const struct frame_table *table, int a, int b)
{
    const struct frame_column *x = &table->columns[a], *y = &table->columns[b];
    if (x->is_check || y->is_check || column_is_constant(x) || column_is_constant(y) ||
        x->notation == NOTATION_WORD || x->notation != y->notation || x->digits != y->digits)
        return false;
    double near = mean_distance(table, a, b, 0);
    return near > 0 && near < 0.62 * unrelated_distance(table, a, b);
}

/* Successive samples run on into the next frame as smoothly as within one; two channels, or a
 * waveform and its bar graph, do not. */
static bool runs_on(const struct frame_table *table, struct sample_positions positions)
{
    int last = positions.column + (positions.repeat - 1) * positions.step;
    double within = mean_distance(table, positions.column, positions.column + positions.step, 0);
    double across = mean_distance(table, last, positions.column, 1);
    double same = mean_distance(table, positions.column, positions.column, 1);
    return isnan(across) || positions.repeat > 3 ||
           (across < 1.15 * same && within < 1.15 * same && within > 0.5 * across);
}

struct sample_position_list sample_positions_find(const struct frame_table *table)
{
    struct sample_position_list list = {0};
    bool taken[FRAME_SIZE_LIMIT] = {0};
    for (int step = 1; step <= LONGEST_STEP; step++)
        for (int first = 0; first + step < table->width; first++) {
            struct sample_positions positions = {first, step, 1};
            for (int at = first; at + step < table->width && !taken[at] && !taken[at + step] &&
                                 are_linked(table, at, at + step);
                 at += step)
                positions.repeat++;
            if (positions.repeat == 1 || !runs_on(table, positions))
                continue;
            for (int i = 0; i < positions.repeat; i++)
                taken[first + i * step] = true;
            ARRAY_PUSH(&list, positions);
        }
    ARRAY_PUSH(&list, (struct sample_positions){.repeat = 1});
    return list;
}
