#include "learn/waveform/packing.h"

#include <math.h>

/* The slices of the first sample and of the second, with the high bits first or last. */
static const struct slice PACKINGS[][2][2] = {
    {{{0, 0, 8}, {1, 4, 4}}, {{1, 0, 4}, {2, 0, 8}}},
    {{{1, 0, 4}, {0, 0, 8}}, {{2, 0, 8}, {1, 4, 4}}},
};

/* From `a` in each row to `b` so many rows on. */
static double mean_distance(const struct frame_table *table, struct field_layout a,
                            struct field_layout b, size_t ahead)
{
    double sum = 0;
    for (size_t row = 0; row < table->rows.count; row++)
        sum += fabs(layout_value(&a, table, row) -
                    layout_value(&b, table, (row + ahead) % table->rows.count));
    return sum / (double)table->rows.count;
}

/* The second lies midway between the first and the next first, and has low bits of its own. A bar
 * graph beside the waveform does neither. */
static bool alternate(const struct wave_run *run, const struct field_layout pair[2])
{
    const struct frame_table *table = run->table;
    double into = mean_distance(table, pair[0], pair[1], 0);
    double onward = mean_distance(table, pair[1], layout_moved(pair[0], run->count > 1 ? 3 : 0),
                                  run->count == 1);
    bool low_bits_change = true;
    for (int i = 0; i < 2; i++) {
        struct field_layout low = layout_of(pair[i].slices[1]);
        low_bits_change &= mean_distance(table, low, low, 1) > 0.05 * low_bits(low.slices[0].width);
    }
    return low_bits_change && fabs(into - onward) < 0.25 * into &&
           into < 0.5 * mean_distance(table, pair[0], pair[1], table->rows.count / 3);
}

bool packing_find(struct wave_run *run)
{
    for (size_t packing = 0; packing < COUNT_OF(PACKINGS); packing++)
        for (int found = 0; found < 2; found++) {
            const struct slice(*slices)[2] = PACKINGS[packing];
            int first = run->layout.slices[0].column - slices[found][0].column;
            int last = first + run->shifts[run->count - 1] + 2;
            if (first < 0 || last >= run->table->width || run->table->columns[last].is_check)
                continue;
            struct field_layout pair[2];
            for (int i = 0; i < 2; i++)
                pair[i] = layout_moved((struct field_layout){{slices[i][0], slices[i][1]},
                                                             2,
                                                             .coding = run->layout.coding},
                                       first);
            if (!alternate(run, pair))
                continue;
            run->layout = pair[0];
            run->second_layout = pair[1];
            return true;
        }
    return false;
}
