/* Searches every slow run of bits, in every coding, for the field of the SpO2 or of the pulse. */
#include "learn/fields/field_candidate.h"

enum { FEWEST_LOW_BITS = 4, WIDEST_GROWN = 12, FEWEST_FOR_OFFSET = 5, RIVALS_COMPARED = 200 };
#define FASTEST_CHANGE_HZ 4.0 /* a new value on every beat */
#define TIE_BITS 1.0
#define RIVAL_MARGIN_BITS 3.0
#define RIVAL_LAYOUT_BITS 1.2 /* a more contrived one can always be found */

struct vital_search {
    const struct field_query *query;
    const struct slow_table *slow;
    struct field_candidates ARRAY_OF(struct field_candidate) candidates;
    bool has_near_miss;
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
    struct field_layout layout = layout_of(slice);
    return layout_is_free(&layout, table);
}

static bool is_slow(const struct frame_table *table, struct slice slice)
{
    return (double)slice_changes(table, slice) <= FASTEST_CHANGE_HZ * frame_table_duration_s(table);
}

static unsigned to_bcd(unsigned value)
{
    return value / 100 << 8 | value / 10 % 10 << 4 | value % 10;
}

/* How many readings lack these as their lowest bits but so many. Counting stops beyond half. */
static size_t low_bit_misses(const struct vital_search *search, const struct field_layout *layout,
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
    return misses;
}

/* The fewer the bits, the more often they fit by chance. Rough readings say nothing of low bits,
 * and leave only whole bytes to try. */
static bool may_be_low_bits(const struct vital_search *search, const struct field_layout *layout,
                            int dropped_bits)
{
    struct slice slice = layout->slices[0];
    bool is_likely =
        search->slow->is_loose
            ? slice.low == 0 && slice.width >= 7 && slice.width <= 8 && dropped_bits == 0
            : low_bit_misses(search, layout, dropped_bits) <=
                  search->query->readings / (slice.width >= 7 ? 2 : 6);
    return is_likely && is_slow(&search->slow->table, slice);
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
        for (top->low = 0; top->low < column->bits; top->low++)
            for (top->width = narrowest; top->width <= widest && is_free(table, *top);
                 top->width++) {
                bool is_apart = top->column != low.column || top->low > low.low + low.width ||
                                top->low + top->width <= low.low;
                if (is_apart && column->varying & slice_mask(*top))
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
                if (!may_be_low_bits(search, &layout, 0))
                    continue;
                if (slice.width >= 7)
                    consider(search, layout);
                search->has_near_miss |=
                    i == 0 && slice.low == 0 && slice.width >= 7 && !search->slow->is_loose;
                if (slice.width <= 8)
                    add_high_bits(search, layout);
            }
}

/* Seven bits may be the high ones, with the lowest kept apart. */
static void try_low_bit_apart(struct vital_search *search, int column)
{
    const struct frame_table *table = &search->slow->table;
    struct field_layout layout = layout_of((struct slice){column, 0, 7});
    if (!is_free(table, layout.slices[0]) || !may_be_low_bits(search, &layout, 1))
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
    if (!is_slow(&search->slow->table, layout.slices[0]))
        return;
    if (layout.count == 2) {
        struct field_layout digits = layout;
        digits.coding = CODING_BCD;
        consider(search, digits);
    }
    for (size_t i = 0; i < COUNT_OF(DIVISORS); i++) {
        layout.divisor = DIVISORS[i];
        consider(search, layout);
    }
    layout.divisor = 0;
    if (search->query->readings < FEWEST_FOR_OFFSET || search->slow->is_loose || layout.count > 1 ||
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
            if (layout_is_free(&layout, table) && is_slow(table, layout.slices[0]) &&
                is_slow(table, layout.slices[1]))
                consider(search, layout);
        }
}

/* A digit to a byte, bare or in ASCII, from this column of units either way. */
static void try_digits(struct vital_search *search, int units, int way)
{
    struct field_layout layout = {.coding = CODING_DIGITS};
    for (int width = 4; width <= 8; width += 4)
        for (layout.count = 2; layout.count <= 3; layout.count++) {
            for (int i = 0; i < layout.count; i++)
                layout.slices[layout.count - 1 - i] = (struct slice){units + way * i, 0, width};
            if (layout_is_free(&layout, &search->slow->table) &&
                is_slow(&search->slow->table, layout.slices[layout.count - 1]))
                consider(search, layout);
        }
}

static void try_column(struct vital_search *search, int index)
{
    const struct frame_table *table = &search->slow->table;
    try_runs_of_bits(search, index);
    try_low_bit_apart(search, index);
    struct field_layout whole[WHOLE_LAYOUTS];
    for (size_t i = layouts_of_whole_bytes(table, index, whole); i > 0; i--)
        try_whole(search, whole[i - 1]);
    for (int way = -1; way <= 1 && !column_is_number(&table->columns[index]); way += 2) {
        try_straddling(search, index, index + way);
        try_digits(search, index, way);
    }
}

static int lowest_penalty_first(const void *a, const void *b)
{
    double x = ((const struct field_candidate *)a)->penalty_bits,
           y = ((const struct field_candidate *)b)->penalty_bits;
    return (x > y) - (x < y);
}

/* Of several averages of one value, devices send first the one that they display. */
static bool comes_before(const struct field_candidate *a, const struct field_candidate *b,
                         const struct field_query *query)
{
    return a->slow == b->slow && a->penalty_bits < b->penalty_bits + TIE_BITS &&
           a->layout_bits <= b->layout_bits &&
           a->layout.slices[a->layout.count - 1].column <
               b->layout.slices[b->layout.count - 1].column &&
           candidates_agree(a, b, query);
}

/* A value that never changes is no surer than any other that equals the readings. A steady 100 that
 * falls to 0 without a finger may as well be the quality of the signal, and a coded value that
 * goes blank may be a flag. */
static bool is_rival(const struct field_candidate *other, const struct field_candidate *best,
                     const struct field_query *query)
{
    bool is_twin =
        best->lowest == best->highest && other->exact >= best->exact &&
        (other->slow != best->slow ||
         !layout_mask(&best->layout, other->layout.slices[other->layout.count - 1].column));
    if (is_twin && !best->is_labelled &&
        (!best->goes_blank || other->layout_bits < best->layout_bits))
        return true;
    return other->goes_blank >= best->goes_blank &&
           other->penalty_bits < best->penalty_bits + RIVAL_MARGIN_BITS &&
           other->layout_bits < best->layout_bits + RIVAL_LAYOUT_BITS &&
           ((is_twin && best->lowest == 100 && best->codes[0] == 0) ||
            !candidates_agree(best, other, query) || !candidates_agree(other, best, query));
}

struct field_choice field_search(const struct slow_tables *slow_tables,
                                 const struct field_query *query)
{
    struct vital_search search = {.query = query};
    FOR_EACH (slow, slow_tables) {
        search.slow = slow;
        for (int column = 0; slow->table.rows.count > 1 && column < slow->table.width; column++)
            try_column(&search, column);
    }
    AUTO_FREE struct field_candidates candidates = search.candidates;
    struct field_choice choice = {.has_near_miss = search.has_near_miss};
    if (candidates.count == 0)
        return choice;
    qsort(candidates.items, candidates.count, sizeof *candidates.items, lowest_penalty_first);
    candidates.count = (size_t)fmin((double)candidates.count, RIVALS_COMPARED);
    choice.best = candidates.items[0];
    FOR_EACH (other, &candidates)
        if (comes_before(other, &choice.best, query))
            choice.best = *other;
    FOR_EACH (other, &candidates)
        if (!choice.rival.slow && is_rival(other, &choice.best, query))
            choice.rival = *other;
    return choice;
}
