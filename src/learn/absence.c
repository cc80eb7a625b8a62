#include "learn/absence.h"

#include <math.h>

#define EPISODE_PENALTY_S 1.0

struct absence_search {
    const struct finding *vitals;
    const struct cadence *cadence;
    const struct evidence *evidence;
    struct absence found;
    bool has_witness;   /* codes or a flat waveform show when the finger was out */
    size_t unexplained; /* a blank reading that needs a sign, or SIZE_MAX */
    struct absence_sign best;
    double best_merit_s;
};

static void add_code(struct none_codes *none, double code)
{
    for (size_t i = 0; i < none->count; i++)
        if (none->codes[i] == code)
            return;
    if (none->count < MOST_CODES)
        none->codes[none->count++] = code;
}

/* An implausible value that lasts is a code; one that does not is damage. */
static struct none_codes find_codes(const struct suspect *field, enum vital vital)
{
    const struct kind *table = &field->digest->table;
    struct none_codes none = {0};
    double last = NAN, since_s = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        double code = formula_code(&field->formula, table, row),
               time_s = table->rows.items[row].time_s;
        since_s = code == last ? since_s : time_s;
        last = code;
        if (time_s - since_s >= SHORTEST_CODE_S &&
            !vital_is_plausible(vital, formula_meaning(&field->formula, code)))
            add_code(&none, code);
    }
    return none;
}

static bool lacks_value(const struct absence_search *search, enum vital vital,
                        struct row_range rows)
{
    const struct suspect *field = &search->vitals[vital].best;
    for (size_t row = rows.from; row < rows.to; row++)
        if (!vital_is_plausible(vital, formula_value(&field->formula, &field->digest->table, row)))
            return true;
    return rows.from == rows.to;
}

static bool is_absent_at(const struct absence_search *search, double time_s)
{
    const struct cadence_second *second = cadence_at(search->cadence, time_s);
    const struct digest *digest = search->vitals[VITAL_SPO2].best.digest;
    return (second && second->is_flat) ||
           lacks_value(search, VITAL_SPO2, digest_rows_during(digest, time_s, time_s));
}

static bool sign_holds(const struct absence_sign *sign, size_t row)
{
    return sign->slice.width == 0 ||
           kind_bits(&sign->digest->table, row, sign->slice) == sign->value;
}

static size_t rows_holding(const struct absence_sign *sign, struct row_range rows)
{
    size_t holding = 0;
    for (size_t row = rows.from; row < rows.to; row++)
        holding += sign_holds(sign, row);
    return holding;
}

static size_t first_unexplained(const struct absence_search *search)
{
    for (size_t i = 0; i < search->evidence->readings.count; i++) {
        bool is_explained = true;
        for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
            is_explained &=
                lacks_value(search, vital, search->vitals[vital].best.digest->windows[i]);
        for (const struct absence_sign *sign = search->found.signs;
             sign < search->found.signs + search->found.sign_count; sign++)
            is_explained |= rows_holding(sign, sign->digest->windows[i]) > 0;
        if (!is_explained && reading_is_blank(&search->evidence->readings.items[i]))
            return i;
    }
    return SIZE_MAX;
}

static bool fits_readings(const struct absence_search *search, const struct absence_sign *sign)
{
    for (size_t i = 0; i < search->evidence->readings.count; i++) {
        struct row_range rows = sign->digest->windows[i];
        size_t holding = rows_holding(sign, rows);
        if (i == search->unexplained && holding == 0)
            return false;
        if (!reading_is_blank(&search->evidence->readings.items[i]) && holding > 0 &&
            holding == rows.to - rows.from)
            return false;
    }
    return true;
}

/* A flag is one bit that is set. Bits that all turn over together are a number going to its code,
 * such as the perfusion index: in another log they would turn over with the finger in. */
static double oddity_s(const struct absence_sign *sign, size_t row)
{
    const struct kind *table = &sign->digest->table;
    if (sign->slice.width != 1)
        return sign->slice.width == 0 ? 0 : 3;
    const struct column *column = &table->columns[sign->slice.column];
    unsigned cell = kind_bits(table, row, kind_whole_column(table, sign->slice.column));
    int turned = __builtin_popcount((cell ^ column->usual) & ~column->pinned);
    bool follows_moving_bit = sign->slice.low > 0 && column->varying >> (sign->slice.low - 1) & 1;
    if (sign->value == 0)
        return turned > 1 || follows_moving_bit ? 4 : 0.7;
    return (cell & 0x7F) == 0x7F ? 4 : 0.1 * turned;
}

static void consider(struct absence_search *search, struct absence_sign sign)
{
    if (!fits_readings(search, &sign))
        return;
    const struct extents *rows = &sign.digest->table.rows;
    double right_s = 0, wrong_s = 0, episodes = 0;
    size_t example = 0;
    for (size_t row = 0; row < rows->count; row++) {
        if (!sign_holds(&sign, row))
            continue;
        bool goes_on = row > 0 && sign_holds(&sign, row - 1);
        episodes += !goes_on;
        example = goes_on && row + 1 < rows->count && sign_holds(&sign, row + 1) ? row : example;
        *(is_absent_at(search, rows->items[row].time_s) ? &right_s : &wrong_s) +=
            digest_row_span_s(sign.digest, row);
    }
    if (right_s + wrong_s < SHORTEST_CODE_S)
        return;
    double odd_s = oddity_s(&sign, example);
    bool is_needed = search->unexplained != SIZE_MAX;
    if (is_needed ? episodes > 10 || (search->has_witness && wrong_s > right_s + 4)
                  : right_s < 2 || wrong_s > 1.5 + right_s / 10 || odd_s >= 2)
        return;
    double merit_s = right_s - (search->has_witness ? 0.3 : 0.02) * wrong_s -
                     EPISODE_PENALTY_S * episodes - odd_s - 2 * sign.digest->interval_s;
    if (merit_s > search->best_merit_s) {
        search->best = sign;
        search->best_merit_s = merit_s;
    }
}

static unsigned bits_of_vitals(const struct absence_search *search, const struct digest *digest,
                               int column)
{
    unsigned mask = 0;
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        if (search->vitals[vital].best.digest == digest)
            mask |= formula_mask(&search->vitals[vital].best.formula, column);
    return mask;
}

static void try_column(struct absence_search *search, const struct digest *digest, int index)
{
    const struct column *column = &digest->table.columns[index];
    if (column->is_check || column->bits == 0)
        return;
    unsigned free_bits = column->varying & ~column->pinned & ~bits_of_vitals(search, digest, index);
    for (int bit = 0; bit < column->bits; bit++)
        if (free_bits >> bit & 1)
            consider(search,
                     (struct absence_sign){digest, {index, bit, 1}, ~column->usual >> bit & 1});
    if (search->unexplained == SIZE_MAX)
        return;
    struct row_range rows = digest->windows[search->unexplained];
    struct slice whole = kind_whole_column(&digest->table, index);
    if (rows.from < rows.to)
        consider(search,
                 (struct absence_sign){
                     digest, whole, kind_bits(&digest->table, (rows.from + rows.to) / 2, whole)});
}

static bool add_best_sign(struct absence_search *search, const struct digests *digests)
{
    search->best_merit_s = -INFINITY;
    FOR_EACH (digest, digests) {
        consider(search, (struct absence_sign){.digest = digest});
        for (int column = 0; column < digest->table.width; column++)
            try_column(search, digest, column);
    }
    if (isinf(search->best_merit_s))
        return false;
    search->found.signs[search->found.sign_count++] = search->best;
    return true;
}

static bool has_witness(const struct absence_search *search)
{
    const struct extents *rows = &search->vitals[VITAL_SPO2].best.digest->table.rows;
    int absent_s = 0;
    for (int second = 0;
         rows->items[0].time_s + second < rows->items[rows->count - 1].time_s && second < 7200;
         second++)
        absent_s += is_absent_at(search, rows->items[0].time_s + second);
    return absent_s >= 3;
}

struct absence absence_find(const struct digests *digests, const struct finding *vitals,
                            const struct cadence *cadence, const struct evidence *evidence)
{
    struct absence_search search = {.vitals = vitals, .cadence = cadence, .evidence = evidence};
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        search.found.none[vital] = find_codes(&vitals[vital].best, vital);
    search.found.was_seen = search.has_witness = has_witness(&search);
    FOR_EACH (reading, &evidence->readings)
        search.found.was_seen |= reading_is_blank(reading);

    search.unexplained = first_unexplained(&search);
    while (add_best_sign(&search, digests) && search.found.sign_count < MOST_SIGNS) {
        search.unexplained = first_unexplained(&search);
        if (search.unexplained == SIZE_MAX)
            break;
    }
    return search.found;
}
