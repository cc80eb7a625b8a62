#include "learn/reunion.h"

static bool may_be_one(const struct kind *a, const struct kind *b)
{
    return a->width == b->width && a->tag >= 0 && b->tag >= 0 && a->rows.count > 0 &&
           b->rows.count > 0 && __builtin_popcount((unsigned)(a->tag ^ b->tag)) == 1;
}

/* Whether the next row of `b` comes before that of `a`. */
static bool comes_first(const struct kind *b, size_t b_row, const struct kind *a, size_t a_row)
{
    return a_row == a->rows.count ||
           (b_row < b->rows.count && b->rows.items[b_row].at < a->rows.items[a_row].at);
}

static void reunite(struct kind *common, struct kind *rare)
{
    struct kind whole = kind_like(common);
    size_t rows[2] = {0}, turns = 0;
    for (bool was_rare = false; whole.rows.count < common->rows.count + rare->rows.count;) {
        bool is_rare = comes_first(rare, rows[1], common, rows[0]);
        kind_copy_row(&whole, is_rare ? rare : common, rows[is_rare]++);
        turns += is_rare != was_rare;
        was_rare = is_rare;
    }
    if (turns > rare->rows.count / 2) {
        kind_free(&whole);
        return;
    }
    kind_free(common);
    *common = whole;
    rare->rows.count = 0;
}

void kinds_reunite(struct kinds *kinds)
{
    FOR_EACH (kind, kinds)
        for (struct kind *other = kind + 1; other < kinds->items + kinds->count; other++)
            if (may_be_one(kind, other))
                reunite(kind, other);
}
