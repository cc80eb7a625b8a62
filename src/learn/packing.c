#include "learn/packing.h"

#include <math.h>

/* The slices of the first sample and of the second, with the high bits first or last. */
static const struct slice PACKINGS[][2][2] = {
    {{{0, 0, 8}, {1, 4, 4}}, {{1, 0, 4}, {2, 0, 8}}},
    {{{1, 0, 4}, {0, 0, 8}}, {{2, 0, 8}, {1, 4, 4}}},
};

/* From `a` in each row to `b` so many rows on. */
static double mean_distance(const struct kind *kind, struct formula a, struct formula b,
                            size_t ahead)
{
    double sum = 0;
    for (size_t row = 0; row < kind->rows.count; row++)
        sum += fabs(formula_value(&a, kind, row) -
                    formula_value(&b, kind, (row + ahead) % kind->rows.count));
    return sum / (double)kind->rows.count;
}

/* The second lies midway between the first and the next first, and has low bits of its own. A bar
 * graph beside the waveform does neither. */
static bool alternate(const struct wave_run *run, const struct formula pair[2])
{
    const struct kind *kind = run->kind;
    double into = mean_distance(kind, pair[0], pair[1], 0);
    double onward = mean_distance(kind, pair[1], formula_moved(pair[0], run->count > 1 ? 3 : 0),
                                  run->count == 1);
    bool is_lively = true;
    for (int i = 0; i < 2; i++) {
        struct formula low = formula_of(pair[i].slices[1]);
        is_lively &= mean_distance(kind, low, low, 1) > 0.05 * low_bits(low.slices[0].width);
    }
    return is_lively && fabs(into - onward) < 0.25 * into &&
           into < 0.5 * mean_distance(kind, pair[0], pair[1], kind->rows.count / 3);
}

bool packing_find(struct wave_run *run)
{
    for (size_t packing = 0; packing < COUNT_OF(PACKINGS); packing++)
        for (int found = 0; found < 2; found++) {
            const struct slice(*slices)[2] = PACKINGS[packing];
            int first = run->formula.slices[0].column - slices[found][0].column;
            int last = first + run->shifts[run->count - 1] + 2;
            if (first < 0 || last >= run->kind->width || run->kind->columns[last].is_check)
                continue;
            struct formula pair[2];
            for (int i = 0; i < 2; i++)
                pair[i] = formula_moved((struct formula){{slices[i][0], slices[i][1]},
                                                         2,
                                                         .coding = run->formula.coding},
                                        first);
            if (!alternate(run, pair))
                continue;
            run->formula = pair[0];
            run->twin = pair[1];
            return true;
        }
    return false;
}
