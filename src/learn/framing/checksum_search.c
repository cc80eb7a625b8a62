/* Finds the checksum of each type of frame, by trying every known one in every usual place. */
#include "learn/data/field_layout.h"
#include "learn/framing/framing.h"

enum {
    TRIAL_ROWS = 24,
    FIRST_TRIALS = 3, /* most rules fail in all of these, and need no more */
    MOST_SKIPPED = 5, /* header, type and length may be left out of the sum */
    LONGEST_TRAILER = 2,
    TYPES_SEARCHED = 8,   /* the rarer ones can only share a rule of these */
    FEWEST_DIFFERENT = 6, /* a thousand rules are tried, and each frame tests 7 bits or more */
};
#define LEAST_PASSING 0.85

struct check_search {
    const struct frame_table *table;
    const uint8_t *bytes;
    size_t trial_rows[TRIAL_ROWS], trial_count;
    struct check_rule best;
    double best_score;
};

static bool passes(const struct frame_table *table, const uint8_t *bytes,
                   const struct check_rule *rule, size_t row)
{
    struct frame_span span = table->rows.items[row];
    if (rule->skipped + rule->left_off >= span.size)
        return false;
    unsigned sum = checksum_compute(rule->checksum, bytes + span.at + rule->skipped,
                                    span.size - rule->skipped - rule->left_off);
    return (sum & low_bits(layout_width(&rule->place))) == layout_code(&rule->place, table, row);
}

static double passing_share(const struct frame_table *table, const uint8_t *bytes,
                            const struct check_rule *rule)
{
    size_t step = sampling_step(table->rows.count, 1000), passed = 0, tried = 0;
    for (size_t row = 0; row < table->rows.count; row += step, tried++)
        passed += passes(table, bytes, rule, row);
    return (double)passed / (double)(tried ? tried : 1);
}

/* Repeats of one frame prove nothing, so rules are tried on different ones. */
static void choose_trial_rows(struct check_search *search)
{
    const struct frame_spans *rows = &search->table->rows;
    size_t step = sampling_step(rows->count, 4 * (size_t)TRIAL_ROWS);
    for (size_t row = 0; row < rows->count && search->trial_count < TRIAL_ROWS; row += step) {
        struct frame_span span = rows->items[row];
        bool seen = false;
        for (size_t i = 0; i < search->trial_count && !seen; i++) {
            struct frame_span other = rows->items[search->trial_rows[i]];
            seen = other.size == span.size &&
                   memcmp(search->bytes + other.at, search->bytes + span.at, span.size) == 0;
        }
        if (!seen)
            search->trial_rows[search->trial_count++] = row;
    }
}

static void try_rule(struct check_search *search, const struct check_rule *rule)
{
    size_t failures = 0, values = 0;
    bool seen[256] = {0};
    struct slice lowest = rule->place.slices[rule->place.count - 1];
    for (size_t i = 0; i < search->trial_count; i++) {
        failures += !passes(search->table, search->bytes, rule, search->trial_rows[i]);
        if (failures > search->trial_count / 4 || (failures == FIRST_TRIALS && i < FIRST_TRIALS))
            return;
        unsigned stored = bits_at(search->table, search->trial_rows[i], lowest) & 0xFF;
        values += !seen[stored];
        seen[stored] = true;
    }
    /* A zero is the sum of any zeros before it. */
    if (values < FEWEST_DIFFERENT - 2)
        return;
    double share = passing_share(search->table, search->bytes, rule);
    /* The low byte of a 16-bit sum passes for an 8-bit one, in a few more frames. */
    double score = share + (rule->checksum->bits == 16 ? 0.02 : 0);
    if (share >= LEAST_PASSING && score > search->best_score) {
        search->best = *rule;
        search->best_score = score;
    }
}

static void try_place(struct check_search *search, struct check_rule rule, int first, int columns)
{
    const struct frame_column *last = &search->table->columns[first + columns - 1];
    bool has_seven_bits = columns == 1 && last->bits == 8 && !(last->varying & 0x80);
    rule.place.count = columns;
    for (rule.checksum = CHECKSUMS; rule.checksum->name; rule.checksum++) {
        /* A CRC run on over itself gives a constant, which a trailer could happen to equal. */
        if (rule.checksum->bits != 8 * (unsigned)columns ||
            (rule.checksum->polynomial && column_is_constant(last)))
            continue;
        for (rule.skipped = 0; rule.skipped <= MOST_SKIPPED; rule.skipped++)
            for (int order = 0; order < columns; order++) {
                for (int i = 0; i < columns; i++)
                    rule.place.slices[i ^ order] = whole_column(search->table, first + i);
                rule.place.slices[0].width -= has_seven_bits;
                try_rule(search, &rule);
            }
    }
}

/* The bytes of a frame that its columns from `first` on take up; 0 if that varies. */
static size_t size_from(const struct frame_table *table, int first)
{
    size_t size = strlen(table->tail);
    for (int i = first; i < table->width; i++) {
        const struct frame_column *column = &table->columns[i];
        if (column->notation == NOTATION_WORD || column_is_number(column))
            return 0;
        size += column->digits ? (size_t)column->digits : 1;
    }
    return size;
}

static void try_places(struct check_search *search, bool is_text)
{
    const struct frame_table *table = search->table;
    for (int end = table->width; end >= 2 && end >= table->width - LONGEST_TRAILER; end--) {
        /* A trailer; or the high byte of a 16-bit sum that is always small. */
        bool is_constant = column_is_constant(&table->columns[end - 1]);
        for (int columns = is_constant ? 2 : 1; columns <= 2 && columns < end; columns++) {
            size_t stored = size_from(table, end - columns);
            /* In text, the separator before the checksum may or may not be covered. */
            for (size_t left = stored; stored > 0 && left <= stored + is_text; left++)
                try_place(search, (struct check_rule){.left_off = left}, end - columns, columns);
        }
        if (!is_constant)
            return;
    }
}

/* The rule of a commoner type, moved to the end of this one's frames, needs no trial. */
static bool reuse_rule(struct check_search *search, const struct frame_table *common)
{
    struct check_rule rule = common->check;
    rule.place = layout_moved(rule.place, search->table->width - common->width);
    if (!rule.checksum || rule.place.slices[0].column < 0 ||
        rule.place.slices[rule.place.count - 1].column < 0 ||
        passing_share(search->table, search->bytes, &rule) < 0.5)
        return false;
    search->best = rule;
    return true;
}

static void apply_rule(struct frame_table *table, const uint8_t *bytes, struct check_rule rule)
{
    struct frame_table passed = frame_table_like(table);
    passed.check = rule;
    for (int i = 0; i < rule.place.count; i++)
        passed.columns[rule.place.slices[i].column].is_check = true;
    for (size_t row = 0; row < table->rows.count; row++)
        if (passes(table, bytes, &rule, row))
            frame_table_copy_row(&passed, table, row);
    frame_table_free(table);
    *table = passed;
    frame_table_survey(table);
}

/* Frames that fail the checksum found are taken out. */
void checksums_find(struct framing *framing)
{
    FOR_EACH (table, &framing->tables) {
        struct check_search search = {.table = table, .bytes = framing->bytes};
        bool reused = false;
        for (const struct frame_table *other = framing->tables.items; other < table && !reused;
             other++)
            reused = reuse_rule(&search, other);
        if (!reused && table < framing->tables.items + TYPES_SEARCHED)
            choose_trial_rows(&search);
        if (search.trial_count >= FEWEST_DIFFERENT)
            try_places(&search, framing->family == FAMILY_TEXT);
        if (search.best.checksum)
            apply_rule(table, framing->bytes, search.best);
    }
}
