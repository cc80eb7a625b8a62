#include "learn/headroom.h"

#include "base/stats.h"

/* Whether the two give one curve, but for its level. */
static bool run_together(const struct kind *kind, const struct formula *a, const struct formula *b)
{
    struct doubles gaps = {0};
    for (size_t row = 0; row < kind->rows.count; row++)
        ARRAY_PUSH(&gaps, formula_value(a, kind, row) - formula_value(b, kind, row));
    double usual = stats_median(gaps.items, gaps.count);
    size_t unlike = 0;
    FOR_EACH (gap, &gaps)
        unlike += *gap != usual;
    free(gaps.items);
    return unlike <= kind_damage_limit(kind, kind->rows.count);
}

static bool is_available(const struct kind *kind, const struct formula *formula)
{
    for (const struct slice *slice = formula->slices; slice < formula->slices + formula->count;
         slice++)
        if (slice->low + slice->width > kind->columns[slice->column].bits ||
            kind->columns[slice->column].pinned & slice_mask(*slice))
            return false;
    return true;
}

/* With no bit left out between its pieces. A lone piece takes its whole byte. */
static struct formula filled(struct formula formula, int byte_bits, enum coding coding)
{
    for (int i = 0; i < formula.count; i++) {
        struct slice *slice = &formula.slices[i];
        slice->width = i == 0 && formula.count > 1 ? slice->low + slice->width : byte_bits;
        slice->low = 0;
    }
    formula.coding = coding;
    return formula;
}

/* Where a weak pulse swings about a carry, such as 01ff to 0200, the bits of the carry all turn
 * over together, and any one of them would do. */
static void fill_carry(const struct kind *kind, struct formula *formula)
{
    for (int byte_bits = 8; byte_bits >= 7; byte_bits--)
        for (enum coding coding = CODING_PLAIN; coding <= CODING_SIGNED; coding++) {
            struct formula wider = filled(*formula, byte_bits, coding);
            if (formula_width(&wider) > formula_width(formula) && is_available(kind, &wider) &&
                run_together(kind, formula, &wider)) {
                *formula = wider;
                return;
            }
        }
}

static void add_unused_top(const struct kind *kind, struct lane lane, struct formula *formula)
{
    struct slice *top = &formula->slices[0];
    const struct column *column = &kind->columns[top->column];
    for (int bit = top->low + top->width; top->width > 0 && bit < column->bits; bit++) {
        size_t unlike = 0, repeat = (size_t)lane.repeat, samples = kind->rows.count * repeat;
        for (size_t i = 0; i < samples; i++) {
            struct slice bits = {top->column + (int)(i % repeat) * lane.step, bit - 1, 2};
            unsigned pair = kind_bits(kind, i / repeat, bits);
            unlike += pair >> 1 != (formula->coding == CODING_SIGNED ? pair & 1 : 0);
        }
        if (column->pinned >> bit & 1 || unlike > kind_damage_limit(kind, samples))
            return;
        top->width++;
    }
    if (column_is_number(column) && top->low == 0 && formula->coding == CODING_PLAIN)
        top->width = 0;
}

void headroom_add(const struct kind *kind, struct lane lane, struct formula *formula)
{
    if (formula_width(formula) > 0 && formula->coding != CODING_BCD)
        fill_carry(kind, formula);
    add_unused_top(kind, lane, formula);
}
