#include "learn/waveform/smoothness.h"

#include "base/stats.h"
#include "learn/framing/framing.h"

enum { MOST_TERMS = 200, COLUMN_BITS = 24, NO_TERM = -1 };
#define RISE_S 0.16

struct smoothness_sums {
    int first, last;
    struct slice terms[MOST_TERMS];                 /* single bits, or whole decimal numbers */
    double lowest[MOST_TERMS], highest[MOST_TERMS]; /* so that a stray digit does not count */
    int count;
    int term_of[FRAME_SIZE_LIMIT][COLUMN_BITS]; /* by column from `first`, and bit */
    double rough[MOST_TERMS][MOST_TERMS], swing[MOST_TERMS][MOST_TERMS];
};

struct weights {
    int terms[32], count;
    double values[32];
};

static void choose_terms(struct smoothness_sums *sums, const struct frame_table *table,
                         struct sample_positions positions)
{
    for (int index = sums->first; index <= sums->last; index++) {
        const struct frame_column *column = &table->columns[index];
        bool whole = column->notation == NOTATION_DECIMAL || column->bits == 0;
        unsigned varying = 0;
        for (int i = 0; i < positions.repeat; i++)
            varying |= column[i * positions.step].varying;
        for (int bit = 0; bit < COLUMN_BITS; bit++) {
            bool wanted = !column->is_check && sums->count < MOST_TERMS &&
                          (whole ? bit == 0 : varying >> bit & 1);
            sums->term_of[index - sums->first][bit] = wanted ? sums->count : NO_TERM;
            if (wanted)
                sums->terms[sums->count++] = (struct slice){index, bit, !whole};
        }
    }
}

static void find_bounds(struct smoothness_sums *sums, const struct frame_table *table, int term)
{
    AUTO_FREE struct doubles values = {0};
    for (size_t row = 0; row < table->rows.count; row += sampling_step(table->rows.count, 500))
        ARRAY_PUSH(&values, cell_at(table, row, sums->terms[term].column));
    sums->lowest[term] = stats_quantile(values.items, values.count, 0.005);
    sums->highest[term] = stats_quantile(values.items, values.count, 0.995);
    double margin = sums->highest[term] - sums->lowest[term];
    sums->lowest[term] -= margin;
    sums->highest[term] += margin;
}

static void read_terms(const struct smoothness_sums *sums, const struct frame_table *table,
                       struct sample_positions positions, size_t sample, double *values)
{
    size_t row = sample / (size_t)positions.repeat;
    int shift = (int)(sample % (size_t)positions.repeat) * positions.step;
    for (int i = 0; i < sums->count; i++) {
        struct slice term = sums->terms[i];
        term.column += shift;
        values[i] = term.width ? (double)bits_at(table, row, term)
                               : number_clamp(cell_at(table, row, term.column), sums->lowest[i],
                                              sums->highest[i]);
    }
}

static void add_products(double sums[MOST_TERMS][MOST_TERMS], const double *steps, int count)
{
    int moving[MOST_TERMS], moved = 0;
    for (int i = 0; i < count; i++)
        if (steps[i] != 0 && !isnan(steps[i]))
            moving[moved++] = i;
    for (int i = 0; i < moved; i++)
        for (int j = 0; j <= i; j++)
            sums[moving[i]][moving[j]] += steps[moving[i]] * steps[moving[j]];
}

struct smoothness_sums *smoothness_measure(const struct frame_table *table,
                                           struct sample_positions positions, int first, int last)
{
    struct smoothness_sums *sums = NEW(struct smoothness_sums);
    sums->first = first;
    sums->last = last;
    choose_terms(sums, table, positions);
    for (int term = 0; term < sums->count; term++)
        if (sums->terms[term].width == 0)
            find_bounds(sums, table, term);

    size_t samples = table->rows.count * (size_t)positions.repeat;
    size_t step = sampling_step(samples, SMOOTHNESS_SAMPLES);
    size_t rise = (size_t)fmax(2, round(RISE_S * frame_table_rate_hz(table) * positions.repeat));
    for (size_t at = 0; at + rise < samples; at += step) {
        double now[MOST_TERMS], next[MOST_TERMS], bend[MOST_TERMS], risen[MOST_TERMS];
        read_terms(sums, table, positions, at, now);
        read_terms(sums, table, positions, at + 1, next);
        read_terms(sums, table, positions, at + 2, bend);
        read_terms(sums, table, positions, at + rise, risen);
        for (int i = 0; i < sums->count; i++) {
            bend[i] += now[i] - 2 * next[i];
            risen[i] -= now[i];
        }
        add_products(sums->rough, bend, sums->count);
        add_products(sums->swing, risen, sums->count);
    }
    return sums;
}

static int find_term(const struct smoothness_sums *sums, int column, int bit)
{
    if (column < sums->first || column > sums->last || bit >= COLUMN_BITS)
        return NO_TERM;
    return sums->term_of[column - sums->first][bit];
}

static double bit_weight(const struct field_layout *layout, int place, int width)
{
    static const double DECADES[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
    if (layout->coding == CODING_BCD)
        return DECADES[place / 4] * (1 << place % 4);
    return (layout->coding == CODING_SIGNED && place == width - 1 ? -1.0 : 1.0) * (1U << place);
}

static struct weights weigh(const struct smoothness_sums *sums, const struct field_layout *layout,
                            int low, int high)
{
    struct weights weights = {0};
    int width = layout_width(layout), place = 0;
    for (int i = layout->count - 1; i >= 0; i--) {
        struct slice slice = layout->slices[i];
        for (int bit = 0; bit < (slice.width ? slice.width : 1); bit++, place++) {
            int term = find_term(sums, slice.column, slice.low + bit);
            if (term == NO_TERM || place < low || place >= high)
                continue;
            weights.terms[weights.count] = term;
            weights.values[weights.count++] = bit_weight(layout, place, width);
        }
    }
    return weights;
}

static double energy(const double sums[MOST_TERMS][MOST_TERMS], const struct weights *weights)
{
    double total = 0;
    for (int i = 0; i < weights->count; i++)
        for (int j = 0; j <= i; j++) {
            int a = weights->terms[i], b = weights->terms[j];
            total += (i == j ? 1 : 2) * weights->values[i] * weights->values[j] *
                     (a > b ? sums[a][b] : sums[b][a]);
        }
    return total;
}

double smoothness_roughness(const struct smoothness_sums *sums, const struct field_layout *layout,
                            int low, int high)
{
    struct weights weights = weigh(sums, layout, low, high);
    return energy(sums->rough, &weights);
}

double smoothness_ratio(const struct smoothness_sums *sums, const struct field_layout *layout)
{
    struct weights weights = weigh(sums, layout, 0, 32);
    double rough = energy(sums->rough, &weights);
    return rough > 0 ? energy(sums->swing, &weights) / rough : 0;
}

double smoothness_flicker(const struct smoothness_sums *sums, int column, int bit)
{
    int term = find_term(sums, column, bit);
    return term == NO_TERM ? 0 : sums->rough[term][term];
}
