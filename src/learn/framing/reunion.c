#include "learn/framing/reunion.h"

static bool may_be_one(const struct frame_table *a, const struct frame_table *b)
{
    return a->width == b->width && a->tag >= 0 && b->tag >= 0 && a->rows.count > 0 &&
           b->rows.count > 0 && __builtin_popcount((unsigned)(a->tag ^ b->tag)) == 1;
}

/* Whether the next row of `b` comes before that of `a`. */
static bool comes_first(const struct frame_table *b, size_t b_row, const struct frame_table *a,
                        size_t a_row)
{
    return a_row == a->rows.count ||
           (b_row < b->rows.count && b->rows.items[b_row].at < a->rows.items[a_row].at);
}

static void merge(struct frame_table *common, struct frame_table *rare)
{
    struct frame_table whole = frame_table_like(common);
    size_t rows[2] = {0}, turns = 0;
    for (bool was_rare = false; whole.rows.count < common->rows.count + rare->rows.count;) {
        bool is_rare = comes_first(rare, rows[1], common, rows[0]);
        frame_table_copy_row(&whole, is_rare ? rare : common, rows[is_rare]++);
        turns += is_rare != was_rare;
        was_rare = is_rare;
    }
    if (turns > rare->rows.count / 2) {
        frame_table_free(&whole);
        return;
    }
    frame_table_free(common);
    *common = whole;
    rare->rows.count = 0;
}

void merge_packet_types(struct frame_tables *tables)
{
    FOR_EACH (table, tables)
        for (struct frame_table *other = table + 1; other < tables->items + tables->count; other++)
            if (may_be_one(table, other))
                merge(table, other);
}
