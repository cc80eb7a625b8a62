/* Chooses the bits by which a profile knows each type of frame. They are as few as will do: a byte
 * that was constant in one log may be an alarm limit or the battery's charge. */
#include "learn/framing/framing.h"

enum { TYPE_COLUMNS = 6, LONGEST_HEADER = 4, DAMAGE_RARITY = 20 };

#define CONFUSING_SHARE 0.1
#define FALSE_HEADER_SHARE 0.75

bool looks_like_header(unsigned byte)
{
    return byte > 0xA0 || byte == 0x55 || byte == 0x7E || byte == 0x80 || byte == 0x02;
}

static bool continues_header(const struct frame_table *table, int index)
{
    unsigned byte = table->columns[index].usual, before = table->columns[index - 1].usual;
    return index == 1 && (byte > 0xA0 || byte == 0x55 || byte == before || (byte ^ before) == 0xFF);
}

/* The share of the frames whose data holds the header again, for a decoder to lock on to. */
static double false_header_share(const struct frame_table *table, const uint8_t *bytes, size_t size)
{
    size_t repeats = 0;
    FOR_EACH (row, &table->rows)
        for (size_t at = 1; at + size <= row->size; at++)
            repeats += memcmp(bytes + row->at, bytes + row->at + at, size) == 0;
    return (double)repeats / (double)(table->rows.count + 1);
}

static void match_header(struct frame_table *table, const uint8_t *bytes)
{
    /* A first byte with flags may have others that the log never saw raised. */
    unsigned steady = ~table->columns[0].varying & 0xFF;
    table->columns[0].match_bits |=
        steady != 0xFF && table->check.checksum ? steady & 0x80 : steady;
    /* The high byte of a waveform has steady bits too, but they are zeros. */
    if (steady != 0xFF && !table->check.checksum && !(steady & table->columns[0].usual & 0x80))
        table->rows.count = 0;
    size_t size = 1;
    for (; size < (size_t)table->width && size < LONGEST_HEADER; size++) {
        struct frame_column *column = &table->columns[size];
        if (!column_is_constant(column) || column->is_check ||
            !(continues_header(table, (int)size) ||
              false_header_share(table, bytes, size) >
                  (table->check.checksum ? FALSE_HEADER_SHARE : CONFUSING_SHARE)))
            break;
        column->match_bits = 0xFF;
    }
    if (steady != 0xFF || table->check.checksum ||
        false_header_share(table, bytes, size) < FALSE_HEADER_SHARE)
        return;
    for (struct frame_column *column = table->columns; column < table->columns + table->width;
         column++)
        column->match_bits = column_is_constant(column) ? 0xFF : column->match_bits;
}

static void match_family(const struct framing *framing, struct frame_table *table)
{
    if (framing->family == FAMILY_HEADER)
        match_header(table, framing->bytes);
    if (framing->family == FAMILY_MARKERS && table->tag != TAG_SAMPLE)
        table->columns[0].match_bits = ~table->columns[0].varying & 0xFF;
    for (int i = 0; framing->family == FAMILY_SYNC_BIT && i < table->width; i++)
        table->columns[i].match_bits |= 0x80;
}

static unsigned differing_bits(const struct frame_column *a, const struct frame_column *b)
{
    return (a->usual ^ b->usual) & ~a->varying & ~b->varying;
}

/* The first column that tells two types apart, or -1. */
static int type_column(const struct frame_table *a, const struct frame_table *b,
                       bool whole_bytes_only)
{
    for (int i = 0; i < a->width && i < b->width && i < TYPE_COLUMNS; i++) {
        const struct frame_column *x = &a->columns[i], *y = &b->columns[i];
        if (differing_bits(x, y) && (!whole_bytes_only || !(x->varying | y->varying)))
            return i;
    }
    return -1;
}

static bool is_damage(const struct framing *framing, const struct frame_table *rare,
                      const struct frame_table *common)
{
    if (framing->family == FAMILY_HEADER || rare->check.checksum ||
        rare->rows.count > common->rows.count / DAMAGE_RARITY)
        return false;
    /* The first byte is the one that a lost byte does not move. */
    int column = type_column(rare, common, rare->rows.count < 30);
    return column < 0 || (column > 0 && rare->rows.count < 30) || common->check.checksum;
}

/* Frames of a common type that have lost or gained a byte land among those of a rare one. */
static void drop_damaged(struct frame_table *rare, const struct frame_table *common)
{
    if (rare->check.checksum || !column_is_constant(common->columns))
        return;
    struct frame_table own = frame_table_like(rare);
    for (size_t row = 0; row < rare->rows.count; row++)
        if (cell_at(rare, row, 0) != (float)common->columns[0].usual)
            frame_table_copy_row(&own, rare, row);
    if (own.rows.count < rare->rows.count * 3 / 4) {
        frame_table_free(&own);
        return;
    }
    frame_table_free(rare);
    *rare = own;
    frame_table_survey(rare);
}

static void distinguish(struct frame_table *a, struct frame_table *b)
{
    int i = type_column(a, b, false);
    if (i < 0)
        return;
    unsigned differing = differing_bits(&a->columns[i], &b->columns[i]);
    a->columns[i].match_bits |= a->columns[i].varying ? differing : 0xFF;
    b->columns[i].match_bits |= b->columns[i].varying ? differing : 0xFF;
}

/* A rare type that nothing distinguishes from a common one is its damaged frames, and is emptied.
 */
void match_bits_choose(struct framing *framing)
{
    FOR_EACH (table, &framing->tables)
        match_family(framing, table);
    if (framing->family == FAMILY_MARKERS || framing->family == FAMILY_TEXT ||
        framing->family == FAMILY_REPLIES)
        return;
    FOR_EACH (table, &framing->tables) {
        if (framing->family == FAMILY_STUFFED && table != framing->tables.items)
            drop_damaged(table, framing->tables.items);
        for (struct frame_table *other = framing->tables.items; other < table; other++)
            if (other->rows.count > 0 && is_damage(framing, table, other))
                table->rows.count = 0;
        for (struct frame_table *other = framing->tables.items; other < table; other++)
            if (other->rows.count > 0 && table->rows.count > 0)
                distinguish(table, other);
    }
}
