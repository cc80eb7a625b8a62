#include "learn/framing/framing.h"

#include "learn/data/cost.h"

enum { FINALISTS = 5, FEWEST_ROWS = 3, FEWEST_OWN_LINES = 7, ROUGH_TYPE_LIMIT = 250 };
enum { SHORTEST_PADDING = 12 };
#define PADDING_BITS                                                             \
    2.0 /* a run; zeros within a frame of one size are better read as part of it \
         */
#define LEAST_COVERAGE 0.6
#define PLAIN_TEXT_BITS_PER_BYTE 3.5
#define FRAGMENT_BITS_PER_BYTE 4.0
#define HOPELESS_RATIO 1.5
#define NEAR_TIE 0.95
#define NOISE_BITS_PER_BYTE 7.8 /* noise can be cut up too, but it gets no cheaper */

struct framing framing_new(enum family family, const struct learn_input *input)
{
    return (struct framing){.family = family, .input = input, .bytes = input->bytes.items};
}

static void framing_free(struct framing *framing)
{
    frame_tables_free(&framing->tables);
    buffer_free(&framing->unescaped);
}

void framing_add_frame(struct framing *framing, int tag, struct frame_span span)
{
    if (span.is_spoiled || span.size == 0 || span.size > FRAME_SIZE_LIMIT)
        return;
    struct frame_tables *tables = &framing->tables;
    size_t type = 0;
    while (type < tables->count &&
           (tables->items[type].tag != tag || tables->items[type].width != (int)span.size))
        type++;
    if (type == ROUGH_TYPE_LIMIT)
        return;
    if (type == tables->count)
        ARRAY_PUSH(tables, frame_table_new(tag, (int)span.size));
    float *cells = frame_table_add_row(&tables->items[type], span);
    for (size_t i = 0; i < span.size; i++)
        cells[i] = framing->bytes[span.at + i];
}

double start_cost_bits(const struct learn_input *input, size_t at, size_t frame_size)
{
    const uint8_t *bytes = input->bytes.items;
    if (at == 0)
        return 0;
    bool starts_read = input->arrivals_s.items[at] > input->arrivals_s.items[at - 1];
    double bits_per_byte = (looks_like_header(bytes[at]) ? 0 : 0.02) + (bytes[at] == 0 ? 0.04 : 0) +
                           (looks_like_header(bytes[at - 1]) ? 0.01 : 0) - (starts_read ? 0.1 : 0);
    return bits_per_byte * (double)frame_size;
}

static int commonest_first(const void *a, const void *b)
{
    const struct frame_spans *x = &((const struct frame_table *)a)->rows,
                             *y = &((const struct frame_table *)b)->rows;
    if (x->count != y->count)
        return x->count > y->count ? -1 : 1;
    return x->count == 0 ? 0 : x->items[0].at < y->items[0].at ? -1 : 1;
}

static void drop_rare_types(struct frame_tables *tables)
{
    if (tables->count == 0)
        return;
    qsort(tables->items, tables->count, sizeof *tables->items, commonest_first);
    while (tables->count > TYPE_LIMIT ||
           (tables->count > 0 && tables->items[tables->count - 1].rows.count < FEWEST_ROWS))
        frame_table_free(&tables->items[--tables->count]);
}

/* Lines that are damaged alike would give a template so loose that it takes the good ones too. */
static void drop_damaged_lines(struct frame_tables *tables)
{
    size_t most =
        (size_t)fmin(FEWEST_OWN_LINES,
                     (double)frame_table_damage_limit(tables->items, tables->items[0].rows.count));
    while (tables->count > 1 && tables->items[tables->count - 1].rows.count < most)
        frame_table_free(&tables->items[--tables->count]);
}

static double coverage(const struct framing *framing)
{
    size_t covered = 0;
    FOR_EACH (table, &framing->tables)
        FOR_EACH (row, &table->rows)
            covered += row->wire_size;
    return fmin(1, (double)covered / (double)framing->input->bytes.count);
}

/* Several frames taken for one are as cheap as they are apart, but repeat their constants. */
static double repeat_factor(const struct frame_table *table)
{
    bool seen[256] = {0};
    double factor = 1;
    for (int i = 1; i < table->width; i++) {
        const struct frame_column *column = &table->columns[i], *before = column - 1;
        if (!column_is_constant(column) || column->notation != NOTATION_BYTE || column->usual == 0)
            continue;
        seen[table->columns[0].usual] = true;
        factor += seen[column->usual] && column->usual != before->usual ? 0.04 : 0;
        seen[column->usual] = true;
    }
    return fmin(factor, 1.3);
}

/* Where the codes for "no value" look like the header, frames seem to fall in two while the finger
 * is out. The halves are short-lived types, and have no checksum. */
static double fragment_bits(const struct frame_tables *tables, size_t stream_size)
{
    double brief = 0, brief_bytes = 0, unchecked_bytes = 0;
    FOR_EACH (table, tables) {
        const struct frame_span *rows = table->rows.items;
        size_t count = table->rows.count;
        bool is_brief =
            count > 0 && rows[count * 9 / 10].at - rows[count / 10].at < stream_size / 4;
        brief += is_brief;
        brief_bytes += is_brief ? (double)table->cells.count : 0;
        unchecked_bytes += tables->items[0].check.checksum && !table->check.checksum
                               ? (double)table->cells.count
                               : 0;
    }
    return fmax(brief > 1 ? FRAGMENT_BITS_PER_BYTE * brief_bytes : 0,
                STRAY_BYTE_BITS * unchecked_bytes);
}

static double cost_bits(const struct framing *framing)
{
    double stray = (1 - coverage(framing)) * (double)framing->input->bytes.count;
    double bits = framing->cost_bits + stray * STRAY_BYTE_BITS +
                  fragment_bits(&framing->tables, framing->input->bytes.count);
    FOR_EACH (table, &framing->tables)
        bits += table_cost_bits(table) * repeat_factor(table) +
                (table == framing->tables.items ? 0 : placement_bits(table));
    return bits;
}

/* False for a framing so far behind the best that the slower steps cannot save it. */
static bool sort_frames(struct framing *framing, double best_bits, enum splitting splitting)
{
    drop_rare_types(&framing->tables);
    if (coverage(framing) < LEAST_COVERAGE)
        return false;
    if (framing->family == FAMILY_TEXT)
        drop_damaged_lines(&framing->tables);
    else
        merge_packet_types(&framing->tables);
    drop_rare_types(&framing->tables);
    FOR_EACH (table, &framing->tables)
        frame_table_survey(table);
    checksums_find(framing);
    if (framing->family != FAMILY_TEXT &&
        cost_bits(framing) >
            HOPELESS_RATIO * fmax(best_bits, (double)framing->input->bytes.count / 2))
        return false;
    framing->is_split = splitting == SPLIT_TYPES && split_packet_types(&framing->tables);
    drop_rare_types(&framing->tables);
    match_bits_choose(framing);
    drop_rare_types(&framing->tables);
    framing->coverage = coverage(framing);
    framing->cost_bits = cost_bits(framing);
    return framing->coverage >= LEAST_COVERAGE;
}

static void keep_if_among_best(struct framings *framings, struct framing *framing)
{
    /* Pauses are the last resort: a busy computer runs reads together. */
    const struct framing *best = framings->items;
    if (framing->family == FAMILY_PAUSES && framings->count > 0 &&
        best->coverage > framing->coverage - 0.02 &&
        best->cost_bits < HOPELESS_RATIO * framing->cost_bits)
        framing->cost_bits = fmax(framing->cost_bits, best->cost_bits);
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
    return framing->is_unlikely && framings->count > 0 && best->family != framing->family &&
           framing->coverage <= best->coverage && framing->cost_bits > NEAR_TIE * best->cost_bits;
}

void framings_offer(struct framings *framings, struct framing *framing)
{
    double noise_bits = NOISE_BITS_PER_BYTE * (double)framing->input->bytes.count;
    double best_bits = framings->count ? framings->items[0].cost_bits : noise_bits;
    if (sort_frames(framing, best_bits, framings->splitting) && framing->cost_bits < noise_bits &&
        !is_needless(framing, framings))
        keep_if_among_best(framings, framing);
    else
        framing_free(framing);
}

/* The size of the run of this byte that starts here, if it is long enough to be padding; else 0. */
static size_t padding_at(const struct received_bytes *bytes, size_t at, uint8_t padding)
{
    size_t size = 0;
    while (at + size < bytes->count && bytes->items[at + size] == padding)
        size++;
    return size >= SHORTEST_PADDING ? size : 0;
}

/* USB reports are filled up to one size, so that their packets keep no distance. */
static void try_without_padding(uint8_t padding, const struct learn_input *input,
                                struct framings *framings)
{
    struct learn_input bare = {0};
    double runs = 0;
    for (size_t at = 0, size; at < input->bytes.count; at += size ? size : 1) {
        size = padding_at(&input->bytes, at, padding);
        runs += size > 0;
        if (size == 0)
            learn_input_copy_byte(&bare, input, at);
    }
    struct framings found = {.splitting = framings->splitting};
    if (bare.bytes.count < input->bytes.count * 4 / 5)
        try_header_frames(&bare, &found);
    if (found.count > 0) {
        struct framing best = found.items[0];
        found.items[0] = framing_new(best.family, input);
        buffer_add(&best.unescaped, bare.bytes.items, bare.bytes.count);
        best.bytes = (const uint8_t *)best.unescaped.data;
        best.input = input;
        best.is_padded = true;
        best.padding = padding;
        best.cost_bits += PADDING_BITS * runs;
        keep_if_among_best(framings, &best);
    }
    framings_free(&found);
    learn_input_free(&bare);
}

struct framings framings_find(const struct learn_input *input, enum splitting splitting)
{
    struct framings framings = {.splitting = splitting};
    if (input->bytes.count < FEWEST_BYTES)
        return framings;
    try_text_frames(input, &framings);
    if (framings.count > 0 && framings.items[0].coverage > 0.9 &&
        framings.items[0].cost_bits < PLAIN_TEXT_BITS_PER_BYTE * (double)input->bytes.count)
        return framings;
    try_reply_frames(input, &framings);
    try_sync_bit_frames(input, &framings);
    try_header_frames(input, &framings);
    try_marker_frames(input, &framings);
    try_stuffed_frames(input, &framings);
    try_pause_frames(input, &framings);
    try_without_padding(0x00, input, &framings);
    try_without_padding(0xFF, input, &framings);
    return framings;
}

void framings_free(struct framings *framings)
{
    FOR_EACH (framing, framings)
        framing_free(framing);
    free(framings->items);
}
