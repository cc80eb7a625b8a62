#include "learn/curves.h"

#include <math.h>

#include "learn/cost.h"
#include "learn/framing.h"
#include "learn/headroom.h"
#include "learn/moments.h"

enum { FEWEST_BITS = 4, MOST_BITS = 24, NEARBY_COLUMNS = 12 };

struct curve_search {
    const struct kind *kind;
    struct lane lane;
    int first, last; /* the columns measured */
    struct moments *moments;
    bool is_foreseeable[FRAME_SIZE_LIMIT]; /* a counter or a slot, and so no low bits of a wave */
};

struct guess {
    struct formula formula;
    double merit;
};

/* Whether the bits below `place` and those from it up cancel each other's jumps. */
static bool holds_together(const struct curve_search *search, const struct formula *formula,
                           int place)
{
    const struct moments *moments = search->moments;
    int width = formula_width(formula);
    return moments_roughness(moments, formula, 0, width) <
           fmax(moments_roughness(moments, formula, 0, place),
                moments_roughness(moments, formula, place, width));
}

static double flicker(const struct curve_search *search, struct slice slice, int bit)
{
    return moments_flicker(search->moments, slice.column, slice.low + bit);
}

/* In a number, each bit flickers at least as much as the one above it; a flag does not. */
static bool ends_like_number(const struct curve_search *search, struct slice slice)
{
    return flicker(search, slice, 0) > 0 &&
           (slice.width == 1 || flicker(search, slice, 0) > 0.6 * flicker(search, slice, 1));
}

/* Of two guesses that are about as smooth, the more ordinary one is right. */
static double merit_of(const struct curve_search *search, const struct formula *formula)
{
    double merit = moments_smoothness(search->moments, formula);
    for (int i = 0; i < formula->count; i++) {
        struct slice slice = formula->slices[i];
        merit *= slice.low > 0 ? 0.99 : 1;
        merit *= i > 0 && abs(slice.column - formula->slices[i - 1].column) != 1 ? 0.98 : 1;
    }
    return merit * (formula->coding == CODING_PLAIN ? 1 : 0.98);
}

static void consider(const struct curve_search *search, const struct formula *formula,
                     struct guess *best)
{
    int width = formula_width(formula);
    if (width < FEWEST_BITS)
        return;
    double merit = merit_of(search, formula);
    if (merit > best->merit && holds_together(search, formula, width - 1))
        *best = (struct guess){*formula, merit};
}

static bool may_follow(const struct curve_search *search, const struct formula *formula, int column)
{
    int top = formula->slices[0].column, last = formula->slices[formula->count - 1].column;
    if (search->lane.step > 0 && abs(column - top) >= search->lane.step)
        return false;
    if (formula->count > 1)
        return abs(last - top) == 1 && column - last == last - top;
    return column != top && abs(column - top) <= NEARBY_COLUMNS;
}

/* A lower slice reaches the top or the bottom of its byte, or the top of its seven bits. */
static bool is_ordinary_tail(const struct column *column, struct slice slice)
{
    int end = slice.low + slice.width;
    return end == column->bits || (end == 7 && column->bits == 8) || slice.low == 0;
}

/* Under a steep curve, low bits hold together by chance half the time. Then only the whole of the
 * next byte is believed. */
static bool is_credible(const struct curve_search *search, const struct formula *formula)
{
    const struct slice *tail = &formula->slices[formula->count - 1];
    int width = formula_width(formula);
    double low = moments_roughness(search->moments, formula, 0, tail->width);
    double high = moments_roughness(search->moments, formula, tail->width, width);
    double saved = low + high - moments_roughness(search->moments, formula, 0, width);
    double samples =
        fmin(MOMENT_SAMPLES / 2.0, (double)search->kind->rows.count * search->lane.repeat);
    return saved > 8 * sqrt(low * high / samples) ||
           (abs(tail->column - tail[-1].column) == 1 && tail->low == 0 && tail->width >= 7 &&
            flicker(search, *tail, tail->width - 1) > 0.5 * flicker(search, *tail, 0));
}

static struct guess best_extension(const struct curve_search *search, const struct formula *formula)
{
    struct guess best = {0};
    struct formula longer = *formula;
    struct slice *tail = &longer.slices[longer.count++];
    struct slice above = tail[-1];
    int room = MOST_BITS - formula_width(formula);
    for (tail->column = search->first; tail->column <= search->last; tail->column++) {
        const struct column *column = &search->kind->columns[tail->column];
        if (!may_follow(search, formula, tail->column) || column_is_number(column) ||
            search->is_foreseeable[tail->column])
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

static void grow(const struct curve_search *search, struct formula formula, struct guess *best)
{
    consider(search, &formula, best);
    while (formula.count < MOST_SLICES &&
           !column_is_number(&search->kind->columns[formula.slices[0].column])) {
        struct guess longer = best_extension(search, &formula);
        if (longer.merit == 0)
            return;
        formula = longer.formula;
        /* Bits that join on are worth having even where noise hides the gain. */
        longer.merit *= 1 + 0.002 * formula.count;
        if (longer.merit > best->merit)
            *best = longer;
    }
}

static struct guess best_from_column(const struct curve_search *search, int index)
{
    const struct column *column = &search->kind->columns[index];
    struct guess best = {0};
    if (column->notation == NOTATION_DECIMAL || column->bits == 0) {
        best.formula = formula_of((struct slice){.column = index});
        best.merit = moments_smoothness(search->moments, &best.formula);
        return best;
    }
    for (int high = column->bits - 1; high >= 0; high--)
        for (int low = 0; low <= high && moments_flicker(search->moments, index, high) > 0; low++) {
            struct formula top = formula_of((struct slice){index, low, high - low + 1});
            if (!ends_like_number(search, top.slices[0]))
                continue;
            for (top.coding = CODING_PLAIN; top.coding <= CODING_BCD; top.coding++)
                grow(search, top, &best);
        }
    return best;
}

void curves_find(const struct kind *kind, struct lane lane, struct smooth_curves *curves)
{
    struct curve_search search = {kind, lane, 0, kind->width - 1, NULL, {0}};
    if (lane.step > 0) {
        search.first = (int)fmax(0, lane.column - lane.step + 1);
        search.last =
            (int)fmin(lane.column + lane.step, kind->width - (lane.repeat - 1) * lane.step) - 1;
    }
    for (int column = search.first; column <= search.last; column++)
        search.is_foreseeable[column] =
            column_cost_bits(kind, column, LONGEST_REACH) < (double)kind->rows.count;
    search.moments = moments_measure(kind, lane, search.first, search.last);
    for (int column = search.first; column <= search.last; column++) {
        struct guess guess = best_from_column(&search, column);
        if (guess.merit == 0 || (lane.step > 0 && !formula_mask(&guess.formula, lane.column)))
            continue;
        headroom_add(kind, lane, &guess.formula);
        ARRAY_PUSH(curves,
                   (struct smooth_curve){kind, guess.formula, lane.step, lane.repeat, guess.merit});
    }
    moments_free(search.moments);
}
