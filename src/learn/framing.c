#include "learn/framing.h"

#include "learn/check.h"
#include "learn/cost.h"
#include "learn/cutters.h"
#include "learn/pins.h"
#include "learn/reunion.h"
#include "learn/selector.h"

enum { FINALISTS = 5, FEWEST_ROWS = 3, FEWEST_OWN_LINES = 7, ROUGH_KIND_LIMIT = 250 };
#define LEAST_COVERAGE 0.6
#define PLAIN_TEXT_BITS_PER_BYTE 3.5
#define FRAGMENT_BITS_PER_BYTE 4.0
#define HOPELESS_RATIO 1.5
#define NEAR_TIE 0.95
#define NOISE_BITS_PER_BYTE 7.8 /* noise can be cut up too, but it gets no cheaper */

struct framing framing_new(enum family family, const struct evidence *evidence)
{
    return (struct framing){.family = family, .bytes = evidence->bytes.items};
}

static void framing_free(struct framing *framing)
{
    kinds_free(&framing->kinds);
    buffer_free(&framing->unescaped);
}

static struct kind *find_kind(struct kinds *kinds, int tag, int width)
{
    FOR_EACH (kind, kinds)
        if (kind->tag == tag && kind->width == width)
            return kind;
    if (kinds->count == ROUGH_KIND_LIMIT)
        return NULL;
    ARRAY_PUSH(kinds, kind_new(tag, width));
    return &kinds->items[kinds->count - 1];
}

void framing_add_frame(struct framing *framing, int tag, struct extent extent)
{
    if (extent.size == 0 || extent.size > FRAME_SIZE_LIMIT)
        return;
    struct kind *kind = find_kind(&framing->kinds, tag, (int)extent.size);
    if (!kind)
        return;
    float *cells = kind_add_row(kind, extent);
    for (size_t i = 0; i < extent.size; i++)
        cells[i] = framing->bytes[extent.at + i];
}

double start_cost_bits(const struct evidence *evidence, size_t at, size_t frame_size)
{
    const uint8_t *bytes = evidence->bytes.items;
    if (at == 0)
        return 0;
    bool starts_read = evidence->arrivals_s.items[at] > evidence->arrivals_s.items[at - 1];
    double bits_per_byte = (looks_like_header(bytes[at]) ? 0 : 0.02) + (bytes[at] == 0 ? 0.04 : 0) +
                           (looks_like_header(bytes[at - 1]) ? 0.01 : 0) - (starts_read ? 0.1 : 0);
    return bits_per_byte * (double)frame_size;
}

static int commonest_first(const void *a, const void *b)
{
    const struct extents *x = &((const struct kind *)a)->rows, *y = &((const struct kind *)b)->rows;
    if (x->count != y->count)
        return x->count > y->count ? -1 : 1;
    return x->count == 0 ? 0 : x->items[0].at < y->items[0].at ? -1 : 1;
}

static void drop_rare_kinds(struct kinds *kinds)
{
    if (kinds->count == 0)
        return;
    qsort(kinds->items, kinds->count, sizeof *kinds->items, commonest_first);
    while (kinds->count > KIND_LIMIT ||
           (kinds->count > 0 && kinds->items[kinds->count - 1].rows.count < FEWEST_ROWS))
        kind_free(&kinds->items[--kinds->count]);
}

/* Lines that are damaged alike would give a template so loose that it takes the good ones too. */
static void drop_damaged_lines(struct kinds *kinds)
{
    size_t most = (size_t)fmin(FEWEST_OWN_LINES,
                               (double)kind_damage_limit(kinds->items, kinds->items[0].rows.count));
    while (kinds->count > 1 && kinds->items[kinds->count - 1].rows.count < most)
        kind_free(&kinds->items[--kinds->count]);
}

static double coverage(const struct framing *framing, const struct evidence *evidence)
{
    size_t covered = 0;
    FOR_EACH (kind, &framing->kinds)
        FOR_EACH (row, &kind->rows)
            covered += row->wire_size;
    return fmin(1, (double)covered / (double)evidence->bytes.count);
}

/* Several frames taken for one are as cheap as they are apart, but repeat their constants. */
static double echo_factor(const struct kind *kind)
{
    bool seen[256] = {0};
    double factor = 1;
    for (int i = 1; i < kind->width; i++) {
        const struct column *column = &kind->columns[i], *before = column - 1;
        if (!column_is_constant(column) || column->notation != NOTATION_BYTE || column->usual == 0)
            continue;
        seen[kind->columns[0].usual] = true;
        factor += seen[column->usual] && column->usual != before->usual ? 0.04 : 0;
        seen[column->usual] = true;
    }
    return fmin(factor, 1.3);
}

/* Where the codes for "no value" look like the header, frames seem to fall in two while the finger
 * is out. The halves are short-lived kinds, and have no checksum. */
static double fragment_bits(const struct kinds *kinds, size_t stream_size)
{
    double brief = 0, brief_bytes = 0, unchecked_bytes = 0;
    FOR_EACH (kind, kinds) {
        const struct extent *rows = kind->rows.items;
        size_t count = kind->rows.count;
        bool is_brief =
            count > 0 && rows[count * 9 / 10].at - rows[count / 10].at < stream_size / 4;
        brief += is_brief;
        brief_bytes += is_brief ? (double)kind->cells.count : 0;
        unchecked_bytes +=
            kinds->items[0].check.checksum && !kind->check.checksum ? (double)kind->cells.count : 0;
    }
    return fmax(brief > 1 ? FRAGMENT_BITS_PER_BYTE * brief_bytes : 0,
                STRAY_BYTE_BITS * unchecked_bytes);
}

static double cost_bits(const struct framing *framing, const struct evidence *evidence)
{
    double stray = (1 - coverage(framing, evidence)) * (double)evidence->bytes.count;
    double bits = framing->cost_bits + stray * STRAY_BYTE_BITS +
                  fragment_bits(&framing->kinds, evidence->bytes.count);
    FOR_EACH (kind, &framing->kinds)
        bits += kind_cost_bits(kind) * echo_factor(kind) +
                (kind == framing->kinds.items ? 0 : placement_bits(kind));
    return bits;
}

/* False for a framing so far behind the best that the slower steps cannot save it. */
static bool sort_frames(struct framing *framing, const struct evidence *evidence, double best_bits)
{
    drop_rare_kinds(&framing->kinds);
    if (coverage(framing, evidence) < LEAST_COVERAGE)
        return false;
    if (framing->family == FAMILY_TEXT)
        drop_damaged_lines(&framing->kinds);
    else
        kinds_reunite(&framing->kinds);
    drop_rare_kinds(&framing->kinds);
    FOR_EACH (kind, &framing->kinds)
        kind_survey(kind);
    checks_find(framing);
    if (framing->family != FAMILY_TEXT &&
        cost_bits(framing, evidence) >
            HOPELESS_RATIO * fmax(best_bits, (double)evidence->bytes.count / 2))
        return false;
    kinds_divide(&framing->kinds);
    drop_rare_kinds(&framing->kinds);
    pins_choose(framing);
    drop_rare_kinds(&framing->kinds);
    framing->coverage = coverage(framing, evidence);
    framing->cost_bits = cost_bits(framing, evidence);
    return framing->coverage >= LEAST_COVERAGE;
}

static void keep_if_among_best(struct framings *framings, struct framing *framing)
{
    ARRAY_PUSH(framings, *framing);
    struct framing *items = framings->items;
    for (size_t i = framings->count - 1; i > 0 && framing->cost_bits < items[i - 1].cost_bits;
         i--) {
        items[i] = items[i - 1];
        items[i - 1] = *framing;
    }
    if (framings->count > FINALISTS)
        framing_free(&items[--framings->count]);
}

static bool is_needless(const struct framing *framing, const struct framings *framings)
{
    const struct framing *best = framings->items;
    return framing->is_far_fetched && framings->count > 0 && best->family != framing->family &&
           framing->coverage <= best->coverage && framing->cost_bits > NEAR_TIE * best->cost_bits;
}

void framings_offer(struct framings *framings, struct framing *framing,
                    const struct evidence *evidence)
{
    double noise_bits = NOISE_BITS_PER_BYTE * (double)evidence->bytes.count;
    double best_bits = framings->count ? framings->items[0].cost_bits : noise_bits;
    if (sort_frames(framing, evidence, best_bits) && framing->cost_bits < noise_bits &&
        !is_needless(framing, framings))
        keep_if_among_best(framings, framing);
    else
        framing_free(framing);
}

struct framings framings_find(const struct evidence *evidence)
{
    struct framings framings = {0};
    cut_lines(evidence, &framings);
    if (framings.count > 0 && framings.items[0].coverage > 0.9 &&
        framings.items[0].cost_bits < PLAIN_TEXT_BITS_PER_BYTE * (double)evidence->bytes.count)
        return framings;
    cut_at_sync_bits(evidence, &framings);
    cut_at_headers(evidence, &framings);
    cut_at_markers(evidence, &framings);
    cut_stuffed(evidence, &framings);
    return framings;
}

void framings_free(struct framings *framings)
{
    FOR_EACH (framing, framings)
        framing_free(framing);
    free(framings->items);
}
