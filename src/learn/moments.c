#include "learn/moments.h"

#include <math.h>

#include "base/core/number.h"
#include "base/stats.h"

enum { MOST_TERMS = 200, COLUMN_BITS = 24, NO_TERM = -1 };
#define RISE_S 0.16

struct moments {
    int first, last;
    struct slice terms[MOST_TERMS]; /* single bits, or whole decimal numbers */
    double lowest[MOST_TERMS],
        highest[MOST_TERMS]; /* of a number: one stray digit is not to count */
    int count;
    int (*term_of)[COLUMN_BITS]; /* by column from `first`, and bit */
    double rough[MOST_TERMS][MOST_TERMS], swing[MOST_TERMS][MOST_TERMS];
};

struct weights {
    int terms[32], count;
    double values[32];
};

static void choose_terms(struct moments *moments, const struct kind *kind, struct lane lane)
{
    for (int index = moments->first; index <= moments->last; index++) {
        const struct column *column = &kind->columns[index];
        bool whole = column->notation == NOTATION_DECIMAL || column->bits == 0;
        unsigned varying = 0;
        for (int i = 0; i < lane.repeat; i++)
            varying |= column[i * lane.step].varying;
        for (int bit = 0; bit < COLUMN_BITS; bit++) {
            bool wanted = !column->is_check && moments->count < MOST_TERMS &&
                          (whole ? bit == 0 : varying >> bit & 1);
            moments->term_of[index - moments->first][bit] = wanted ? moments->count : NO_TERM;
            if (wanted)
                moments->terms[moments->count++] = (struct slice){index, bit, !whole};
        }
    }
}

static void find_bounds(struct moments *moments, const struct kind *kind, int term)
{
    struct doubles values = {0};
    for (size_t row = 0; row < kind->rows.count; row += sampling_step(kind->rows.count, 500))
        ARRAY_PUSH(&values, kind_cell(kind, row, moments->terms[term].column));
    moments->lowest[term] = stats_quantile(values.items, values.count, 0.005);
    moments->highest[term] = stats_quantile(values.items, values.count, 0.995);
    double margin = moments->highest[term] - moments->lowest[term];
    moments->lowest[term] -= margin;
    moments->highest[term] += margin;
    free(values.items);
}

static void read_terms(const struct moments *moments, const struct kind *kind, struct lane lane,
                       size_t sample, double *values)
{
    size_t row = sample / (size_t)lane.repeat;
    int shift = (int)(sample % (size_t)lane.repeat) * lane.step;
    for (int i = 0; i < moments->count; i++) {
        struct slice term = moments->terms[i];
        term.column += shift;
        values[i] = term.width ? (double)kind_bits(kind, row, term)
                               : number_clamp(kind_cell(kind, row, term.column), moments->lowest[i],
                                              moments->highest[i]);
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

struct moments *moments_measure(const struct kind *kind, struct lane lane, int first, int last)
{
    struct moments *moments = NEW(struct moments);
    moments->first = first;
    moments->last = last;
    moments->term_of = memory_zeroed((size_t)(last - first) + 1, sizeof *moments->term_of);
    choose_terms(moments, kind, lane);
    for (int term = 0; term < moments->count; term++)
        if (moments->terms[term].width == 0)
            find_bounds(moments, kind, term);

    size_t samples = kind->rows.count * (size_t)lane.repeat;
    size_t step = sampling_step(samples, MOMENT_SAMPLES);
    size_t rise = (size_t)fmax(2, round(RISE_S * kind_rate_hz(kind) * lane.repeat));
    for (size_t at = 0; at + rise < samples; at += step) {
        double now[MOST_TERMS], next[MOST_TERMS], bend[MOST_TERMS], risen[MOST_TERMS];
        read_terms(moments, kind, lane, at, now);
        read_terms(moments, kind, lane, at + 1, next);
        read_terms(moments, kind, lane, at + 2, bend);
        read_terms(moments, kind, lane, at + rise, risen);
        for (int i = 0; i < moments->count; i++) {
            bend[i] += now[i] - 2 * next[i];
            risen[i] -= now[i];
        }
        add_products(moments->rough, bend, moments->count);
        add_products(moments->swing, risen, moments->count);
    }
    return moments;
}

void moments_free(struct moments *moments)
{
    free(moments->term_of);
    free(moments);
}

static int find_term(const struct moments *moments, int column, int bit)
{
    if (column < moments->first || column > moments->last || bit >= COLUMN_BITS)
        return NO_TERM;
    return moments->term_of[column - moments->first][bit];
}

static double bit_weight(const struct formula *formula, int place, int width)
{
    static const double DECADES[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
    if (formula->coding == CODING_BCD)
        return DECADES[place / 4] * (1 << place % 4);
    return (formula->coding == CODING_SIGNED && place == width - 1 ? -1.0 : 1.0) * (1U << place);
}

static struct weights weigh(const struct moments *moments, const struct formula *formula, int low,
                            int high)
{
    struct weights weights = {0};
    int width = formula_width(formula), place = 0;
    for (int i = formula->count - 1; i >= 0; i--) {
        struct slice slice = formula->slices[i];
        for (int bit = 0; bit < (slice.width ? slice.width : 1); bit++, place++) {
            int term = find_term(moments, slice.column, slice.low + bit);
            if (term == NO_TERM || place < low || place >= high)
                continue;
            weights.terms[weights.count] = term;
            weights.values[weights.count++] = bit_weight(formula, place, width);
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

double moments_roughness(const struct moments *moments, const struct formula *formula, int low,
                         int high)
{
    struct weights weights = weigh(moments, formula, low, high);
    return energy(moments->rough, &weights);
}

double moments_smoothness(const struct moments *moments, const struct formula *formula)
{
    struct weights weights = weigh(moments, formula, 0, 32);
    double rough = energy(moments->rough, &weights);
    return rough > 0 ? energy(moments->swing, &weights) / rough : 0;
}

double moments_flicker(const struct moments *moments, int column, int bit)
{
    int term = find_term(moments, column, bit);
    return term == NO_TERM ? 0 : moments->rough[term][term];
}
