#include "learn/check.h"

#include <string.h>

enum {
    TRIAL_ROWS = 24,
    FIRST_TRIALS = 3, /* most rules fail in all of these, and need no more */
    MOST_SKIPPED = 5, /* header, type and length may be left out of the sum */
    LONGEST_TRAILER = 2,
    KINDS_SEARCHED = 8,   /* the rarer ones can only share a rule of these */
    FEWEST_DIFFERENT = 6, /* a thousand rules are tried, and each frame tests 7 bits or more */
};
#define LEAST_PASSING 0.85

struct check_search {
    const struct kind *kind;
    const uint8_t *bytes;
    size_t trial_rows[TRIAL_ROWS], trial_count;
    struct check_rule best;
    double best_merit;
};

static unsigned held_value(const struct kind *kind, const struct check_rule *rule, size_t row)
{
    unsigned first = kind_bits(kind, row, (struct slice){rule->column, 0, 16});
    if (rule->columns == 1)
        return first;
    unsigned second = kind_bits(kind, row, (struct slice){rule->column + 1, 0, 8});
    return rule->low_first ? second << 8 | first : first << 8 | second;
}

static bool passes(const struct kind *kind, const uint8_t *bytes, const struct check_rule *rule,
                   size_t row)
{
    struct extent extent = kind->rows.items[row];
    if (rule->skipped + rule->left_off >= extent.size)
        return false;
    unsigned sum = checksum_compute(rule->checksum, bytes + extent.at + rule->skipped,
                                    extent.size - rule->skipped - rule->left_off);
    return ((sum ^ held_value(kind, rule, row)) & (rule->seven_bits ? 0x7F : 0xFFFF)) == 0;
}

static double passing_share(const struct kind *kind, const uint8_t *bytes,
                            const struct check_rule *rule)
{
    size_t step = sampling_step(kind->rows.count, 1000), passed = 0, tried = 0;
    for (size_t row = 0; row < kind->rows.count; row += step, tried++)
        passed += passes(kind, bytes, rule, row);
    return (double)passed / (double)(tried ? tried : 1);
}

/* Repeats of one frame prove nothing, so the trial is held on different ones. */
static void choose_trial_rows(struct check_search *search)
{
    const struct extents *rows = &search->kind->rows;
    size_t step = sampling_step(rows->count, 4 * (size_t)TRIAL_ROWS);
    for (size_t row = 0; row < rows->count && search->trial_count < TRIAL_ROWS; row += step) {
        struct extent extent = rows->items[row];
        bool seen = false;
        for (size_t i = 0; i < search->trial_count && !seen; i++) {
            struct extent other = rows->items[search->trial_rows[i]];
            seen = other.size == extent.size &&
                   memcmp(search->bytes + other.at, search->bytes + extent.at, extent.size) == 0;
        }
        if (!seen)
            search->trial_rows[search->trial_count++] = row;
    }
}

static void try_rule(struct check_search *search, const struct check_rule *rule)
{
    size_t failures = 0, values = 0;
    bool seen[256] = {0};
    for (size_t i = 0; i < search->trial_count; i++) {
        failures += !passes(search->kind, search->bytes, rule, search->trial_rows[i]);
        if (failures > search->trial_count / 4 || (failures == FIRST_TRIALS && i < FIRST_TRIALS))
            return;
        uint8_t held = (uint8_t)held_value(search->kind, rule, search->trial_rows[i]);
        values += !seen[held];
        seen[held] = true;
    }
    /* A zero is the sum of any zeros before it. */
    if (values < FEWEST_DIFFERENT - 2)
        return;
    double share = passing_share(search->kind, search->bytes, rule);
    /* The low byte of a 16-bit sum passes for an 8-bit one, in a few more frames. */
    double merit = share + (rule->checksum->bits == 16 ? 0.02 : 0);
    if (share >= LEAST_PASSING && merit > search->best_merit) {
        search->best = *rule;
        search->best_merit = merit;
    }
}

static void try_place(struct check_search *search, struct check_rule rule)
{
    const struct column *column = &search->kind->columns[rule.column];
    rule.seven_bits = rule.columns == 1 && column->bits == 8 && !(column->varying & 0x80);
    for (rule.checksum = CHECKSUMS; rule.checksum->name; rule.checksum++) {
        /* A CRC run on over itself gives a constant, which a trailer could happen to equal. */
        if (rule.checksum->bits != 8 * (unsigned)rule.columns ||
            (rule.checksum->polynomial && column_is_constant(column + rule.columns - 1)))
            continue;
        for (rule.skipped = 0; rule.skipped <= MOST_SKIPPED; rule.skipped++)
            for (int order = 0; order < rule.columns; order++) {
                rule.low_first = order == 1;
                try_rule(search, &rule);
            }
    }
}

/* The bytes of a frame that its columns from `first` on take up; 0 if that varies. */
static size_t size_from(const struct kind *kind, int first)
{
    size_t size = strlen(kind->tail);
    for (int i = first; i < kind->width; i++) {
        const struct column *column = &kind->columns[i];
        if (column->notation == NOTATION_WORD || column_is_number(column))
            return 0;
        size += column->digits ? (size_t)column->digits : 1;
    }
    return size;
}

static void try_places(struct check_search *search, bool is_text)
{
    const struct kind *kind = search->kind;
    for (int end = kind->width; end >= 2 && end >= kind->width - LONGEST_TRAILER; end--) {
        /* A trailer; or the high byte of a 16-bit sum that is always small. */
        bool is_constant = column_is_constant(&kind->columns[end - 1]);
        for (int columns = is_constant ? 2 : 1; columns <= 2 && columns < end; columns++) {
            struct check_rule rule = {.column = end - columns, .columns = columns};
            size_t held = size_from(kind, rule.column);
            /* In text, the separator before the checksum may or may not be covered. */
            for (rule.left_off = held; held > 0 && rule.left_off <= held + is_text; rule.left_off++)
                try_place(search, rule);
        }
        if (!is_constant)
            return;
    }
}

/* The rule of a commoner kind, moved to the end of this one's frames, needs no trial. */
static bool borrow_rule(struct check_search *search, const struct kind *lender)
{
    struct check_rule rule = lender->check;
    rule.column += search->kind->width - lender->width;
    if (!rule.checksum || rule.column < 0 ||
        passing_share(search->kind, search->bytes, &rule) < 0.5)
        return false;
    search->best = rule;
    return true;
}

static void adopt(struct kind *kind, const uint8_t *bytes, struct check_rule rule)
{
    struct kind passed = kind_like(kind);
    passed.check = rule;
    for (int i = 0; i < rule.columns; i++)
        passed.columns[rule.column + i].is_check = true;
    for (size_t row = 0; row < kind->rows.count; row++)
        if (passes(kind, bytes, &rule, row))
            kind_copy_row(&passed, kind, row);
    kind_free(kind);
    *kind = passed;
    kind_survey(kind);
}

void checks_find(struct framing *framing)
{
    FOR_EACH (kind, &framing->kinds) {
        struct check_search search = {.kind = kind, .bytes = framing->bytes};
        bool borrowed = false;
        for (const struct kind *other = framing->kinds.items; other < kind && !borrowed; other++)
            borrowed = borrow_rule(&search, other);
        if (!borrowed && kind < framing->kinds.items + KINDS_SEARCHED)
            choose_trial_rows(&search);
        if (search.trial_count >= FEWEST_DIFFERENT)
            try_places(&search, framing->family == FAMILY_TEXT);
        if (search.best.checksum)
            adopt(kind, framing->bytes, search.best);
    }
}
