#include "learn/lanes.h"

#include <math.h>

#include "learn/framing.h"

enum { TRIAL_ROWS = 600 };

/* Bytes wrap round, at 7 bits too, where the eighth is a flag or a sync bit. */
static double distance(const struct column *column, float a, float b)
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
static double mean_distance(const struct kind *kind, int a, int b, size_t ahead)
{
    const struct extent *rows = kind->rows.items;
    double sum = 0, count = 0;
    size_t step = sampling_step(kind->rows.count, TRIAL_ROWS);
    for (size_t row = 0; row < kind->rows.count; row += step) {
        size_t other = (row + ahead) % kind->rows.count;
        if (ahead == 1 && rows[other].at > rows[row].at + rows[row].wire_size + 2)
            continue;
        sum += distance(&kind->columns[a], kind_cell(kind, row, a), kind_cell(kind, other, b));
        count++;
    }
    return count > 10 ? sum / count : NAN;
}

static double unrelated_distance(const struct kind *kind, int a, int b)
{
    size_t rows = kind->rows.count;
    return (mean_distance(kind, a, b, rows / 3) + mean_distance(kind, a, b, rows / 23 + 2) +
            mean_distance(kind, a, b, rows / 61 + 3)) /
           3;
}

/* Whether two columns are much closer within a frame than across frames far apart. */
static bool are_linked(const struct kind *kind, int a, int b)
{
    const struct column *x = &kind->columns[a], *y = &kind->columns[b];
    if (x->is_check || y->is_check || column_is_constant(x) || column_is_constant(y) ||
        x->notation == NOTATION_WORD || x->notation != y->notation || x->digits != y->digits)
        return false;
    double near = mean_distance(kind, a, b, 0);
    return near > 0 && near < 0.62 * unrelated_distance(kind, a, b);
}

/* Successive samples run on into the next frame as smoothly as within one; two channels, or a
 * waveform and its bar graph, do not. */
static bool runs_on(const struct kind *kind, struct lane lane)
{
    int last = lane.column + (lane.repeat - 1) * lane.step;
    double within = mean_distance(kind, lane.column, lane.column + lane.step, 0);
    double across = mean_distance(kind, last, lane.column, 1);
    double same = mean_distance(kind, lane.column, lane.column, 1);
    return isnan(across) || lane.repeat > 3 ||
           (across < 1.15 * same && within < 1.15 * same && within > 0.5 * across);
}

struct lanes lanes_find(const struct kind *kind)
{
    struct lanes lanes = {0};
    bool taken[FRAME_SIZE_LIMIT] = {0};
    for (int step = 1; step <= LONGEST_STEP; step++)
        for (int first = 0; first + step < kind->width; first++) {
            struct lane lane = {first, step, 1};
            for (int at = first; at + step < kind->width && !taken[at] && !taken[at + step] &&
                                 are_linked(kind, at, at + step);
                 at += step)
                lane.repeat++;
            if (lane.repeat == 1 || !runs_on(kind, lane))
                continue;
            for (int i = 0; i < lane.repeat; i++)
                taken[first + i * step] = true;
            ARRAY_PUSH(&lanes, lane);
        }
    ARRAY_PUSH(&lanes, (struct lane){.repeat = 1});
    return lanes;
}
