#include "learn/data/frame_table.h"

#include "base/stats.h"

/* A bit that differs in fewer rows than one in this many has been damaged, not changed. */
enum { DAMAGE_RARITY = 800 };

struct frame_table frame_table_new(int tag, int width)
{
    struct frame_table table = {.tag = tag, .width = width};
    table.columns = memory_zeroed((size_t)width + 1, sizeof *table.columns);
    for (int i = 0; i < width; i++)
        table.columns[i] = (struct frame_column){.position = i, .slot = NO_SLOT, .bits = 8};
    return table;
}

struct frame_table frame_table_like(const struct frame_table *model)
{
    struct frame_table table = *model;
    table.rows = (struct frame_spans){0};
    table.cells = (struct frame_cells){0};
    table.columns = memory_zeroed((size_t)table.width + 1, sizeof *table.columns);
    memcpy(table.columns, model->columns, (size_t)table.width * sizeof *table.columns);
    return table;
}

void frame_table_free(struct frame_table *table)
{
    free(table->columns);
    free(table->rows.items);
    free(table->cells.items);
    *table = (struct frame_table){0};
}

void frame_tables_free(struct frame_tables *tables)
{
    FOR_EACH (table, tables)
        frame_table_free(table);
    free(tables->items);
    *tables = (struct frame_tables){0};
}

float *frame_table_add_row(struct frame_table *table, struct frame_span span)
{
    struct frame_cells *cells = &table->cells;
    ARRAY_PUSH(&table->rows, span);
    cells->count += (size_t)table->width;
    cells->items = memory_reserve(cells->items, &cells->capacity, cells->count + 1, sizeof(float));
    return cells->items + cells->count - table->width;
}

void frame_table_copy_row(struct frame_table *table, const struct frame_table *source, size_t row)
{
    size_t width = (size_t)source->width;
    float *cells = frame_table_add_row(table, source->rows.items[row]);
    memcpy(cells, source->cells.items + row * width, width * sizeof *cells);
}

size_t frame_table_damage_limit(const struct frame_table *table, size_t values)
{
    return table->check.checksum || values < 50 ? 0
                                                : values / DAMAGE_RARITY + (values < 300 ? 1 : 3);
}

static void survey_column(struct frame_table *table, int index)
{
    struct frame_column *column = &table->columns[index];
    size_t ones[32] = {0}, rows = table->rows.count;
    struct slice whole = whole_column(table, index);
    for (size_t row = 0; row < rows; row++)
        for (unsigned bits = bits_at(table, row, whole); bits; bits &= bits - 1)
            ones[__builtin_ctz(bits)]++;

    size_t damaged = frame_table_damage_limit(table, rows);
    column->varying = column->usual = 0;
    for (int bit = 0; bit < column->bits; bit++) {
        column->usual |= (unsigned)(2 * ones[bit] > rows) << bit;
        column->varying |= (unsigned)(ones[bit] > damaged && rows - ones[bit] > damaged) << bit;
    }
}

void frame_table_survey(struct frame_table *table)
{
    for (int column = 0; column < table->width; column++)
        survey_column(table, column);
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

double frame_table_rate_hz(const struct frame_table *table)
{
    const struct frame_span *rows = table->rows.items;
    size_t span = table->rows.count / 12 + 1;
    AUTO_FREE struct doubles rates = {0};
    for (size_t row = 0; row + span < table->rows.count; row += span / 8 + 1)
        if (rows[row + span].time_s > rows[row].time_s)
            ARRAY_PUSH(&rates, (double)span / (rows[row + span].time_s - rows[row].time_s));
    return rates.count ? stats_median(rates.items, rates.count) : 0;
}

int *frame_table_slots(const struct frame_table *table, struct slotting slotting)
{
    int *slots = memory_zeroed(table->rows.count + 1, sizeof *slots);
    int slot = NO_SLOT;
    for (size_t row = 0; row < table->rows.count; row++) {
        unsigned bits = bits_at(table, row, slotting.slice);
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

static bool is_in_word(char c)
{
    return c & 0x80 || (c >= '0' && c <= '9') || ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

bool column_has_label(const struct frame_column *column, const char *const *words)
{
    size_t end = strlen(column->literal);
    while (end > 0 && !is_in_word(column->literal[end - 1]))
        end--;
    size_t start = end;
    while (start > 0 && is_in_word(column->literal[start - 1]))
        start--;
    for (; *words && column->notation == NOTATION_DECIMAL; words++)
        if (strlen(*words) == end - start &&
            !strncasecmp(column->literal + start, *words, end - start))
            return true;
    return false;
}
