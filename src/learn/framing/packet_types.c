/* Finds the bits of a frame that say what its other bytes mean. Where a waveform runs on through
 * all their values they number slots; otherwise they name packet types of one length. */
#include "learn/data/cost.h"
#include "learn/framing/framing.h"

enum {
    TRIAL_CELLS = 20000,
    FEWEST_TRIAL_ROWS = 400,
    FEWEST_ROWS = 40,
    FEWEST_RARE_ROWS = 6,
    MOST_SLOTS = 128,
    MOST_TYPES = 16,
    TYPE_COLUMNS = 6, /* a type comes early in its frame */
    END_COLUMNS = 8,
    LABEL_BITS = 40,
    LEAST_GAIN_PER_CHANGE_BITS = 4,
};

static bool may_be_one(const struct frame_table *a, const struct frame_table *b)
{
    return a->width == b->width && a->tag >= 0 && b->tag >= 0 && a->rows.count > 0 &&
           b->rows.count > 0 && __builtin_popcount((unsigned)(a->tag ^ b->tag)) == 1;
}

static void merge(struct frame_table *common, struct frame_table *rare)
{
    struct frame_table whole = frame_table_like(common);
    size_t rows[2] = {0}, turns = 0;
    for (bool was_rare = false; whole.rows.count < common->rows.count + rare->rows.count;) {
        bool is_rare = rows[0] == common->rows.count ||
                       (rows[1] < rare->rows.count &&
                        rare->rows.items[rows[1]].at < common->rows.items[rows[0]].at);
        frame_table_copy_row(&whole, is_rare ? rare : common, rows[is_rare]++);
        turns += is_rare != was_rare;
        was_rare = is_rare;
    }
    if (turns > rare->rows.count / 2) {
        frame_table_free(&whole);
        return;
    }
    frame_table_free(common);
    *common = whole;
    rare->rows.count = 0;
}

/* A flag or a high bit in the byte that names a packet makes one type look like two. Those take
 * turns for long stretches, whereas true types are interleaved. Absorbed tables are left empty. */
void merge_packet_types(struct frame_tables *tables)
{
    FOR_EACH (table, tables)
        for (struct frame_table *other = table + 1; other < tables->items + tables->count; other++)
            if (may_be_one(table, other))
                merge(table, other);
}

/* A counter runs on through all the frames as a waveform does, but it can be predicted. */
static bool column_is_counter(const struct frame_table *table, int column)
{
    size_t steady = 0;
    for (size_t row = 2; row < table->rows.count; row++) {
        float step = cell_at(table, row, column) - cell_at(table, row - 1, column);
        steady +=
            step != 0 && step == cell_at(table, row - 1, column) - cell_at(table, row - 2, column);
    }
    return steady > table->rows.count * 6 / 10;
}

/* Appends the parts and empties the whole. False, with nothing changed, if they would cost more. */
static bool types_split(struct frame_tables *tables, size_t index, struct slice type)
{
    struct frame_table *whole = &tables->items[index];
    struct frame_tables parts = {memory_zeroed(256, sizeof *whole), 256, 256};
    for (size_t row = 0; row < whole->rows.count; row++) {
        struct frame_table *part = &parts.items[bits_at(whole, row, type)];
        if (!part->columns)
            *part = frame_table_like(whole);
        frame_table_copy_row(part, whole, row);
    }
    double bits = 0;
    FOR_EACH (part, &parts) {
        bits += part->rows.count > 2 ? table_cost_bits(part) - table_overhead_bits(part)
                                     : STRAY_BYTE_BITS * (double)part->cells.count;
        bits += part->rows.count < whole->rows.count / 2 ? placement_bits(part) / 2 : 0;
    }
    if (bits > 1.03 * table_cost_bits(whole)) {
        frame_tables_free(&parts);
        return false;
    }
    frame_table_free(whole);
    FOR_EACH (part, &parts) {
        if (!part->columns)
            continue;
        frame_table_survey(part);
        part->columns[type.column].match_bits |= slice_mask(type);
        ARRAY_PUSH(tables, *part);
    }
    free(parts.items);
    return true;
}

/* How much costlier a column is to guess, in the frames of this label, from the frame before than
 * from the last of the same label. A clock that keeps its step is as good as still. */
static double disruption(const struct frame_table *table, struct slice type, unsigned label,
                         int column)
{
    double across = 0, among = 0, frames = 0;
    float last = NAN, last_step = 0;
    for (size_t row = 1; row < table->rows.count; row++) {
        if (bits_at(table, row, type) != label)
            continue;
        float cell = cell_at(table, row, column);
        struct slice low = {column, 0, 6}; /* a beat flag above a sample interrupts nothing */
        across +=
            fminf(step_bits(cell_at(table, row - 1, column), cell),
                  step_bits((float)bits_at(table, row - 1, low), (float)bits_at(table, row, low)));
        among += cell - last == last_step ? 0 : step_bits(last, cell);
        frames++;
        last_step = cell - last;
        last = cell;
    }
    return (across + frames / 2) / (among + frames / 2);
}

/* Some busy column all but stands still in these frames, and no waveform runs on through them. */
static bool interrupts(const struct frame_table *table, const bool *is_busy, struct slice type,
                       unsigned label)
{
    bool is_interrupted = false;
    for (int column = 0; column < table->width; column++) {
        if (column == type.column || !is_busy[column])
            continue;
        double ratio = disruption(table, type, label, column);
        if (ratio < 0.75 && !column_is_counter(table, column))
            return false;
        is_interrupted |= ratio > 2.5;
    }
    return is_interrupted;
}

/* Whether these frames only raise a flag: a slow value goes on through them as it changes, and
 * none is displaced. */
static bool is_flag(const struct frame_table *table, const bool *is_busy, struct slice type,
                    unsigned label)
{
    bool goes_on = false;
    for (int column = 0; column < table->width; column++) {
        if (column == type.column || is_busy[column] || table->columns[column].is_check)
            continue;
        size_t frames = 0, displaced = 0, changes = 0;
        float last = NAN;
        for (size_t row = 1; row + 1 < table->rows.count; row++) {
            if (bits_at(table, row, type) != label)
                continue;
            float cell = cell_at(table, row, column);
            displaced += (cell - cell_at(table, row - 1, column)) *
                             (cell - cell_at(table, row + 1, column)) >
                         0;
            changes += fabsf(cell - last) > 0;
            frames++;
            last = cell;
        }
        if (displaced > frames / 2)
            return false;
        goes_on |= changes >= FEWEST_RARE_ROWS && displaced < changes / 2;
    }
    return goes_on;
}

/* Whether the frames with some value here break into the others. `is_busy` has an entry for each
 * column: whether it changes from frame to frame. */
static bool types_are_named(const struct frame_table *table, const bool *is_busy, struct slice type)
{
    /* Only a counter comes before a type: the top bits of a sample name nothing. */
    for (int column = 0; column < type.column; column++)
        if (is_busy[column] && !column_is_counter(table, column))
            return false;
    size_t counts[256] = {0};
    for (size_t row = 0; row < table->rows.count; row++)
        counts[bits_at(table, row, type)]++;
    for (unsigned label = 0; label < 256; label++)
        if (counts[label] >= FEWEST_RARE_ROWS && counts[label] <= table->rows.count * 6 / 10 &&
            interrupts(table, is_busy, type, label) && !is_flag(table, is_busy, type, label))
            return true;
    return false;
}

struct selector_search {
    struct frame_table trial; /* a view of the first rows */
    double plain_bits[FRAME_SIZE_LIMIT];
    bool is_busy[FRAME_SIZE_LIMIT];
    struct slotting best;
    double best_gain_bits;
    bool carries_wave;
};

/* How the values of a slice follow one another. */
struct value_sequence {
    size_t labels, changes;
    size_t predicted; /* changes to the value that followed last time too */
    size_t held;      /* repeats of any value but the commonest */
    unsigned commonest;
};

static struct value_sequence follow(const struct frame_table *table, struct slice slice)
{
    struct value_sequence result = {0};
    size_t counts[256] = {0}, repeats[256] = {0};
    unsigned next[256] = {0}, last = bits_at(table, 0, slice);
    for (size_t row = 1; row < table->rows.count && result.labels <= MOST_SLOTS; row++) {
        unsigned value = bits_at(table, row, slice);
        result.labels += ++counts[value] == 3;
        result.changes += value != last;
        result.predicted += value != last && value == next[last];
        result.held += value == last;
        repeats[value] += value == last;
        if (counts[value] > counts[result.commonest])
            result.commonest = value;
        next[last] = value != last ? value : next[last];
        last = value;
    }
    result.held -= repeats[result.commonest];
    return result;
}

/* A slot number that lacks its top bit sorts as well, but takes `skips` out of turn. */
static void try_selector(struct selector_search *search, struct slotting slotting, size_t labels,
                         double least_gain_bits, bool may_be_slots, size_t skips)
{
    const struct frame_table *table = &search->trial;
    AUTO_FREE int *slots = frame_table_slots(table, slotting);
    double gain_bits = -(double)labels * LABEL_BITS - (double)skips;
    bool carries_wave = slotting.is_mark || labels > MOST_TYPES, settles = false;
    for (int column = 0; column < table->width; column++) {
        double plain = search->plain_bits[column];
        if (column == slotting.slice.column || plain < LABEL_BITS ||
            (slotting.is_mark && column_is_counter(table, column)))
            continue;
        double sorted = column_cost_by_label_bits(table, column, slots);
        gain_bits += fmax(0, plain - sorted);
        settles |= sorted < 0.4 * plain && plain - sorted > least_gain_bits;
        carries_wave = carries_wave || (sorted > plain && search->is_busy[column] &&
                                        !column_is_counter(table, column));
    }
    /* Slots are for slow values: some column must come almost to rest. */
    if (carries_wave && !(settles && may_be_slots))
        return;
    /* A value that differs from type to type sorts the frames as well, but comes after the type. */
    bool is_derived = !carries_wave && !search->carries_wave && search->best_gain_bits > 0 &&
                      slotting.slice.column > search->best.slice.column &&
                      search->is_busy[search->best.slice.column];
    if (gain_bits > least_gain_bits && gain_bits > search->best_gain_bits && !is_derived) {
        search->best = slotting;
        search->best_gain_bits = gain_bits;
        search->carries_wave = carries_wave;
    }
}

static void try_numbering(struct selector_search *search, struct slice slice)
{
    size_t rows = search->trial.rows.count;
    struct value_sequence seen = follow(&search->trial, slice);
    if (seen.labels < 2 || seen.labels > MOST_SLOTS || seen.labels > rows / 12 || seen.changes < 10)
        return;
    bool cycles =
        seen.changes > rows / (seen.labels > 2 ? 10 : 2) && seen.predicted > seen.changes * 3 / 4;
    bool interleaves =
        slice.column < TYPE_COLUMNS && seen.labels <= MOST_TYPES && seen.held < seen.changes / 2;
    if (!cycles && !interleaves)
        return;
    double least_bits = cycles && seen.changes > rows / 2
                            ? (double)rows / 4
                            : (double)seen.changes * LEAST_GAIN_PER_CHANGE_BITS;
    try_selector(search, (struct slotting){.count = 256, .slice = slice}, seen.labels, least_bits,
                 cycles || seen.labels > 2, cycles ? seen.changes - seen.predicted : 0);
}

/* The number of rows from one mark to the next, if that is nearly always the same; else 0. */
static int mark_period(const struct frame_table *table, struct slice bit, unsigned mark)
{
    size_t gaps[MOST_SLOTS + 1] = {0}, marks = 0, last = 0, commonest = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        if (bits_at(table, row, bit) != mark)
            continue;
        if (marks++ > 0 && row - last <= MOST_SLOTS && ++gaps[row - last] > gaps[commonest])
            commonest = row - last;
        last = row;
    }
    return commonest >= 3 && marks > 8 && gaps[commonest] * commonest > table->rows.count * 3 / 4
               ? (int)commonest
               : 0;
}

/* A slot number stands before or after a run of samples, not within it. */
static unsigned open_bits(const struct frame_table *table, int index)
{
    const struct frame_column *column = &table->columns[index];
    bool is_taken = (index >= END_COLUMNS && index < table->width - END_COLUMNS) ||
                    column->is_check || column->match_bits == 0xFF ||
                    column->notation == NOTATION_WORD;
    return is_taken ? 0 : column->varying & 0xFF;
}

static void try_numberings(struct selector_search *search, int index)
{
    unsigned varying = open_bits(&search->trial, index);
    for (int low = 0; low < 8; low++)
        for (int high = 7; high >= low && varying >> low & 1; high--)
            if (varying >> high & 1)
                try_numbering(search, (struct slice){index, low, high - low + 1});
}

static void try_marks(struct selector_search *search, int index)
{
    const struct frame_column *column = &search->trial.columns[index];
    unsigned varying = open_bits(&search->trial, index);
    for (int low = 0; low < 8; low++) {
        struct slotting marked = {0, {index, low, 1}, true, ~column->usual >> low & 1};
        if (varying >> low & 1)
            marked.count = mark_period(&search->trial, marked.slice, marked.mark);
        if (marked.count > 0)
            try_selector(search, marked, (size_t)marked.count, (double)search->trial.rows.count / 4,
                         true, 0);
    }
}

static int slots_in_use(const struct frame_table *table, struct slice slice)
{
    size_t counts[256] = {0};
    unsigned highest = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        unsigned slot = bits_at(table, row, slice);
        if (++counts[slot] > table->rows.count / 500 + 2 && slot > highest)
            highest = slot;
    }
    return (int)highest + 1;
}

/* A rare type saves few bits in all, but it is plain to see where it comes. */
static bool has_rare_type(const struct selector_search *search, const struct frame_table *table,
                          struct slice type)
{
    struct value_sequence seen = follow(table, type);
    return seen.labels <= MOST_TYPES && seen.held <= seen.changes / 8 &&
           seen.changes <= table->rows.count * 8 / 10 &&
           types_are_named(table, search->is_busy, type);
}

static void split_table(struct frame_tables *tables, size_t index)
{
    struct frame_table *table = &tables->items[index];
    struct selector_search search = {.trial = *table};
    size_t most_rows = (size_t)fmax(FEWEST_TRIAL_ROWS, TRIAL_CELLS / (table->width + 2.0));
    if (table->rows.count > most_rows) {
        search.trial.rows.count = most_rows;
        search.trial.cells.count = most_rows * (size_t)table->width;
    }
    for (int column = 0; column < table->width; column++) {
        search.plain_bits[column] = column_cost_bits(&search.trial, column, table->width);
        search.is_busy[column] = search.plain_bits[column] > 0.5 * (double)search.trial.rows.count;
    }
    for (int column = 0; column < table->width && column < TYPE_COLUMNS; column++) {
        struct slice type = {column, 0, 8};
        if (table->columns[column].match_bits != 0xFF && !table->columns[column].is_check &&
            has_rare_type(&search, table, type) && types_split(tables, index, type))
            return;
    }
    for (int column = 0; column < table->width; column++)
        try_numberings(&search, column);
    /* A bit of some slow value can look like a mark, so a slot number is preferred. */
    search.best_gain_bits *= search.carries_wave ? 2 : 1;
    for (int column = 0; column < table->width; column++)
        try_marks(&search, column);

    if (search.best_gain_bits == 0)
        return;
    if (!search.carries_wave) {
        if (types_are_named(table, search.is_busy, search.best.slice))
            types_split(tables, index, search.best.slice);
        return;
    }
    table->slotting = search.best;
    if (!search.best.is_mark)
        table->slotting.count = slots_in_use(table, search.best.slice);
}

/* Splits tables that hold several types, and sets the slotting of those that have slots. False if
 * there are none of either. */
bool split_packet_types(struct frame_tables *tables)
{
    size_t before = tables->count;
    bool has_slots = false;
    /* The parts of a split table join the end of the list, and may be split in their turn. */
    for (size_t i = 0; i < tables->count && i < TYPE_LIMIT; i++) {
        if (tables->items[i].rows.count >= FEWEST_ROWS && tables->items[i].width > 1)
            split_table(tables, i);
        has_slots |= tables->items[i].slotting.count > 0;
    }
    return has_slots || tables->count > before;
}
