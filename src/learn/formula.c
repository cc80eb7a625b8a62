#include "learn/formula.h"

#include <math.h>

#include "base/core/number.h"

int formula_width(const struct formula *formula)
{
    int width = 0;
    for (int i = 0; i < formula->count; i++)
        width += formula->slices[i].width;
    return width;
}

unsigned formula_mask(const struct formula *formula, int column)
{
    unsigned mask = 0;
    for (const struct slice *slice = formula->slices; slice < formula->slices + formula->count;
         slice++)
        if (slice->column == column)
            mask |= slice->width ? slice_mask(*slice) : ~0U;
    return mask;
}

struct formula formula_moved(struct formula formula, int columns)
{
    for (int i = 0; i < formula.count; i++)
        formula.slices[i].column += columns;
    return formula;
}

double formula_code(const struct formula *formula, const struct kind *kind, size_t row)
{
    unsigned code = 0;
    for (int i = 0; i < formula->count; i++) {
        struct slice slice = formula->slices[i];
        float cell = kind_cell(kind, row, slice.column);
        if (slice.width == 0 || isnan(cell))
            return cell;
        code = code << slice.width | kind_bits(kind, row, slice);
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

double formula_meaning(const struct formula *formula, double code)
{
    int width = formula_width(formula);
    double value = code;
    if (width > 0 && !isnan(code)) {
        unsigned bits = (unsigned)code ^ (formula->inverted ? low_bits(width) : 0);
        value = formula->coding == CODING_BCD ? from_bcd(bits) : bits;
        if (formula->coding == CODING_SIGNED && bits >> (width - 1))
            value -= ldexp(1, width);
    }
    return (formula->divisor ? value / formula->divisor : value) + formula->offset;
}

double formula_value(const struct formula *formula, const struct kind *kind, size_t row)
{
    return formula_meaning(formula, formula_code(formula, kind, row));
}

void slice_write(struct slice slice, const struct kind *kind, struct buffer *out)
{
    const struct column *column = &kind->columns[slice.column];
    buffer_printf(out, "%c%d", column->notation == NOTATION_BYTE ? 'b' : 'n', column->position);
    if (slice.width == 1)
        buffer_printf(out, "[%d]", slice.low);
    else if (slice.width > 0 && (slice.width < column->bits || column_is_number(column)))
        buffer_printf(out, "[%d-%d]", slice.low + slice.width - 1, slice.low);
    if (column->slot != NO_SLOT)
        buffer_printf(out, "@%d", column->slot);
}

void formula_write_slices(const struct formula *formula, const struct kind *kind,
                          struct buffer *out)
{
    for (int i = 0; i < formula->count; i++) {
        buffer_add_text(out, i ? " " : "");
        slice_write(formula->slices[i], kind, out);
    }
}

void formula_write_options(const struct formula *formula, struct buffer *out)
{
    static const char *const CODINGS[] = {"", ", signed", ", bcd"};
    buffer_printf(out, "%s%s", formula->inverted ? ", inverted" : "", CODINGS[formula->coding]);
    if (formula->divisor)
        buffer_printf(out, ", times %s", number_short(1.0 / formula->divisor, 6).text);
    if (formula->offset)
        buffer_printf(out, ", plus %d", formula->offset);
}
