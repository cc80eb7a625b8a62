#include "learn/fields/field_candidate.h"

enum { READINGS_PER_TYPO = 6 };

#define NEAR_BITS 5.0
#define MISSED_BITS 14.0
#define JUMP_BITS 4.0
#define SPIKE_BITS 2.0
#define FLICKER_BITS_PER_HZ 2.5
#define STILL_BITS 6.0
#define ODD_BITS 30.0 /* for being implausible, or at odds with the beats, all the time */

double vital_tolerance(enum channel channel, double typed)
{
    return channel == CHANNEL_SPO2 ? 1 : fmax(2, 0.03 * typed);
}

static double value_at(const struct field_candidate *candidate, size_t row)
{
    return layout_value(&candidate->layout, &candidate->slow->table, row);
}

/* A display may round a finer value, or cut it off. */
static double least_error(const struct field_candidate *candidate, struct row_span rows,
                          double typed)
{
    double least = INFINITY;
    for (size_t row = rows.from; row < rows.to && least > 0; row++) {
        double value = value_at(candidate, row);
        least = fmin(least, fmin(fabs(round(value) - typed), fabs(floor(value) - typed)));
    }
    return least;
}

static bool fits_readings(struct field_candidate *candidate, const struct field_query *query)
{
    const struct typed_readings *readings = &query->input->readings;
    for (size_t i = 0; i < readings->count; i++) {
        double typed = readings->items[i].values[query->channel];
        if (isnan(typed))
            continue;
        double error = least_error(candidate, candidate->slow->windows[i], round(typed));
        if (error == 0) {
            candidate->exact++;
            candidate->lowest_hit = fmin(candidate->lowest_hit, typed);
            candidate->highest_hit = fmax(candidate->highest_hit, typed);
        } else if (error <= vital_tolerance(query->channel, typed)) {
            candidate->near++;
        } else if (++candidate->missed > query->readings / READINGS_PER_TYPO) {
            return false;
        } else {
            candidate->missed_s = readings->items[i].time_s;
        }
    }
    candidate->penalty_bits +=
        NEAR_BITS * (double)candidate->near + MISSED_BITS * (double)candidate->missed;
    /* With an offset to choose, any byte comes near a few readings. */
    return candidate->layout.offset ? candidate->exact == query->readings
                                    : 3 * candidate->exact >= query->readings;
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

/* A value that no oximeter would show is a code for "none" if it lasts, and nonsense if not. A jump
 * to a plausible value with the finger out is a code of which some bits have been missed. */
static void follow_plateau(struct field_candidate *candidate, const struct field_query *query,
                           struct plateau plateau, struct value_history *history)
{
    const struct frame_span *rows = candidate->slow->table.rows.items;
    double from_s = rows[plateau.from].time_s, to_s = rows[plateau.to - 1].time_s;
    const struct beat_rate *second = beat_rate_at(query->beat_rates, (from_s + to_s) / 2);
    bool is_flat = second && second->is_flat, lasts = to_s - from_s >= SHORTEST_CODE_S;
    double size = (double)(plateau.to - plateau.from);
    if (!typed_is_plausible(query->channel, plateau.value)) {
        candidate->jumps += !lasts && !is_flat && plateau.value != 0;
        history->odd_rows += is_flat ? 0 : lasts ? size / 5 : size;
        history->last = NAN;
        return;
    }
    candidate->jumps += (lasts || !is_flat) &&
                        fabs(plateau.value - history->last) > jump_size(candidate, query->channel);
    history->last = is_flat ? NAN : plateau.value;
    if (is_flat && to_s - from_s < learn_input_duration_s(query->input) / 4)
        return;
    candidate->lowest = fmin(candidate->lowest, plateau.value);
    candidate->highest = fmax(candidate->highest, plateau.value);
    if (query->channel == CHANNEL_HR && query->trusts_beats &&
        beat_rates_compare(query->beat_rates, to_s, plateau.value) == BEATS_DISAGREE)
        history->odd_rows += size;
}

static void score_history(struct field_candidate *candidate, const struct field_query *query)
{
    size_t rows = candidate->slow->table.rows.count;
    struct value_history history = {.last = NAN};
    double before = NAN, changes = 0;
    for (struct plateau plateau = plateau_at(candidate, 0), next; plateau.from < rows;
         plateau = next) {
        next = plateau_at(candidate, plateau.to);
        if (is_spike(before, plateau, next.value, jump_size(candidate, query->channel))) {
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
    candidate->penalty_bits += JUMP_BITS * (double)candidate->jumps +
                               ODD_BITS * history.odd_rows / (double)rows +
                               (candidate->highest > candidate->lowest ? 0 : STILL_BITS);
}

double layout_capacity(const struct field_layout *layout)
{
    int width = layout_width(layout);
    double most = width == 0 ? INFINITY : (double)low_bits(width);
    if (width > 0 && layout->coding == CODING_BCD)
        most = (1 << width % 4) * pow(10, floor(width / 4.0)) - 1;
    return most / (layout->divisor ? layout->divisor : 1) + layout->offset;
}

static bool are_neighbours(const struct frame_column *a, const struct frame_column *b)
{
    return abs(a->position - b->position) + abs(a->slot - b->slot) <= 1;
}

/* Narrow fields are the safer: a bit that the log never used may be a flag. */
static double layout_penalty_bits(const struct field_candidate *candidate, enum channel channel)
{
    const struct field_layout *layout = &candidate->layout;
    const struct frame_column *columns = candidate->slow->table.columns;
    double bits = 0.02 * layout_width(layout) + layout->inverted +
                  (layout->coding != CODING_PLAIN) + (layout->divisor ? 1 : 0) +
                  (layout->offset ? 9 : 0);
    bits += layout_capacity(layout) < (channel == CHANNEL_SPO2 ? 99 : 250) ? 1 : 0;
    for (int i = 0; i < layout->count; i++) {
        struct slice slice = layout->slices[i];
        bits += slice.low > 0 ? 0.3 : 0;
        /* Numbers are split after seven or eight bits, and their high bits do change. */
        bits += i > 0 && slice.width < 7 ? 2 : 0;
        bits += i == 0 && layout->count > 1 && slice.low + slice.width < 7 &&
                        layout->slices[1].width < 7 &&
                        !(columns[slice.column].varying & slice_mask(slice))
                    ? 2
                    : 0;
        bits += slice.width > 0 && column_is_number(&columns[slice.column]) ? 0.5 : 0;
        if (i > 0)
            bits += are_neighbours(&columns[slice.column], &columns[layout->slices[i - 1].column])
                        ? 1.3
                        : 1.8;
    }
    return bits;
}

bool candidate_score(struct field_candidate *candidate, const struct field_query *query)
{
    candidate->lowest = candidate->highest = candidate->lowest_hit = candidate->highest_hit = NAN;
    if (!fits_readings(candidate, query))
        return false;
    candidate->layout_bits = layout_penalty_bits(candidate, query->channel);
    candidate->penalty_bits += candidate->layout_bits;
    score_history(candidate, query);
    return true;
}

bool candidates_agree(const struct field_candidate *a, const struct field_candidate *b,
                      const struct field_query *query)
{
    const struct frame_spans *rows = &a->slow->table.rows;
    double shared = 0, measured = 0;
    for (size_t row = 0; row < rows->count; row++) {
        double value = value_at(a, row), time_s = rows->items[row].time_s;
        const struct beat_rate *second = beat_rate_at(query->beat_rates, time_s);
        if (!typed_is_plausible(query->channel, value) || (second && second->is_flat))
            continue;
        measured++;
        shared +=
            (a->slow == b->slow && !typed_is_plausible(query->channel, value_at(b, row))) ||
            least_error(b, slow_rows_during(b->slow, time_s - 2, time_s + 2), round(value)) == 0;
    }
    return shared >= 0.98 * measured;
}
