/* Searches every slow run of bits, in every coding, for the field of the SpO2 or of the pulse. */
#include "learn/fields/field_candidate.h"

enum { FEWEST_LOW_BITS = 4, WIDEST_GROWN = 12, FEWEST_FOR_OFFSET = 5, ALTERNATIVES_COMPARED = 200 };
#define FASTEST_CHANGE_HZ 4.0 /* a new value on every beat */
#define ALTERNATIVE_MARGIN_BITS 3.0
#define ALTERNATIVE_LAYOUT_BITS 1.2 /* a more contrived one can always be found */

struct vital_search {
    const struct field_query *query;
    const struct slow_table *slow;
    struct field_candidates ARRAY_OF(struct field_candidate) candidates;
};

static const struct field_layout CODINGS[] = {
    {.coding = CODING_PLAIN}, {.inverted = true}, {.coding = CODING_BCD}};

static void consider(struct vital_search *search, struct field_layout layout)
{
    struct field_candidate candidate = {.slow = search->slow, .layout = layout};
    if (candidate_score(&candidate, search->query))
        ARRAY_PUSH(&search->candidates, candidate);
}

static bool is_free(const struct frame_table *table, struct slice slice)
{
    const struct frame_column *column = &table->columns[slice.column];
    return !column->is_check && column->notation != NOTATION_WORD &&
           (slice.width > 0 || !column->match_bits) && slice.low + slice.width <= column->bits &&
           !(column->match_bits & slice_mask(slice));
}

static bool is_slow(const struct frame_table *table, struct slice slice)
{
    return (double)slice_changes(table, slice) <= FASTEST_CHANGE_HZ * frame_table_duration_s(table);
}

static unsigned to_bcd(unsigned value)
{
    return value / 100 << 8 | value / 10 % 10 << 4 | value % 10;
}

/* Whether these could be the lowest bits of the field but so many: most readings have them. */
static bool matches_low_bits(const struct vital_search *search, const struct field_layout *layout,
                             int dropped_bits)
{
    const struct typed_readings *readings = &search->query->input->readings;
    struct slice slice = layout->slices[0];
    size_t misses = 0;
    for (size_t i = 0; i < readings->count && misses <= search->query->readings / 2; i++) {
        double typed = readings->items[i].values[search->query->channel];
        if (!(typed >= 0 && typed < 1000))
            continue;
        unsigned code = (unsigned)lround(typed) >> dropped_bits;
        code = layout->coding == CODING_BCD ? to_bcd(code) : layout->inverted ? ~code : code;
        struct row_span rows = search->slow->windows[i];
        while (rows.from < rows.to &&
               bits_at(&search->slow->table, rows.from, slice) != (code & low_bits(slice.width)))
            rows.from++;
        misses += rows.from == rows.to;
    }
    /* The fewer the bits, the more often they fit by chance. */
    return misses <= search->query->readings / (slice.width >= 7 ? 2 : 6);
}

/* The high bits may be anywhere in the frame or the round. */
static void add_high_bits(struct vital_search *search, struct field_layout layout)
{
    const struct frame_table *table = &search->slow->table;
    struct slice low = layout.slices[1] = layout.slices[0], *top = &layout.slices[0];
    layout.count = 2;
    int narrowest = low.width < 7 ? 7 - low.width : 1;
    int widest = (layout.coding == CODING_BCD ? WIDEST_GROWN : 9) - low.width;
    for (top->column = 0; top->column < table->width; top->column++) {
        const struct frame_column *column = &table->columns[top->column];
        unsigned used = column->varying | (layout.inverted ? ~column->usual : column->usual);
        for (top->low = 0; top->low < column->bits; top->low++)
            for (top->width = narrowest; top->width <= widest && is_free(table, *top);
                 top->width++) {
                bool is_apart = top->column != low.column || top->low > low.low + low.width ||
                                top->low + top->width <= low.low;
                /* A constant is borrowed only from next door, or any limit would do. */
                bool is_supported = column->varying & slice_mask(*top) ||
                                    (used & slice_mask(*top) && abs(top->column - low.column) <= 1);
                if (is_apart && is_supported)
                    consider(search, layout);
            }
    }
}

static void try_runs_of_bits(struct vital_search *search, int column)
{
    const struct frame_table *table = &search->slow->table;
    for (struct slice slice = {column, 0, 0}; slice.low < table->columns[column].bits; slice.low++)
        for (slice.width = FEWEST_LOW_BITS; slice.width <= WIDEST_GROWN && is_free(table, slice);
             slice.width++)
            for (size_t i = 0; i < COUNT_OF(CODINGS); i++) {
                struct field_layout layout = CODINGS[i];
                layout.slices[layout.count++] = slice;
                if (!matches_low_bits(search, &layout, 0) || !is_slow(table, slice))
                    continue;
                if (slice.width >= 7)
                    consider(search, layout);
                if (slice.width <= 8)
                    add_high_bits(search, layout);
            }
}

/* Seven bits may be the high ones, with the lowest kept apart. */
static void try_low_bit_apart(struct vital_search *search, int column)
{
    const struct frame_table *table = &search->slow->table;
    struct field_layout layout = layout_of((struct slice){column, 0, 7});
    if (!is_free(table, layout.slices[0]) || !matches_low_bits(search, &layout, 1) ||
        !is_slow(table, layout.slices[0]))
        return;
    struct slice *bit = &layout.slices[layout.count++];
    for (*bit = (struct slice){.width = 1}; bit->column < table->width; bit->column++)
        for (bit->low = 0; bit->low < table->columns[bit->column].bits; bit->low++)
            if (is_free(table, *bit) && table->columns[bit->column].varying & slice_mask(*bit) &&
                is_slow(table, *bit))
                consider(search, layout);
}

/* The first reading names the few offsets worth trying. */
static void try_offsets(struct vital_search *search, struct field_layout layout)
{
    const struct typed_readings *readings = &search->query->input->readings;
    size_t first = 0;
    while (isnan(readings->items[first].values[search->query->channel]))
        first++;
    struct row_span rows = search->slow->windows[first];
    double last = NAN;
    for (size_t row = rows.from; row < rows.to; row++) {
        struct field_layout moved = layout;
        double offset = readings->items[first].values[search->query->channel] -
                        layout_value(&layout, &search->slow->table, row);
        if (fabs(offset) > 3 && fabs(offset) < 1 << 16 && offset != last) {
            moved.offset = (int)lround(offset);
            consider(search, moved);
        }
        last = offset;
    }
}

/* Whole bytes, words and numbers may also be in finer units, or counted from some other zero. */
static void try_whole(struct vital_search *search, struct field_layout layout)
{
    static const int DIVISORS[] = {0, 2, 4, 10, 100};
    for (int i = 0; i < layout.count; i++)
        if (!is_free(&search->slow->table, layout.slices[i]))
            return;
    if (!is_slow(&search->slow->table, layout.slices[0]))
        return;
    for (size_t i = 0; i < COUNT_OF(DIVISORS); i++) {
        layout.divisor = DIVISORS[i];
        consider(search, layout);
    }
    layout.divisor = 0;
    if (search->query->readings < FEWEST_FOR_OFFSET || layout.count > 1 ||
        column_is_constant(&search->slow->table.columns[layout.slices[0].column]))
        return;
    try_offsets(search, layout);
    layout.inverted = true;
    if (layout_width(&layout) > 0)
        try_offsets(search, layout);
}

/* Packed with no regard for bytes, a field may have too few bits in the first to be matched alone.
 */
static void try_straddling(struct vital_search *search, int low, int high)
{
    const struct frame_table *table = &search->slow->table;
    for (int tail = 1; tail < FEWEST_LOW_BITS; tail++)
        for (int width = 7; width <= 9; width++) {
            struct field_layout layout = {
                .slices = {{high, 0, width - tail}, {low, 8 - tail, tail}}, .count = 2};
            if (is_free(table, layout.slices[0]) && is_free(table, layout.slices[1]) &&
                is_slow(table, layout.slices[0]) && is_slow(table, layout.slices[1]))
                consider(search, layout);
        }
}

static void try_column(struct vital_search *search, int index)
{
    const struct frame_table *table = &search->slow->table;
    try_runs_of_bits(search, index);
    try_low_bit_apart(search, index);
    if (column_is_number(&table->columns[index])) {
        try_whole(search, layout_of((struct slice){.column = index}));
        return;
    }
    for (int high = index - 1; high <= index + 1; high += 2)
        if (high >= 0 && high < table->width)
            try_straddling(search, index, high);
    for (int width = 7; width <= 8; width++) {
        struct slice low = {index, 0, width};
        try_whole(search, layout_of(low));
        for (int high = index - 1; high <= index + 1; high += 2)
            if (high >= 0 && high < table->width)
                try_whole(
                    search,
                    (struct field_layout){
                        .slices = {{high, 0, (int)fmin(width, table->columns[high].bits)}, low},
                        .count = 2});
    }
}

static int lowest_penalty_first(const void *a, const void *b)
{
    double x = ((const struct field_candidate *)a)->penalty_bits,
           y = ((const struct field_candidate *)b)->penalty_bits;
    return (x > y) - (x < y);
}

struct field_candidate field_search(const struct slow_tables *slow_tables,
                                    const struct field_query *query,
                                    struct field_candidate *alternative)
{
    struct vital_search search = {.query = query};
    FOR_EACH (slow, slow_tables) {
        search.slow = slow;
        for (int column = 0; slow->table.rows.count > 1 && column < slow->table.width; column++)
            try_column(&search, column);
    }
    struct field_candidate best = *alternative = (struct field_candidate){0};
    struct field_candidate *candidates = search.candidates.items;
    if (search.candidates.count > 0) {
        qsort(candidates, search.candidates.count, sizeof *candidates, lowest_penalty_first);
        best = candidates[0];
    }
    for (size_t i = 1;
         i < search.candidates.count && i < ALTERNATIVES_COMPARED && !alternative->slow; i++)
        if (candidates[i].penalty_bits < best.penalty_bits + ALTERNATIVE_MARGIN_BITS &&
            candidates[i].layout_bits < best.layout_bits + ALTERNATIVE_LAYOUT_BITS &&
            !candidates_agree(&best, &candidates[i], query))
            *alternative = candidates[i];
    free(candidates);
    return best;
}
