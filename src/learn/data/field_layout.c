#include "learn/data/field_layout.h"

int layout_width(const struct field_layout *layout)
{
    int width = 0;
    for (int i = 0; i < layout->count; i++)
        width += layout->slices[i].width;
    return width;
}

unsigned layout_mask(const struct field_layout *layout, int column)
{
    unsigned mask = 0;
    for (const struct slice *slice = layout->slices; slice < layout->slices + layout->count;
         slice++)
        if (slice->column == column)
            mask |= slice->width ? slice_mask(*slice) : ~0U;
    return mask;
}

struct field_layout layout_moved(struct field_layout layout, int columns)
{
    for (int i = 0; i < layout.count; i++)
        layout.slices[i].column += columns;
    return layout;
}

double layout_code(const struct field_layout *layout, const struct frame_table *table, size_t row)
{
    unsigned code = 0;
    for (int i = 0; i < layout->count; i++) {
        struct slice slice = layout->slices[i];
        float cell = cell_at(table, row, slice.column);
        if (slice.width == 0 || isnan(cell))
            return cell;
        code = code << slice.width | bits_at(table, row, slice);
    }
    return code;
}

static double from_bcd(unsigned bits)
{
    double value = 0;
    for (unsigned unit = 1; bits; bits >>= 4, unit *= 10)
        value += (bits & 15) > 9 ? NAN : (double)((bits & 15) * unit);
    return value;
}

/* A display's buffer has 15 where a leading digit is dark. */
static double from_digits(const struct field_layout *layout, unsigned bits)
{
    double value = 0;
    int left = layout_width(layout), dark = 0;
    for (int i = 0; i < layout->count; i++) {
        left -= layout->slices[i].width;
        unsigned digit = bits >> left & low_bits(layout->slices[i].width);
        if (digit == 15 && dark == i)
            dark++;
        else
            value = digit > 9 ? NAN : 10 * value + digit;
    }
    return dark < layout->count ? value : NAN;
}

double layout_meaning(const struct field_layout *layout, double code)
{
    int width = layout_width(layout);
    double value = code;
    if (width > 0 && !isnan(code)) {
        unsigned bits = (unsigned)code ^ (layout->inverted ? low_bits(width) : 0);
        value = layout->coding == CODING_BCD      ? from_bcd(bits)
                : layout->coding == CODING_DIGITS ? from_digits(layout, bits)
                                                  : bits;
        if (layout->coding == CODING_SIGNED && bits >> (width - 1))
            value -= ldexp(1, width);
    }
    return (layout->divisor > 0 ? value / layout->divisor : value) + layout->offset;
}

double layout_value(const struct field_layout *layout, const struct frame_table *table, size_t row)
{
    return layout_meaning(layout, layout_code(layout, table, row));
}

static void write_slice(struct slice slice, const struct frame_table *table, struct buffer *out)
{
    const struct frame_column *column = &table->columns[slice.column];
    buffer_printf(out, "%c%d", column->notation == NOTATION_BYTE ? 'b' : 'n', column->position);
    if (slice.width == 1)
        buffer_printf(out, "[%d]", slice.low);
    else if (slice.width > 0 && (slice.width < column->bits || column_is_number(column)))
        buffer_printf(out, "[%d-%d]", slice.low + slice.width - 1, slice.low);
    if (column->slot != NO_SLOT)
        buffer_printf(out, "@%d", column->slot);
}

struct layout_text layout_text(struct field_layout layout, const struct frame_table *table,
                               const char *codes)
{
    static const char *const CODINGS[] = {"", ", signed", ", bcd", ", digits"};
    AUTO_FREE struct buffer out = {0};
    for (int i = 0; i < layout.count; i++) {
        buffer_add_text(&out, i ? " " : "");
        write_slice(layout.slices[i], table, &out);
    }
    buffer_printf(&out, "%s%s%s", codes, layout.inverted ? ", inverted" : "",
                  CODINGS[layout.coding]);
    if (layout.divisor > 0)
        buffer_printf(&out, ", times %s", number_short(1.0 / layout.divisor, 6).text);
    if (layout.offset)
        buffer_printf(&out, ", plus %d", layout.offset);
    struct layout_text result;
    text_copy(result.text, sizeof result.text, buffer_text(&out));
    return result;
}

size_t slice_changes(const struct frame_table *table, struct slice slice)
{
    struct field_layout layout = layout_of(slice);
    size_t changes = 0;
    for (size_t row = 1; row < table->rows.count; row++)
        changes +=
            fabs(layout_code(&layout, table, row) - layout_code(&layout, table, row - 1)) > 0;
    return changes;
}

bool layout_is_free(const struct field_layout *layout, const struct frame_table *table)
{
    for (const struct slice *slice = layout->slices; slice < layout->slices + layout->count;
         slice++) {
        if (slice->column < 0 || slice->column >= table->width)
            return false;
        const struct frame_column *column = &table->columns[slice->column];
        if (column->is_check || column->notation == NOTATION_WORD ||
            slice->low + slice->width > column->bits ||
            column->match_bits & (slice->width ? slice_mask(*slice) : ~0U))
            return false;
    }
    return true;
}

size_t layouts_of_whole_bytes(const struct frame_table *table, int column,
                              struct field_layout *layouts)
{
    size_t count = 0;
    if (column_is_number(&table->columns[column])) {
        layouts[0] = layout_of((struct slice){.column = column});
        return layout_is_free(layouts, table);
    }
    for (int width = 7; width <= 8; width++)
        for (int high = column - 1; high <= column + 1; high++) {
            struct slice low = {column, 0, width};
            layouts[count] = layout_of(low);
            if (high != column && high >= 0 && high < table->width)
                layouts[count] = (struct field_layout){
                    .slices = {{high, 0, (int)fmin(width, table->columns[high].bits)}, low},
                    .count = 2};
            else if (high != column)
                continue;
            count += layout_width(&layouts[count]) > (high == column ? 0 : width) &&
                     layout_is_free(&layouts[count], table);
        }
    return count;
}
