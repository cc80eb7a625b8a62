#include "learn/fields/field_candidate.h"

enum { READINGS_PER_TYPO = 6, TELLING_READINGS = 8, HIGHEST_PULSE = 250, MOST_LEAPS = 4 };

#define NEAR_BITS 5.0
#define MISSED_BITS 14.0
#define JUMP_BITS 4.0
#define SPIKE_BITS 2.0
#define FLICKER_BITS_PER_HZ 2.5
#define STILL_BITS 6.0
#define SIGN_BITS 3.5 /* for not going blank with the display, or for having no label */
#define AVERAGING_S 6 /* by so much a device's averages of one value may lag each other */
#define BIAS_FORGIVEN 0.85
#define ODD_BITS 30.0 /* for being implausible, or at odds with the beats, all the time */

double vital_tolerance(const struct slow_table *slow, enum channel channel, double typed)
{
    if (slow->is_loose)
        return channel == CHANNEL_SPO2 ? 6 : fmax(8, 0.15 * typed);
    return channel == CHANNEL_SPO2 ? 1 : fmax(2, 0.03 * typed);
}

static double value_at(const struct field_candidate *candidate, size_t row)
{
    return layout_value(&candidate->layout, &candidate->slow->table, row);
}

double candidate_value(const struct field_candidate *candidate, enum channel channel, size_t row)
{
    double code = layout_code(&candidate->layout, &candidate->slow->table, row);
    for (size_t i = 0; i < candidate->code_count; i++)
        if (code == candidate->codes[i])
            return NAN;
    double value = layout_meaning(&candidate->layout, code);
    return typed_is_plausible(channel, value) ? value : NAN;
}

static bool is_decimal(const struct field_layout *layout)
{
    return layout->coding == CODING_BCD || layout->coding == CODING_DIGITS;
}

/* Devices keep the bits or digits above these apart, in any place. */
static double low_part_limit(const struct field_layout *layout)
{
    return (is_decimal(layout) ? 99 : 127) + layout->offset;
}

/* With its sign. A display may round a finer value, or cut it off. */
static double least_error(const struct field_candidate *candidate, struct row_span rows,
                          double typed)
{
    double least = INFINITY;
    for (size_t row = rows.from; row < rows.to && least != 0; row++) {
        double value = value_at(candidate, row);
        double error = floor(value) == typed ? 0 : round(value) - typed;
        least = fabs(error) < fabs(least) ? error : least;
    }
    return least;
}

/* A reference goes on measuring while the finger is out of the device. */
static bool is_idle(const struct field_candidate *candidate, const struct field_query *query,
                    double time_s)
{
    struct row_span rows = slow_rows_during(candidate->slow, time_s, time_s);
    const struct beat_rate *second = beat_rate_at(query->beat_rates, time_s);
    if (rows.from == rows.to)
        return candidate->slow->is_loose;
    return query->input->is_reference &&
           ((second && second->is_flat) ||
            !typed_is_plausible(query->channel, value_at(candidate, rows.from)));
}

/* As shares of the tolerance. */
struct reading_errors {
    double sum, squares;
};

static void compare_reading(struct field_candidate *candidate, const struct field_query *query,
                            size_t index, struct reading_errors *errors)
{
    const struct typed_reading *reading = &query->input->readings.items[index];
    double typed = round(reading->values[query->channel]),
           capacity = layout_capacity(&candidate->layout);
    double tolerance = vital_tolerance(candidate->slow, query->channel, typed);
    /* The high bit of a pulse may be out of reach, in another packet. */
    bool wraps = query->channel == CHANNEL_HR && typed > capacity &&
                 capacity == low_part_limit(&candidate->layout);
    double error = least_error(candidate, candidate->slow->windows[index],
                               wraps ? typed - capacity - 1 : typed) /
                   tolerance;
    if (fabs(error) > 1) {
        if (is_idle(candidate, query, reading->time_s))
            return;
        candidate->missed++;
        candidate->missed_s = reading->time_s;
        return;
    }
    errors->sum += error;
    errors->squares += error * error;
    if (wraps || fabs(error) > (candidate->slow->is_loose ? 0.5 : 0)) {
        candidate->near++;
        return;
    }
    candidate->exact++;
    candidate->lowest_hit = fmin(candidate->lowest_hit, typed);
    candidate->highest_hit = fmax(candidate->highest_hit, typed);
}

static bool fits_readings(struct field_candidate *candidate, const struct field_query *query)
{
    struct reading_errors errors = {0};
    for (size_t i = 0; i < query->input->readings.count; i++) {
        if (!isnan(query->input->readings.items[i].values[query->channel]))
            compare_reading(candidate, query, i, &errors);
        if (candidate->missed > query->readings / READINGS_PER_TYPO)
            return false;
    }
    /* With an offset to choose, any byte comes near a few readings. */
    if (candidate->layout.offset ? candidate->exact < query->readings
                                 : 3 * candidate->exact < query->readings)
        return false;
    double near = (double)candidate->near, weight = 1;
    if (candidate->slow->is_loose) {
        /* Two oximeters differ by a steady bias, which dense readings only repeat. */
        near = 4 * (errors.squares - BIAS_FORGIVEN * errors.sum * errors.sum /
                                         (double)(candidate->exact + candidate->near));
        weight = fmin(1, TELLING_READINGS / (double)query->readings);
    }
    candidate->penalty_bits +=
        weight * (NEAR_BITS * near + MISSED_BITS * (double)candidate->missed);
    return true;
}

static double jump_size(const struct field_candidate *candidate, enum channel channel)
{
    return (channel == CHANNEL_SPO2 ? 7 : 25) * fmax(1, candidate->slow->interval_s / 1.5);
}

/* Rows of one value. */
struct plateau {
    size_t from, to;
    double value;
};

static struct plateau plateau_at(const struct field_candidate *candidate, size_t row)
{
    const struct frame_table *table = &candidate->slow->table;
    struct plateau plateau = {row, row + 1,
                              row < table->rows.count ? value_at(candidate, row) : NAN};
    for (; plateau.to < table->rows.count; plateau.to++) {
        double next = value_at(candidate, plateau.to);
        if (next != plateau.value && !(isnan(next) && isnan(plateau.value)))
            break;
    }
    return plateau;
}

/* One row that neither neighbour confirms may be a damaged frame. */
static bool is_spike(double before, struct plateau plateau, double after, double jump)
{
    return plateau.to == plateau.from + 1 && fabs(after - before) <= jump &&
           !(fabs(plateau.value - before) <= jump);
}

struct value_history {
    double last; /* plausible value; NaN after a break */
    double odd_rows;
};

static bool has_blank_reading(const struct field_candidate *candidate,
                              const struct field_query *query, struct plateau plateau)
{
    for (size_t i = 0; i < query->input->readings.count; i++) {
        struct row_span rows = candidate->slow->windows[i];
        bool is_silent = rows.from == rows.to; /* then the rows on either side count */
        if (reading_is_blank(&query->input->readings.items[i]) &&
            rows.from < plateau.to + is_silent && plateau.from < rows.to + is_silent)
            return true;
    }
    return false;
}

static void add_code(struct field_candidate *candidate, double code)
{
    for (size_t i = 0; i < candidate->code_count; i++)
        if (candidate->codes[i] == code)
            return;
    if (candidate->code_count < MOST_CODES && !isnan(code))
        candidate->codes[candidate->code_count++] = code;
}

static void add_measured(struct field_candidate *candidate, double value, double code, double last)
{
    double limit = low_part_limit(&candidate->layout);
    candidate->carries |=
        last <= limit && value > limit && value - last <= jump_size(candidate, CHANNEL_HR);
    candidate->lowest = fmin(candidate->lowest, value);
    candidate->highest = fmax(candidate->highest, value);
    if (layout_width(&candidate->layout) > 0) {
        candidate->ones |= (unsigned)code;
        candidate->zeros |= ~(unsigned)code;
    }
}

/* A value that lasts is a code for "none" if no oximeter would show it, or if the field leaps to it
 * while nothing is measured: the low bits of a code may well look like a pulse. */
static void follow_plateau(struct field_candidate *candidate, const struct field_query *query,
                           struct plateau plateau, struct value_history *history)
{
    const struct slow_table *slow = candidate->slow;
    double from_s = slow->table.rows.items[plateau.from].time_s,
           to_s = slow->table.rows.items[plateau.to - 1].time_s;
    double code = layout_code(&candidate->layout, &slow->table, plateau.from),
           size = (double)(plateau.to - plateau.from);
    const struct beat_rate *second = beat_rate_at(query->beat_rates, (from_s + to_s) / 2);
    bool is_flat = second && second->is_flat;
    bool lasts = to_s - from_s >= SHORTEST_CODE_S || slow->interval_s > SHORTEST_CODE_S;
    bool is_absent = is_flat || (lasts && has_blank_reading(candidate, query, plateau));
    bool leaps = fabs(plateau.value - history->last) > jump_size(candidate, query->channel);
    bool is_all_ones = code == low_bits(layout_width(&candidate->layout));
    if (!typed_is_plausible(query->channel, plateau.value) ||
        (lasts && is_absent && (leaps || is_all_ones))) {
        if (lasts)
            add_code(candidate, code);
        candidate->goes_blank |= lasts && (is_absent || query->input->is_reference);
        candidate->jumps += !lasts && !is_flat && plateau.value != 0;
        history->odd_rows += is_absent ? 0 : lasts ? size / 5 : size;
        history->last = NAN;
        return;
    }
    double last = history->last;
    candidate->jumps += (lasts || !is_flat) && leaps;
    history->last = plateau.value;
    if (is_flat && to_s - from_s < learn_input_duration_s(query->input) / 4)
        return;
    add_measured(candidate, plateau.value, code, last);
    if (query->channel == CHANNEL_HR && query->trusts_beats &&
        beat_rates_compare(query->beat_rates, to_s, plateau.value) == BEATS_DISAGREE)
        history->odd_rows += size;
}

/* False for a number that leaps about: it holds several things in turn. */
static bool score_history(struct field_candidate *candidate, const struct field_query *query)
{
    size_t rows = candidate->slow->table.rows.count;
    struct value_history history = {.last = NAN};
    double before = NAN, changes = 0;
    size_t spikes = 0;
    for (struct plateau plateau = plateau_at(candidate, 0), next; plateau.from < rows;
         plateau = next) {
        next = plateau_at(candidate, plateau.to);
        if (is_spike(before, plateau, next.value, jump_size(candidate, query->channel))) {
            spikes++;
            candidate->penalty_bits +=
                candidate->slow->table.check.checksum ? JUMP_BITS : SPIKE_BITS;
            continue;
        }
        follow_plateau(candidate, query, plateau, &history);
        changes += fabs(plateau.value - before) > 0 && !isnan(history.last);
        before = plateau.value;
    }
    /* The more a field flickers, the more readings it meets by chance. */
    candidate->penalty_bits +=
        FLICKER_BITS_PER_HZ * changes / fmax(1, learn_input_duration_s(query->input));
    candidate->penalty_bits +=
        JUMP_BITS * (double)candidate->jumps + ODD_BITS * history.odd_rows / (double)rows +
        (candidate->highest > candidate->lowest || candidate->goes_blank ? 0 : STILL_BITS) +
        (candidate->goes_blank ? 0 : SIGN_BITS);
    candidate->carries |=
        candidate->highest_hit > low_part_limit(&candidate->layout) && !candidate->slow->is_loose;
    return spikes + candidate->jumps <= MOST_LEAPS + rows / 25;
}

double layout_capacity(const struct field_layout *layout)
{
    int width = layout_width(layout);
    double most = width == 0 ? INFINITY : (double)low_bits(width);
    if (width > 0 && layout->coding == CODING_BCD)
        most = (1 << width % 4) * pow(10, floor(width / 4.0)) - 1;
    if (layout->coding == CODING_DIGITS)
        most = pow(10, layout->count) - 1;
    return most / (layout->divisor > 0 ? layout->divisor : 1) + layout->offset;
}

double candidate_proven_pulse(const struct field_candidate *pulse)
{
    const struct field_layout *layout = &pulse->layout;
    double limit = layout_capacity(layout);
    if (!pulse->carries && pulse->lowest <= low_part_limit(layout) && layout->divisor < 10 &&
        pulse->slow->table.columns[layout->slices[0].column].notation != NOTATION_DECIMAL)
        limit = fmin(limit, low_part_limit(layout));
    return limit < HIGHEST_PULSE ? floor(limit) : INFINITY;
}

static bool are_neighbours(const struct frame_column *a, const struct frame_column *b)
{
    return abs(a->position - b->position) + abs(a->slot - b->slot) <= 1;
}

static bool is_whole(const struct field_layout *layout, const struct frame_column *columns, int i)
{
    struct slice slice = layout->slices[i];
    return slice.low == 0 &&
           (slice.width == 0 || (slice.width == 7 && layout->coding != CODING_BCD) ||
            slice.width == columns[slice.column].bits || layout->coding == CODING_DIGITS);
}

/* The prior. A whole byte or number costs nothing, and each step away from that costs more. */
static double layout_penalty_bits(const struct field_candidate *candidate)
{
    const struct field_layout *layout = &candidate->layout;
    const struct frame_column *columns = candidate->slow->table.columns;
    double bits = 2 * layout->inverted + (layout->coding != CODING_PLAIN) +
                  (layout->offset ? 9 : 0) +
                  (layout->divisor >= 10 ? 1
                   : layout->divisor > 0 ? CONTRIVED_BITS
                                         : 0);
    for (int i = 0; i < layout->count; i++) {
        struct slice slice = layout->slices[i];
        const struct frame_column *column = &columns[slice.column];
        if (!is_whole(layout, columns, i))
            bits += i == 0 && layout->count > 1 ? 1 : CONTRIVED_BITS;
        else if (slice.width > 0 && (slice.width < column->bits || column_is_number(column)))
            bits += 0.3;
        if (i == 2 && layout->coding == CODING_DIGITS)
            bits -= slice.column > layout->slices[0].column ? 1.5 : 1.3; /* displays have three */
        if (i == 1)
            bits += are_neighbours(column, &columns[layout->slices[0].column]) ? 0.7 : 1.2;
    }
    return bits;
}

/* Bytes that stand together are one number if the high one counts for something. Any other piece
 * must have changed while values were measured, up to the top bit of the number. */
static bool is_exercised(const struct field_candidate *candidate)
{
    const struct field_layout *layout = &candidate->layout;
    const struct frame_column *columns = candidate->slow->table.columns;
    int width = layout_width(layout), below = width - layout->slices[0].width;
    unsigned changed = candidate->ones & candidate->zeros;
    if (layout->offset)
        return candidate->highest_hit - candidate->lowest_hit >= 3;
    if (layout->count == 1)
        return true;
    if (layout->coding == CODING_DIGITS)
        return columns[layout->slices[0].column].varying ||
               columns[layout->slices[0].column].usual == 15 || layout->count == 2;
    unsigned used = (layout->inverted ? candidate->zeros : candidate->ones) & low_bits(width);
    if (is_whole(layout, columns, 0) && is_whole(layout, columns, 1) &&
        are_neighbours(&columns[layout->slices[0].column], &columns[layout->slices[1].column]))
        return used >> below;
    return changed >> below && used >> (width - 1) && changed & low_bits(below);
}

static bool has_label(const struct field_candidate *candidate, enum channel channel)
{
    static const char *const LABELS[TYPED_END][16] = {
        [CHANNEL_SPO2] = {"spo2", "spo", "sao2", "o2", "ox", "oxygen", "s", "sat", "saturation",
                          "Сат", "САТ", "Сатурация", "САТУРАЦИЯ", "сатурация", "Кислород"},
        {"hr", "pr", "bpm", "pulse", "rate", "ЧСС", "ЧП", "Пульс", "ПУЛЬС", "пульс"}};
    const struct field_layout *layout = &candidate->layout;
    return layout_width(layout) == 0 && !layout->offset &&
           column_has_label(&candidate->slow->table.columns[layout->slices[0].column],
                            LABELS[channel]);
}

bool candidate_score(struct field_candidate *candidate, const struct field_query *query)
{
    candidate->lowest = candidate->highest = candidate->lowest_hit = candidate->highest_hit = NAN;
    if (!fits_readings(candidate, query))
        return false;
    candidate->layout_bits = layout_penalty_bits(candidate);
    candidate->is_labelled = has_label(candidate, query->channel);
    candidate->penalty_bits += candidate->layout_bits + (candidate->is_labelled ? 0 : SIGN_BITS);
    return score_history(candidate, query) && is_exercised(candidate);
}

static bool agree_at_lag(const struct field_candidate *a, const struct field_candidate *b,
                         int lag_s, const struct field_query *query)
{
    const struct frame_spans *rows = &a->slow->table.rows;
    double shared = 0, measured = 0;
    for (size_t row = 0; row < rows->count; row++) {
        double value = candidate_value(a, query->channel, row), time_s = rows->items[row].time_s;
        const struct beat_rate *second = beat_rate_at(query->beat_rates, time_s);
        if (isnan(value) || (second && second->is_flat))
            continue;
        measured++;
        shared +=
            (a->slow == b->slow && !typed_is_plausible(query->channel, value_at(b, row))) ||
            least_error(b, slow_rows_during(b->slow, time_s + lag_s - 1.5, time_s + lag_s + 1.5),
                        round(value)) == 0;
    }
    return shared >= 0.96 * measured;
}

bool candidates_agree(const struct field_candidate *a, const struct field_candidate *b,
                      const struct field_query *query)
{
    for (int lag_s = 0; lag_s <= AVERAGING_S; lag_s += 2)
        if (agree_at_lag(a, b, lag_s, query) || agree_at_lag(a, b, -lag_s, query))
            return true;
    return false;
}
