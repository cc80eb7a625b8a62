#include "learn/pins.h"

#include <string.h>

enum { TYPE_COLUMNS = 6, LONGEST_HEADER = 4, DAMAGE_RARITY = 20 };

#define CONFUSING_SHARE 0.1
#define TWIN_SHARE 0.75

bool looks_like_header(unsigned byte)
{
    return byte > 0xA0 || byte == 0x55 || byte == 0x7E || byte == 0x80 || byte == 0x02;
}

static bool continues_header(const struct kind *kind, int index)
{
    unsigned byte = kind->columns[index].usual, before = kind->columns[index - 1].usual;
    return index == 1 && (byte > 0xA0 || byte == 0x55 || byte == before || (byte ^ before) == 0xFF);
}

/* The share of the frames whose data holds the header again, for a decoder to lock on to. */
static double echo_share(const struct kind *kind, const uint8_t *bytes, size_t size)
{
    size_t echoes = 0;
    FOR_EACH (row, &kind->rows)
        for (size_t at = 1; at + size <= row->size; at++)
            echoes += memcmp(bytes + row->at, bytes + row->at + at, size) == 0;
    return (double)echoes / (double)(kind->rows.count + 1);
}

static void pin_header(struct kind *kind, const uint8_t *bytes)
{
    /* A first byte with flags may have others that the log never saw raised. */
    unsigned steady = ~kind->columns[0].varying & 0xFF;
    kind->columns[0].pinned |= steady != 0xFF && kind->check.checksum ? steady & 0x80 : steady;
    /* The high byte of a waveform has steady bits too, but they are zeros. */
    if (steady != 0xFF && !kind->check.checksum && !(steady & kind->columns[0].usual & 0x80))
        kind->rows.count = 0;
    size_t size = 1;
    for (; size < (size_t)kind->width && size < LONGEST_HEADER; size++) {
        struct column *column = &kind->columns[size];
        if (!column_is_constant(column) || column->is_check ||
            !(continues_header(kind, (int)size) ||
              echo_share(kind, bytes, size) >
                  (kind->check.checksum ? TWIN_SHARE : CONFUSING_SHARE)))
            break;
        column->pinned = 0xFF;
    }
    if (steady != 0xFF || kind->check.checksum || echo_share(kind, bytes, size) < TWIN_SHARE)
        return;
    for (struct column *column = kind->columns; column < kind->columns + kind->width; column++)
        column->pinned = column_is_constant(column) ? 0xFF : column->pinned;
}

static void pin_family(const struct framing *framing, struct kind *kind)
{
    if (framing->family == FAMILY_HEADER)
        pin_header(kind, framing->bytes);
    if (framing->family == FAMILY_MARKERS && kind->tag != TAG_SAMPLE)
        kind->columns[0].pinned = ~kind->columns[0].varying & 0xFF;
    for (int i = 0; framing->family == FAMILY_SYNC_BIT && i < kind->width; i++)
        kind->columns[i].pinned |= 0x80;
}

static unsigned differing_bits(const struct column *a, const struct column *b)
{
    return (a->usual ^ b->usual) & ~a->varying & ~b->varying;
}

/* The first column that tells two kinds apart, or -1. */
static int telling_column(const struct kind *a, const struct kind *b, bool whole_bytes_only)
{
    for (int i = 0; i < a->width && i < b->width && i < TYPE_COLUMNS; i++) {
        const struct column *x = &a->columns[i], *y = &b->columns[i];
        if (differing_bits(x, y) && (!whole_bytes_only || !(x->varying | y->varying)))
            return i;
    }
    return -1;
}

static void pin_difference(struct column *column, unsigned differing)
{
    column->pinned |= column->varying ? differing : 0xFF;
}

static bool is_damage(const struct framing *framing, const struct kind *rare,
                      const struct kind *common)
{
    if (framing->family == FAMILY_HEADER || rare->check.checksum ||
        rare->rows.count > common->rows.count / DAMAGE_RARITY)
        return false;
    /* The first byte is the one that a lost byte does not move. */
    int column = telling_column(rare, common, rare->rows.count < 30);
    return column < 0 || (column > 0 && rare->rows.count < 30) || common->check.checksum;
}

/* Frames of a common type that have lost or gained a byte land among those of a rare one. */
static void expel_damaged(struct kind *rare, const struct kind *common)
{
    if (rare->check.checksum || !column_is_constant(common->columns))
        return;
    struct kind own = kind_like(rare);
    for (size_t row = 0; row < rare->rows.count; row++)
        if (kind_cell(rare, row, 0) != (float)common->columns[0].usual)
            kind_copy_row(&own, rare, row);
    if (own.rows.count < rare->rows.count * 3 / 4) {
        kind_free(&own);
        return;
    }
    kind_free(rare);
    *rare = own;
    kind_survey(rare);
}

static void tell_apart(struct kind *a, struct kind *b)
{
    int i = telling_column(a, b, false);
    if (i < 0)
        return;
    unsigned differing = differing_bits(&a->columns[i], &b->columns[i]);
    pin_difference(&a->columns[i], differing);
    pin_difference(&b->columns[i], differing);
}

void pins_choose(struct framing *framing)
{
    FOR_EACH (kind, &framing->kinds)
        pin_family(framing, kind);
    if (framing->family == FAMILY_MARKERS || framing->family == FAMILY_TEXT)
        return;
    FOR_EACH (kind, &framing->kinds) {
        if (framing->family == FAMILY_STUFFED && kind != framing->kinds.items)
            expel_damaged(kind, framing->kinds.items);
        for (struct kind *other = framing->kinds.items; other < kind; other++)
            if (other->rows.count > 0 && is_damage(framing, kind, other))
                kind->rows.count = 0;
        for (struct kind *other = framing->kinds.items; other < kind; other++)
            if (other->rows.count > 0 && kind->rows.count > 0)
                tell_apart(kind, other);
    }
}
