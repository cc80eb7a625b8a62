#include "learn/vitals.h"

#include <math.h>

enum { SHORTEST_STEM = 4, WIDEST_GROWN = 12, FEWEST_FOR_OFFSET = 5, RIVALS_COMPARED = 200 };
#define FASTEST_CHANGE_HZ 4.0 /* a new value on every beat */
#define RIVAL_MARGIN_BITS 3.0
#define RIVAL_LAYOUT_BITS 1.2 /* a more contrived one can always be found */

struct vital_search {
    const struct inquiry *inquiry;
    const struct digest *digest;
    struct suspects ARRAY_OF(struct suspect) suspects;
};

static const struct formula CODINGS[] = {
    {.coding = CODING_PLAIN}, {.inverted = true}, {.coding = CODING_BCD}};

static void consider(struct vital_search *search, struct formula formula)
{
    struct suspect suspect = {.digest = search->digest, .formula = formula};
    if (suspect_weigh(&suspect, search->inquiry))
        ARRAY_PUSH(&search->suspects, suspect);
}

static bool is_free(const struct kind *table, struct slice slice)
{
    const struct column *column = &table->columns[slice.column];
    return !column->is_check && column->notation != NOTATION_WORD &&
           (slice.width > 0 || !column->pinned) && slice.low + slice.width <= column->bits &&
           !(column->pinned & slice_mask(slice));
}

static bool is_slow(const struct kind *table, struct slice slice)
{
    struct formula formula = formula_of(slice);
    size_t rows = table->rows.count, changes = 0;
    for (size_t row = 1; row < rows; row++)
        changes +=
            fabs(formula_code(&formula, table, row) - formula_code(&formula, table, row - 1)) > 0;
    return (double)changes <=
           FASTEST_CHANGE_HZ * (table->rows.items[rows - 1].time_s - table->rows.items[0].time_s);
}

static unsigned to_bcd(unsigned value)
{
    return value / 100 << 8 | value / 10 % 10 << 4 | value % 10;
}

/* Whether these could be the lowest bits of the field but so many: most readings have them. */
static bool is_stem(const struct vital_search *search, const struct formula *formula,
                    int dropped_bits)
{
    const struct typed_readings *readings = &search->inquiry->evidence->readings;
    struct slice slice = formula->slices[0];
    size_t misses = 0;
    for (size_t i = 0; i < readings->count && misses <= search->inquiry->readings / 2; i++) {
        double typed = readings->items[i].values[search->inquiry->vital];
        if (!(typed >= 0 && typed < 1000))
            continue;
        unsigned code = (unsigned)lround(typed) >> dropped_bits;
        code = formula->coding == CODING_BCD ? to_bcd(code) : formula->inverted ? ~code : code;
        struct row_range rows = search->digest->windows[i];
        while (rows.from < rows.to && kind_bits(&search->digest->table, rows.from, slice) !=
                                          (code & low_bits(slice.width)))
            rows.from++;
        misses += rows.from == rows.to;
    }
    /* The fewer the bits, the more often they fit by chance. */
    return misses <= search->inquiry->readings / (slice.width >= 7 ? 2 : 6);
}

/* The high bits may be anywhere in the frame or the round. */
static void grow_stem(struct vital_search *search, struct formula formula)
{
    const struct kind *table = &search->digest->table;
    struct slice stem = formula.slices[1] = formula.slices[0], *top = &formula.slices[0];
    formula.count = 2;
    int narrowest = stem.width < 7 ? 7 - stem.width : 1;
    int widest = (formula.coding == CODING_BCD ? WIDEST_GROWN : 9) - stem.width;
    for (top->column = 0; top->column < table->width; top->column++) {
        const struct column *column = &table->columns[top->column];
        unsigned used = column->varying | (formula.inverted ? ~column->usual : column->usual);
        for (top->low = 0; top->low < column->bits; top->low++)
            for (top->width = narrowest; top->width <= widest && is_free(table, *top);
                 top->width++) {
                bool is_apart = top->column != stem.column || top->low > stem.low + stem.width ||
                                top->low + top->width <= stem.low;
                /* A constant is borrowed only from next door, or any limit would do. */
                bool is_told = column->varying & slice_mask(*top) ||
                               (used & slice_mask(*top) && abs(top->column - stem.column) <= 1);
                if (is_apart && is_told)
                    consider(search, formula);
            }
    }
}

static void try_runs_of_bits(struct vital_search *search, int column)
{
    const struct kind *table = &search->digest->table;
    for (struct slice slice = {column, 0, 0}; slice.low < table->columns[column].bits; slice.low++)
        for (slice.width = SHORTEST_STEM; slice.width <= WIDEST_GROWN && is_free(table, slice);
             slice.width++)
            for (size_t i = 0; i < COUNT_OF(CODINGS); i++) {
                struct formula formula = CODINGS[i];
                formula.slices[formula.count++] = slice;
                if (!is_stem(search, &formula, 0) || !is_slow(table, slice))
                    continue;
                if (slice.width >= 7)
                    consider(search, formula);
                if (slice.width <= 8)
                    grow_stem(search, formula);
            }
}

/* Seven bits may be the high ones, with the lowest kept apart. */
static void try_low_bit_apart(struct vital_search *search, int column)
{
    const struct kind *table = &search->digest->table;
    struct formula formula = formula_of((struct slice){column, 0, 7});
    if (!is_free(table, formula.slices[0]) || !is_stem(search, &formula, 1) ||
        !is_slow(table, formula.slices[0]))
        return;
    struct slice *bit = &formula.slices[formula.count++];
    for (*bit = (struct slice){.width = 1}; bit->column < table->width; bit->column++)
        for (bit->low = 0; bit->low < table->columns[bit->column].bits; bit->low++)
            if (is_free(table, *bit) && table->columns[bit->column].varying & slice_mask(*bit) &&
                is_slow(table, *bit))
                consider(search, formula);
}

/* The first reading names the few offsets worth trying. */
static void try_offsets(struct vital_search *search, struct formula formula)
{
    const struct typed_readings *readings = &search->inquiry->evidence->readings;
    size_t first = 0;
    while (isnan(readings->items[first].values[search->inquiry->vital]))
        first++;
    struct row_range rows = search->digest->windows[first];
    double last = NAN;
    for (size_t row = rows.from; row < rows.to; row++) {
        struct formula moved = formula;
        double offset = readings->items[first].values[search->inquiry->vital] -
                        formula_value(&formula, &search->digest->table, row);
        if (fabs(offset) > 3 && fabs(offset) < 1 << 16 && offset != last) {
            moved.offset = (int)lround(offset);
            consider(search, moved);
        }
        last = offset;
    }
}

/* Whole bytes, words and numbers may also be in finer units, or counted from some other zero. */
static void try_whole(struct vital_search *search, struct formula formula)
{
    static const int DIVISORS[] = {0, 2, 4, 10, 100};
    for (int i = 0; i < formula.count; i++)
        if (!is_free(&search->digest->table, formula.slices[i]))
            return;
    if (!is_slow(&search->digest->table, formula.slices[0]))
        return;
    for (size_t i = 0; i < COUNT_OF(DIVISORS); i++) {
        formula.divisor = DIVISORS[i];
        consider(search, formula);
    }
    formula.divisor = 0;
    if (search->inquiry->readings < FEWEST_FOR_OFFSET || formula.count > 1 ||
        column_is_constant(&search->digest->table.columns[formula.slices[0].column]))
        return;
    try_offsets(search, formula);
    formula.inverted = true;
    if (formula_width(&formula) > 0)
        try_offsets(search, formula);
}

/* Packed with no regard for bytes, a field may have too few bits in the first to make a stem. */
static void try_straddling(struct vital_search *search, int low, int high)
{
    const struct kind *table = &search->digest->table;
    for (int tail = 1; tail < SHORTEST_STEM; tail++)
        for (int width = 7; width <= 9; width++) {
            struct formula formula = {.slices = {{high, 0, width - tail}, {low, 8 - tail, tail}},
                                      .count = 2};
            if (is_free(table, formula.slices[0]) && is_free(table, formula.slices[1]) &&
                is_slow(table, formula.slices[0]) && is_slow(table, formula.slices[1]))
                consider(search, formula);
        }
}

static void try_column(struct vital_search *search, int index)
{
    const struct kind *table = &search->digest->table;
    try_runs_of_bits(search, index);
    try_low_bit_apart(search, index);
    if (column_is_number(&table->columns[index])) {
        try_whole(search, formula_of((struct slice){.column = index}));
        return;
    }
    for (int high = index - 1; high <= index + 1; high += 2)
        if (high >= 0 && high < table->width)
            try_straddling(search, index, high);
    for (int width = 7; width <= 8; width++) {
        struct slice low = {index, 0, width};
        try_whole(search, formula_of(low));
        for (int high = index - 1; high <= index + 1; high += 2)
            if (high >= 0 && high < table->width)
                try_whole(
                    search,
                    (struct formula){
                        .slices = {{high, 0, (int)fmin(width, table->columns[high].bits)}, low},
                        .count = 2});
    }
}

static int least_surprising_first(const void *a, const void *b)
{
    double x = ((const struct suspect *)a)->surprise_bits,
           y = ((const struct suspect *)b)->surprise_bits;
    return (x > y) - (x < y);
}

struct finding vital_find(const struct digests *digests, const struct inquiry *inquiry)
{
    struct vital_search search = {.inquiry = inquiry};
    FOR_EACH (digest, digests) {
        search.digest = digest;
        for (int column = 0; digest->table.rows.count > 1 && column < digest->table.width; column++)
            try_column(&search, column);
    }
    struct finding finding = {0};
    struct suspect *suspects = search.suspects.items;
    if (search.suspects.count > 0) {
        qsort(suspects, search.suspects.count, sizeof *suspects, least_surprising_first);
        finding.best = suspects[0];
    }
    for (size_t i = 1; i < search.suspects.count && i < RIVALS_COMPARED && !finding.rival.digest;
         i++)
        if (suspects[i].surprise_bits < finding.best.surprise_bits + RIVAL_MARGIN_BITS &&
            suspects[i].layout_bits < finding.best.layout_bits + RIVAL_LAYOUT_BITS &&
            !suspects_agree(&finding.best, &suspects[i], inquiry))
            finding.rival = suspects[i];
    free(suspects);
    return finding;
}
