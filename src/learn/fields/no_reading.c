#include "learn/fields/no_reading.h"

#define EPISODE_PENALTY_S 1.0

struct no_reading_search {
    const struct field_choice *fields;
    enum channel first; /* that has a field */
    const struct beat_rates *beat_rates;
    const struct learn_input *input;
    struct no_reading found;
    bool has_reference; /* codes or a flat waveform show when the finger was out */
    size_t unexplained; /* a blank reading that needs a flag, or SIZE_MAX */
    struct no_reading_flag best;
    double best_score_s;
};

static bool lacks_value(const struct no_reading_search *search, enum channel channel,
                        struct row_span rows)
{
    const struct field_candidate *field = &search->fields[channel].best;
    for (size_t row = rows.from; row < rows.to; row++)
        if (isnan(candidate_value(field, channel, row)))
            return true;
    return rows.from == rows.to;
}

static bool is_absent_at(const struct no_reading_search *search, double time_s)
{
    const struct beat_rate *second = beat_rate_at(search->beat_rates, time_s);
    const struct slow_table *slow = search->fields[search->first].best.slow;
    return (second && second->is_flat) ||
           lacks_value(search, search->first, slow_rows_during(slow, time_s, time_s));
}

static bool flag_holds(const struct no_reading_flag *flag, size_t row)
{
    return flag->slice.width == 0 || bits_at(&flag->slow->table, row, flag->slice) == flag->value;
}

static size_t rows_holding(const struct no_reading_flag *flag, struct row_span rows)
{
    size_t holding = 0;
    for (size_t row = rows.from; row < rows.to; row++)
        holding += flag_holds(flag, row);
    return holding;
}

static size_t first_unexplained(const struct no_reading_search *search)
{
    for (size_t i = 0; i < search->input->readings.count; i++) {
        bool is_explained = true;
        FOR_TYPED_CHANNELS (channel)
            if (search->fields[channel].best.slow)
                is_explained &=
                    lacks_value(search, channel, search->fields[channel].best.slow->windows[i]);
        for (const struct no_reading_flag *flag = search->found.flags;
             flag < search->found.flags + search->found.flag_count; flag++)
            is_explained |= rows_holding(flag, flag->slow->windows[i]) > 0;
        if (!is_explained && reading_is_blank(&search->input->readings.items[i]))
            return i;
    }
    return SIZE_MAX;
}

static bool fits_readings(const struct no_reading_search *search,
                          const struct no_reading_flag *flag)
{
    for (size_t i = 0; i < search->input->readings.count; i++) {
        struct row_span rows = flag->slow->windows[i];
        size_t holding = rows_holding(flag, rows);
        if (i == search->unexplained && holding == 0)
            return false;
        const struct typed_reading *reading = &search->input->readings.items[i];
        if (!reading_is_blank(reading) && holding > 0 && holding == rows.to - rows.from &&
            !(search->input->is_reference && is_absent_at(search, reading->time_s)))
            return false;
    }
    return true;
}

/* A flag is one bit that is set. Bits that all turn over together are a number going to its code,
 * such as the perfusion index: in another log they would turn over with the finger in. */
static double penalty_s(const struct no_reading_flag *flag, size_t row)
{
    const struct frame_table *table = &flag->slow->table;
    if (flag->slice.width != 1)
        return flag->slice.width == 0 ? 0 : 3;
    const struct frame_column *column = &table->columns[flag->slice.column];
    unsigned cell = bits_at(table, row, whole_column(table, flag->slice.column));
    int turned = __builtin_popcount((cell ^ column->usual) & ~column->match_bits);
    bool follows_moving_bit = flag->slice.low > 0 && column->varying >> (flag->slice.low - 1) & 1;
    if (flag->value == 0)
        return turned > 1 || follows_moving_bit ? 4 : 0.7;
    return (cell & 0x7F) == 0x7F ? 4 : 0.1 * turned;
}

static void consider(struct no_reading_search *search, struct no_reading_flag flag)
{
    if (!fits_readings(search, &flag))
        return;
    const struct frame_spans *rows = &flag.slow->table.rows;
    double right_s = 0, wrong_s = 0, episodes = 0;
    size_t example = 0;
    for (size_t row = 0; row < rows->count; row++) {
        if (!flag_holds(&flag, row))
            continue;
        bool goes_on = row > 0 && flag_holds(&flag, row - 1);
        episodes += !goes_on;
        example = goes_on && row + 1 < rows->count && flag_holds(&flag, row + 1) ? row : example;
        *(is_absent_at(search, rows->items[row].time_s) ? &right_s : &wrong_s) +=
            slow_row_span_s(flag.slow, row);
    }
    if (right_s + wrong_s < SHORTEST_CODE_S)
        return;
    double penalty = penalty_s(&flag, example);
    bool is_needed = search->unexplained != SIZE_MAX;
    if (is_needed ? episodes > 10 || (search->has_reference && wrong_s > right_s + 4)
                  : right_s < 2 || wrong_s > 1.5 + right_s / 10 || penalty >= 2)
        return;
    double score_s = right_s - (search->has_reference ? 0.3 : 0.02) * wrong_s -
                     EPISODE_PENALTY_S * episodes - penalty - 2 * flag.slow->interval_s;
    if (score_s > search->best_score_s) {
        search->best = flag;
        search->best_score_s = score_s;
    }
}

static void try_column(struct no_reading_search *search, const struct slow_table *slow, int index)
{
    const struct frame_column *column = &slow->table.columns[index];
    if (column->is_check || column->bits == 0)
        return;
    unsigned free_bits = column->varying & ~column->match_bits;
    for (int bit = 0; bit < column->bits; bit++)
        if (free_bits >> bit & 1)
            consider(search,
                     (struct no_reading_flag){slow, {index, bit, 1}, ~column->usual >> bit & 1});
    if (search->unexplained == SIZE_MAX)
        return;
    struct row_span rows = slow->windows[search->unexplained];
    struct slice whole = whole_column(&slow->table, index);
    if (rows.from < rows.to)
        consider(search, (struct no_reading_flag){
                             slow, whole, bits_at(&slow->table, (rows.from + rows.to) / 2, whole)});
}

static bool add_best_flag(struct no_reading_search *search, const struct slow_tables *slow_tables)
{
    search->best.slow = NULL;
    search->best_score_s = -INFINITY;
    FOR_EACH (slow, slow_tables) {
        consider(search, (struct no_reading_flag){.slow = slow});
        for (int column = 0; column < slow->table.width; column++)
            try_column(search, slow, column);
    }
    if (!search->best.slow)
        return false;
    search->found.flags[search->found.flag_count++] = search->best;
    return true;
}

static bool has_reference(const struct no_reading_search *search)
{
    const struct frame_spans *rows = &search->fields[search->first].best.slow->table.rows;
    int absent_s = 0;
    for (int second = 0;
         rows->items[0].time_s + second < rows->items[rows->count - 1].time_s && second < 7200;
         second++)
        absent_s += is_absent_at(search, rows->items[0].time_s + second);
    return absent_s >= 3;
}

/* A bit that turns over with the code of a pulse that has stayed low may be its high bit. */
static bool may_hide_high_bit(const struct field_candidate *pulse)
{
    return pulse->slow && isfinite(candidate_proven_pulse(pulse)) && pulse->code_count > 0 &&
           layout_meaning(&pulse->layout, pulse->codes[0]) != 0;
}

struct no_reading no_reading_find(const struct slow_tables *slow_tables,
                                  const struct field_choice *fields,
                                  const struct beat_rates *beat_rates,
                                  const struct learn_input *input)
{
    struct no_reading_search search = {.fields = fields, .beat_rates = beat_rates, .input = input};
    search.first = fields[CHANNEL_SPO2].best.slow ? CHANNEL_SPO2 : CHANNEL_HR;
    if (!fields[search.first].best.slow)
        return search.found;
    FOR_TYPED_CHANNELS (channel)
        search.found.is_needed |= fields[channel].best.slow && !fields[channel].best.goes_blank;
    search.found.was_seen = search.has_reference = has_reference(&search);
    FOR_EACH (reading, &input->readings)
        search.found.was_seen |= reading_is_blank(reading);

    search.unexplained = first_unexplained(&search);
    if (search.unexplained == SIZE_MAX && may_hide_high_bit(&fields[CHANNEL_HR].best))
        return search.found;
    while (add_best_flag(&search, slow_tables) && search.found.flag_count < MOST_FLAGS) {
        search.unexplained = first_unexplained(&search);
        if (search.unexplained == SIZE_MAX)
            break;
    }
    return search.found;
}
