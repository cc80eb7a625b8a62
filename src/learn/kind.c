#include "learn/kind.h"

#include <math.h>
#include <string.h>

#include "base/stats.h"

/* A bit that differs in fewer rows than one in this many has been damaged, not changed. */
enum { DAMAGE_RARITY = 800 };

struct kind kind_new(int tag, int width)
{
    struct kind kind = {.tag = tag, .width = width};
    kind.columns = memory_zeroed((size_t)width + 1, sizeof *kind.columns);
    for (int i = 0; i < width; i++)
        kind.columns[i] = (struct column){.position = i, .slot = NO_SLOT, .bits = 8};
    return kind;
}

struct kind kind_like(const struct kind *model)
{
    struct kind kind = *model;
    kind.rows = (struct extents){0};
    kind.cells = (struct kind_cells){0};
    kind.columns = memory_zeroed((size_t)kind.width + 1, sizeof *kind.columns);
    memcpy(kind.columns, model->columns, (size_t)kind.width * sizeof *kind.columns);
    return kind;
}

void kind_free(struct kind *kind)
{
    free(kind->columns);
    free(kind->rows.items);
    free(kind->cells.items);
    *kind = (struct kind){0};
}

void kinds_free(struct kinds *kinds)
{
    FOR_EACH (kind, kinds)
        kind_free(kind);
    free(kinds->items);
    *kinds = (struct kinds){0};
}

float *kind_add_row(struct kind *kind, struct extent extent)
{
    struct kind_cells *cells = &kind->cells;
    ARRAY_PUSH(&kind->rows, extent);
    cells->count += (size_t)kind->width;
    cells->items = memory_reserve(cells->items, &cells->capacity, cells->count + 1, sizeof(float));
    return cells->items + cells->count - kind->width;
}

void kind_copy_row(struct kind *kind, const struct kind *source, size_t row)
{
    size_t width = (size_t)source->width;
    float *cells = kind_add_row(kind, source->rows.items[row]);
    memcpy(cells, source->cells.items + row * width, width * sizeof *cells);
}

size_t kind_damage_limit(const struct kind *kind, size_t values)
{
    return kind->check.checksum || values < 50 ? 0
                                               : values / DAMAGE_RARITY + (values < 300 ? 1 : 3);
}

static void survey_column(struct kind *kind, int index)
{
    struct column *column = &kind->columns[index];
    size_t ones[32] = {0}, rows = kind->rows.count;
    struct slice whole = kind_whole_column(kind, index);
    for (size_t row = 0; row < rows; row++)
        for (unsigned bits = kind_bits(kind, row, whole); bits; bits &= bits - 1)
            ones[__builtin_ctz(bits)]++;

    size_t damaged = kind_damage_limit(kind, rows);
    column->varying = column->usual = 0;
    for (int bit = 0; bit < column->bits; bit++) {
        column->usual |= (unsigned)(2 * ones[bit] > rows) << bit;
        column->varying |= (unsigned)(ones[bit] > damaged && rows - ones[bit] > damaged) << bit;
    }
}

void kind_survey(struct kind *kind)
{
    for (int column = 0; column < kind->width; column++)
        survey_column(kind, column);
}

size_t sampling_step(size_t count, size_t wanted)
{
    if (count / wanted < 4)
        return 1;
    size_t step = count / wanted < 7 ? 7 : count / wanted;
    for (size_t factor = 2; factor * factor <= step; factor++)
        if (step % factor == 0) {
            step++;
            factor = 1;
        }
    return step;
}

double kind_rate_hz(const struct kind *kind)
{
    const struct extent *rows = kind->rows.items;
    size_t span = kind->rows.count / 12 + 1;
    struct doubles rates = {0};
    for (size_t row = 0; row + span < kind->rows.count; row += span / 8 + 1)
        if (rows[row + span].time_s > rows[row].time_s)
            ARRAY_PUSH(&rates, (double)span / (rows[row + span].time_s - rows[row].time_s));
    double rate_hz = rates.count ? stats_median(rates.items, rates.count) : 0;
    free(rates.items);
    return rate_hz;
}

int *kind_slots(const struct kind *kind, struct slotting slotting)
{
    int *slots = memory_zeroed(kind->rows.count + 1, sizeof *slots);
    int slot = NO_SLOT;
    for (size_t row = 0; row < kind->rows.count; row++) {
        unsigned bits = kind_bits(kind, row, slotting.slice);
        if (!slotting.is_mark)
            slot = (int)bits;
        else if (bits == slotting.mark)
            slot = 0;
        else if (slot != NO_SLOT)
            slot++;
        if (slot >= slotting.count)
            slot = NO_SLOT;
        slots[row] = slot;
    }
    return slots;
}
