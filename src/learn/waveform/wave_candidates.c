#include "learn/waveform/wave_candidates.h"

#include "base/stats.h"
#include "learn/data/cost.h"
#include "learn/framing/framing.h"
#include "learn/waveform/smoothness.h"

enum { FEWEST_BITS = 4, FEWEST_USUAL_BITS = 7, MOST_BITS = 24, NEARBY_COLUMNS = 12 };

/* Whether the two give one curve, but for its level. With `may_leap`, the level may change a few
 * times, as that of light does when the finger goes out. */
static bool run_together(const struct frame_table *table, const struct field_layout *a,
                         const struct field_layout *b, bool may_leap)
{
    AUTO_FREE struct doubles gaps = {0};
    for (size_t row = 1; row < table->rows.count; row++)
        ARRAY_PUSH(&gaps, layout_value(a, table, row) - layout_value(b, table, row));
    double usual = stats_median(gaps.items, gaps.count);
    size_t unlike = 0, partings = 0;
    for (size_t i = 0; i < gaps.count; i++) {
        unlike += gaps.items[i] != usual;
        partings += i > 0 && gaps.items[i] != gaps.items[i - 1];
    }
    return (may_leap ? partings / 2 : unlike) <= frame_table_damage_limit(table, table->rows.count);
}

/* With no bit left out between its pieces. A lone piece takes its whole byte. */
static struct field_layout filled(struct field_layout layout, int byte_bits, enum coding coding)
{
    for (int i = 0; i < layout.count; i++) {
        struct slice *slice = &layout.slices[i];
        slice->width = i == 0 && layout.count > 1 ? slice->low + slice->width : byte_bits;
        slice->low = 0;
    }
    layout.coding = coding;
    return layout;
}

/* Where a weak pulse swings about a carry, such as 01ff to 0200, the bits of the carry all turn
 * over together, and any one of them would do. */
static void fill_carry(const struct frame_table *table, struct field_layout *layout)
{
    for (int byte_bits = 8; byte_bits >= 7; byte_bits--)
        for (enum coding coding = CODING_PLAIN; coding <= CODING_SIGNED; coding++) {
            struct field_layout wider = filled(*layout, byte_bits, coding);
            /* So many bits above a number, or any above so narrow a one, are hardly flags. */
            int top = wider.slices[0].column;
            bool may_leap =
                layout_width(layout) < FEWEST_USUAL_BITS ||
                __builtin_popcount(table->columns[top].varying & layout_mask(&wider, top) &
                                   ~layout_mask(layout, top)) >= 3;
            if (layout_width(&wider) > layout_width(layout) && layout_is_free(&wider, table) &&
                run_together(table, layout, &wider, may_leap)) {
                *layout = wider;
                return;
            }
        }
}

/* Widens a layout to the bits that a stronger pulse than this log's would use. */
static void add_unused_bits(const struct frame_table *table, struct sample_positions positions,
                            struct field_layout *layout)
{
    /* A bar graph repeats the top bits of a sample, and can stand in for them. */
    struct slice low = layout->slices[layout->count - 1];
    struct field_layout own = layout_of((struct slice){low.column, low.low, layout_width(layout)});
    if (layout->count > 1 && layout_is_free(&own, table) &&
        run_together(table, layout, &own, false))
        *layout = own;
    if (layout_width(layout) > 0 && layout->coding != CODING_BCD)
        fill_carry(table, layout);
    struct slice *top = &layout->slices[0];
    const struct frame_column *column = &table->columns[top->column];
    for (int bit = top->low + top->width; top->width > 0 && bit < column->bits; bit++) {
        size_t unlike = 0, repeat = (size_t)positions.repeat, samples = table->rows.count * repeat;
        for (size_t i = 0; i < samples; i++) {
            struct slice bits = {top->column + (int)(i % repeat) * positions.step, bit - 1, 2};
            unsigned pair = bits_at(table, i / repeat, bits);
            unlike += pair >> 1 != (layout->coding == CODING_SIGNED ? pair & 1 : 0);
        }
        if (column->match_bits >> bit & 1 || unlike > frame_table_damage_limit(table, samples))
            return;
        top->width++;
    }
    if (column_is_number(column) && top->low == 0 && layout->coding == CODING_PLAIN)
        top->width = 0;
}

struct sample_search {
    const struct frame_table *table;
    struct sample_positions positions;
    int first, last; /* the columns measured */
    struct smoothness_sums *sums;
    bool is_predictable[FRAME_SIZE_LIMIT]; /* a counter or a slot, and so no low bits of a wave */
};

struct layout_guess {
    struct field_layout layout;
    double score;
};

/* Whether the bits below `place` and those from it up cancel each other's jumps. */
static bool holds_together(const struct sample_search *search, const struct field_layout *layout,
                           int place)
{
    const struct smoothness_sums *sums = search->sums;
    int width = layout_width(layout);
    return smoothness_roughness(sums, layout, 0, width) <
           fmax(smoothness_roughness(sums, layout, 0, place),
                smoothness_roughness(sums, layout, place, width));
}

static double flicker(const struct sample_search *search, struct slice slice, int bit)
{
    return smoothness_flicker(search->sums, slice.column, slice.low + bit);
}

/* In a number, each bit flickers at least as much as the one above it; a flag does not. */
static bool ends_like_number(const struct sample_search *search, struct slice slice)
{
    return flicker(search, slice, 0) > 0 &&
           (slice.width == 1 || flicker(search, slice, 0) > 0.6 * flicker(search, slice, 1));
}

/* Of two guesses that are about as smooth, the more ordinary one is right. */
static double score_of(const struct sample_search *search, const struct field_layout *layout)
{
    double score = smoothness_ratio(search->sums, layout);
    for (int i = 0; i < layout->count; i++) {
        struct slice slice = layout->slices[i];
        score *= slice.low > 0 ? 0.99 : 1;
        score *= i > 0 && abs(slice.column - layout->slices[i - 1].column) != 1 ? 0.98 : 1;
    }
    return score * (layout->coding == CODING_PLAIN ? 1 : 0.98);
}

static void consider(const struct sample_search *search, const struct field_layout *layout,
                     struct layout_guess *best)
{
    int width = layout_width(layout);
    if (width < FEWEST_BITS)
        return;
    double score = score_of(search, layout);
    if (score > best->score && holds_together(search, layout, width - 1))
        *best = (struct layout_guess){*layout, score};
}

static bool may_follow(const struct sample_search *search, const struct field_layout *layout,
                       int column)
{
    int top = layout->slices[0].column, last = layout->slices[layout->count - 1].column;
    if (search->positions.step > 0 && abs(column - top) >= search->positions.step)
        return false;
    if (layout->count > 1)
        return abs(last - top) == 1 && column - last == last - top;
    return column != top && abs(column - top) <= NEARBY_COLUMNS;
}

/* A lower slice reaches the top or the bottom of its byte, or the top of its seven bits. */
static bool is_ordinary_tail(const struct frame_column *column, struct slice slice)
{
    int end = slice.low + slice.width;
    return end == column->bits || (end == 7 && column->bits == 8) || slice.low == 0;
}

/* Under a steep curve, low bits hold together by chance half the time. Then only the whole of the
 * next byte is accepted. */
static bool is_credible(const struct sample_search *search, const struct field_layout *layout)
{
    const struct slice *tail = &layout->slices[layout->count - 1];
    int width = layout_width(layout);
    double low = smoothness_roughness(search->sums, layout, 0, tail->width);
    double high = smoothness_roughness(search->sums, layout, tail->width, width);
    double saved = low + high - smoothness_roughness(search->sums, layout, 0, width);
    double samples = fmin(SMOOTHNESS_SAMPLES / 2.0,
                          (double)search->table->rows.count * search->positions.repeat);
    return saved > 8 * sqrt(low * high / samples) ||
           (abs(tail->column - tail[-1].column) == 1 && tail->low == 0 && tail->width >= 7 &&
            flicker(search, *tail, tail->width - 1) > 0.5 * flicker(search, *tail, 0));
}

static struct layout_guess best_extension(const struct sample_search *search,
                                          const struct field_layout *layout)
{
    struct layout_guess best = {0};
    struct field_layout longer = *layout;
    struct slice *tail = &longer.slices[longer.count++];
    struct slice above = tail[-1];
    int room = MOST_BITS - layout_width(layout);
    for (tail->column = search->first; tail->column <= search->last; tail->column++) {
        const struct frame_column *column = &search->table->columns[tail->column];
        if (!may_follow(search, layout, tail->column) || column_is_number(column) ||
            search->is_predictable[tail->column])
            continue;
        for (tail->low = 0; tail->low < column->bits; tail->low++)
            for (tail->width = 1; tail->low + tail->width <= column->bits && tail->width <= room;
                 tail->width++)
                if (is_ordinary_tail(column, *tail) && ends_like_number(search, *tail) &&
                    flicker(search, *tail, tail->width - 1) > 0.6 * flicker(search, above, 0) &&
                    holds_together(search, &longer, tail->width) && is_credible(search, &longer))
                    consider(search, &longer, &best);
    }
    return best;
}

static void grow(const struct sample_search *search, struct field_layout layout,
                 struct layout_guess *best)
{
    consider(search, &layout, best);
    while (layout.count < MOST_SLICES &&
           !column_is_number(&search->table->columns[layout.slices[0].column])) {
        struct layout_guess longer = best_extension(search, &layout);
        if (longer.score == 0)
            return;
        layout = longer.layout;
        /* Bits that join on are worth having even where noise hides the gain. */
        longer.score *= 1 + 0.002 * layout.count;
        if (longer.score > best->score)
            *best = longer;
    }
}

static struct layout_guess best_from_column(const struct sample_search *search, int index)
{
    const struct frame_column *column = &search->table->columns[index];
    struct layout_guess best = {0};
    if (column->notation == NOTATION_DECIMAL || column->bits == 0) {
        best.layout = layout_of((struct slice){.column = index});
        best.score = smoothness_ratio(search->sums, &best.layout);
        return best;
    }
    for (int high = column->bits - 1; high >= 0; high--)
        for (int low = 0; low <= high && smoothness_flicker(search->sums, index, high) > 0; low++) {
            struct field_layout top = layout_of((struct slice){index, low, high - low + 1});
            if (!ends_like_number(search, top.slices[0]))
                continue;
            for (top.coding = CODING_PLAIN; top.coding <= CODING_BCD; top.coding++)
                grow(search, top, &best);
        }
    return best;
}

void wave_candidates_find(const struct frame_table *table, struct sample_positions positions,
                          struct wave_candidates *curves)
{
    struct sample_search search = {table, positions, 0, table->width - 1, NULL, {0}};
    if (positions.step > 0) {
        search.first = (int)fmax(0, positions.column - positions.step + 1);
        search.last = (int)fmin(positions.column + positions.step,
                                table->width - (positions.repeat - 1) * positions.step) -
                      1;
    }
    for (int column = search.first; column <= search.last; column++)
        search.is_predictable[column] =
            column_cost_bits(table, column, LONGEST_REACH) < (double)table->rows.count;
    search.sums = smoothness_measure(table, positions, search.first, search.last);
    for (int column = search.first; column <= search.last; column++) {
        struct layout_guess guess = best_from_column(&search, column);
        if (guess.score == 0 ||
            (positions.step > 0 && !layout_mask(&guess.layout, positions.column)))
            continue;
        add_unused_bits(table, positions, &guess.layout);
        ARRAY_PUSH(curves, (struct wave_candidate){table, guess.layout, positions.step,
                                                   positions.repeat, guess.score});
    }
    free(search.sums);
}
