#include "learn/suspect.h"

#include <math.h>

enum { READINGS_PER_SLIP = 6 };

#define NEAR_BITS 5.0
#define MISSED_BITS 14.0
#define LEAP_BITS 4.0
#define SPIKE_BITS 2.0
#define FLICKER_BITS_PER_HZ 2.5
#define STILL_BITS 6.0
#define ODD_BITS 30.0 /* for being implausible, or at odds with the beats, all the time */

double vital_tolerance(enum vital vital, double typed)
{
    return vital == VITAL_SPO2 ? 1 : fmax(2, 0.03 * typed);
}

static double value_at(const struct suspect *suspect, size_t row)
{
    return formula_value(&suspect->formula, &suspect->digest->table, row);
}

/* A display may round a finer value, or cut it off. */
static double least_error(const struct suspect *suspect, struct row_range rows, double typed)
{
    double least = INFINITY;
    for (size_t row = rows.from; row < rows.to && least > 0; row++) {
        double value = value_at(suspect, row);
        least = fmin(least, fmin(fabs(round(value) - typed), fabs(floor(value) - typed)));
    }
    return least;
}

static bool fits_readings(struct suspect *suspect, const struct inquiry *inquiry)
{
    const struct typed_readings *readings = &inquiry->evidence->readings;
    for (size_t i = 0; i < readings->count; i++) {
        double typed = readings->items[i].values[inquiry->vital];
        if (isnan(typed))
            continue;
        double error = least_error(suspect, suspect->digest->windows[i], round(typed));
        if (error == 0) {
            suspect->exact++;
            suspect->lowest_hit = fmin(suspect->lowest_hit, typed);
            suspect->highest_hit = fmax(suspect->highest_hit, typed);
        } else if (error <= vital_tolerance(inquiry->vital, typed)) {
            suspect->near++;
        } else if (++suspect->missed > inquiry->readings / READINGS_PER_SLIP) {
            return false;
        } else {
            suspect->missed_s = readings->items[i].time_s;
        }
    }
    suspect->surprise_bits +=
        NEAR_BITS * (double)suspect->near + MISSED_BITS * (double)suspect->missed;
    /* With an offset to choose, any byte comes near a few readings. */
    return suspect->formula.offset ? suspect->exact == inquiry->readings
                                   : 3 * suspect->exact >= inquiry->readings;
}

static double leap_size(const struct suspect *suspect, enum vital vital)
{
    return (vital == VITAL_SPO2 ? 7 : 25) * fmax(1, suspect->digest->interval_s / 1.5);
}

/* Rows of one value. */
struct plateau {
    size_t from, to;
    double value;
};

static struct plateau plateau_at(const struct suspect *suspect, size_t row)
{
    const struct kind *table = &suspect->digest->table;
    struct plateau plateau = {row, row + 1, row < table->rows.count ? value_at(suspect, row) : NAN};
    for (; plateau.to < table->rows.count; plateau.to++) {
        double next = value_at(suspect, plateau.to);
        if (next != plateau.value && !(isnan(next) && isnan(plateau.value)))
            break;
    }
    return plateau;
}

/* One row that neither neighbour bears out may be a damaged frame. */
static bool is_spike(double before, struct plateau plateau, double after, double leap)
{
    return plateau.to == plateau.from + 1 && fabs(after - before) <= leap &&
           !(fabs(plateau.value - before) <= leap);
}

struct course {
    double last; /* plausible value; NaN after a break */
    double odd_rows;
};

/* A value that no oximeter would show is a code for "none" if it lasts, and nonsense if not. A
 * leap to a plausible value with the finger out is a code of which some bits have been missed. */
static void follow_plateau(struct suspect *suspect, const struct inquiry *inquiry,
                           struct plateau plateau, struct course *course)
{
    const struct extent *rows = suspect->digest->table.rows.items;
    double from_s = rows[plateau.from].time_s, to_s = rows[plateau.to - 1].time_s;
    const struct cadence_second *second = cadence_at(inquiry->cadence, (from_s + to_s) / 2);
    bool is_flat = second && second->is_flat, lasts = to_s - from_s >= SHORTEST_CODE_S;
    double size = (double)(plateau.to - plateau.from);
    if (!vital_is_plausible(inquiry->vital, plateau.value)) {
        suspect->leaps += !lasts && !is_flat && plateau.value != 0;
        course->odd_rows += is_flat ? 0 : lasts ? size / 5 : size;
        course->last = NAN;
        return;
    }
    suspect->leaps += (lasts || !is_flat) &&
                      fabs(plateau.value - course->last) > leap_size(suspect, inquiry->vital);
    course->last = is_flat ? NAN : plateau.value;
    if (is_flat && to_s - from_s < evidence_duration_s(inquiry->evidence) / 4)
        return;
    suspect->lowest = fmin(suspect->lowest, plateau.value);
    suspect->highest = fmax(suspect->highest, plateau.value);
    if (inquiry->vital == VITAL_HR && inquiry->trusts_beats &&
        cadence_testify(inquiry->cadence, to_s, plateau.value) == BEATS_DISAGREE)
        course->odd_rows += size;
}

static void weigh_course(struct suspect *suspect, const struct inquiry *inquiry)
{
    size_t rows = suspect->digest->table.rows.count;
    struct course course = {.last = NAN};
    double before = NAN, changes = 0;
    for (struct plateau plateau = plateau_at(suspect, 0), next; plateau.from < rows;
         plateau = next) {
        next = plateau_at(suspect, plateau.to);
        if (is_spike(before, plateau, next.value, leap_size(suspect, inquiry->vital))) {
            suspect->surprise_bits +=
                suspect->digest->table.check.checksum ? LEAP_BITS : SPIKE_BITS;
            continue;
        }
        follow_plateau(suspect, inquiry, plateau, &course);
        changes += fabs(plateau.value - before) > 0 && !isnan(course.last);
        before = plateau.value;
    }
    /* The more a field flickers, the more readings it meets by chance. */
    suspect->surprise_bits +=
        FLICKER_BITS_PER_HZ * changes / fmax(1, evidence_duration_s(inquiry->evidence));
    suspect->surprise_bits += LEAP_BITS * (double)suspect->leaps +
                              ODD_BITS * course.odd_rows / (double)rows +
                              (suspect->highest > suspect->lowest ? 0 : STILL_BITS);
}

double formula_capacity(const struct formula *formula)
{
    int width = formula_width(formula);
    double most = width == 0 ? INFINITY : (double)low_bits(width);
    if (width > 0 && formula->coding == CODING_BCD)
        most = (1 << width % 4) * pow(10, floor(width / 4.0)) - 1;
    return most / (formula->divisor ? formula->divisor : 1) + formula->offset;
}

static bool are_neighbours(const struct column *a, const struct column *b)
{
    return abs(a->position - b->position) + abs(a->slot - b->slot) <= 1;
}

/* Narrow fields are the safer: a bit that the log never used may be a flag. */
static double layout_surprise_bits(const struct suspect *suspect, enum vital vital)
{
    const struct formula *formula = &suspect->formula;
    const struct column *columns = suspect->digest->table.columns;
    double bits = 0.02 * formula_width(formula) + formula->inverted +
                  (formula->coding != CODING_PLAIN) + (formula->divisor ? 1 : 0) +
                  (formula->offset ? 9 : 0);
    bits += formula_capacity(formula) < (vital == VITAL_SPO2 ? 99 : 250) ? 1 : 0;
    for (int i = 0; i < formula->count; i++) {
        struct slice slice = formula->slices[i];
        bits += slice.low > 0 ? 0.3 : 0;
        /* Numbers are parted after seven or eight bits, and their high bits do change. */
        bits += i > 0 && slice.width < 7 ? 2 : 0;
        bits += i == 0 && formula->count > 1 && slice.low + slice.width < 7 &&
                        formula->slices[1].width < 7 &&
                        !(columns[slice.column].varying & slice_mask(slice))
                    ? 2
                    : 0;
        bits += slice.width > 0 && column_is_number(&columns[slice.column]) ? 0.5 : 0;
        if (i > 0)
            bits += are_neighbours(&columns[slice.column], &columns[formula->slices[i - 1].column])
                        ? 1.3
                        : 1.8;
    }
    return bits;
}

bool suspect_weigh(struct suspect *suspect, const struct inquiry *inquiry)
{
    suspect->lowest = suspect->highest = suspect->lowest_hit = suspect->highest_hit = NAN;
    if (!fits_readings(suspect, inquiry))
        return false;
    suspect->layout_bits = layout_surprise_bits(suspect, inquiry->vital);
    suspect->surprise_bits += suspect->layout_bits;
    weigh_course(suspect, inquiry);
    return true;
}

bool suspects_agree(const struct suspect *a, const struct suspect *b, const struct inquiry *inquiry)
{
    const struct extents *rows = &a->digest->table.rows;
    double shared = 0, measured = 0;
    for (size_t row = 0; row < rows->count; row++) {
        double value = value_at(a, row), time_s = rows->items[row].time_s;
        const struct cadence_second *second = cadence_at(inquiry->cadence, time_s);
        if (!vital_is_plausible(inquiry->vital, value) || (second && second->is_flat))
            continue;
        measured++;
        shared +=
            (a->digest == b->digest && !vital_is_plausible(inquiry->vital, value_at(b, row))) ||
            least_error(b, digest_rows_during(b->digest, time_s - 2, time_s + 2), round(value)) ==
                0;
    }
    return shared >= 0.98 * measured;
}
