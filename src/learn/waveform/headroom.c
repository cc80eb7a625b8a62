#include "learn/waveform/headroom.h"

#include "base/stats.h"

/* Whether the two give one curve, but for its level. */
static bool run_together(const struct frame_table *table, const struct field_layout *a,
                         const struct field_layout *b)
{
    struct doubles gaps = {0};
    for (size_t row = 0; row < table->rows.count; row++)
        ARRAY_PUSH(&gaps, layout_value(a, table, row) - layout_value(b, table, row));
    double usual = stats_median(gaps.items, gaps.count);
    size_t unlike = 0;
    FOR_EACH (gap, &gaps)
        unlike += *gap != usual;
    free(gaps.items);
    return unlike <= frame_table_damage_limit(table, table->rows.count);
}

static bool is_available(const struct frame_table *table, const struct field_layout *layout)
{
    for (const struct slice *slice = layout->slices; slice < layout->slices + layout->count;
         slice++)
        if (slice->low + slice->width > table->columns[slice->column].bits ||
            table->columns[slice->column].match_bits & slice_mask(*slice))
            return false;
    return true;
}

/* With no bit left out between its pieces. A lone piece takes its whole byte. */
static struct field_layout filled(struct field_layout layout, int byte_bits, enum coding coding)
{
    for (int i = 0; i < layout.count; i++) {
        struct slice *slice = &layout.slices[i];
        slice->width = i == 0 && layout.count > 1 ? slice->low + slice->width : byte_bits;
        slice->low = 0;
    }
    layout.coding = coding;
    return layout;
}

/* Where a weak pulse swings about a carry, such as 01ff to 0200, the bits of the carry all turn
 * over together, and any one of them would do. */
static void fill_carry(const struct frame_table *table, struct field_layout *layout)
{
    for (int byte_bits = 8; byte_bits >= 7; byte_bits--)
        for (enum coding coding = CODING_PLAIN; coding <= CODING_SIGNED; coding++) {
            struct field_layout wider = filled(*layout, byte_bits, coding);
            if (layout_width(&wider) > layout_width(layout) && is_available(table, &wider) &&
                run_together(table, layout, &wider)) {
                *layout = wider;
                return;
            }
        }
}

static void add_unused_top(const struct frame_table *table, struct sample_positions positions,
                           struct field_layout *layout)
{
    struct slice *top = &layout->slices[0];
    const struct frame_column *column = &table->columns[top->column];
    for (int bit = top->low + top->width; top->width > 0 && bit < column->bits; bit++) {
        size_t unlike = 0, repeat = (size_t)positions.repeat, samples = table->rows.count * repeat;
        for (size_t i = 0; i < samples; i++) {
            struct slice bits = {top->column + (int)(i % repeat) * positions.step, bit - 1, 2};
            unsigned pair = bits_at(table, i / repeat, bits);
            unlike += pair >> 1 != (layout->coding == CODING_SIGNED ? pair & 1 : 0);
        }
        if (column->match_bits >> bit & 1 || unlike > frame_table_damage_limit(table, samples))
            return;
        top->width++;
    }
    if (column_is_number(column) && top->low == 0 && layout->coding == CODING_PLAIN)
        top->width = 0;
}

void add_unused_bits(const struct frame_table *table, struct sample_positions positions,
                     struct field_layout *layout)
{
    if (layout_width(layout) > 0 && layout->coding != CODING_BCD)
        fill_carry(table, layout);
    add_unused_top(table, positions, layout);
}
