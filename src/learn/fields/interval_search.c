/* Finds the time between beats, for a device that sends that in place of a pulse. */
#include "base/stats.h"
#include "learn/fields/field_candidate.h"

#define AVERAGED_S 7.0 /* the pulse on a display is that of the last few beats */
#define TOLERANCE 0.09 /* less than half the step from one unit to the next */
#define TELLING_RISE 1.25
enum { FEWEST_CHANGES = 10 };

static double median_interval_ms(const struct field_candidate *field, struct row_span rows)
{
    AUTO_FREE struct doubles values = {0};
    for (size_t row = rows.from; row < rows.to; row++)
        ARRAY_PUSH(&values, layout_value(&field->layout, &field->slow->table, row));
    return stats_median(values.items, values.count);
}

static void compare_with_readings(struct field_candidate *field, const struct field_query *query)
{
    FOR_EACH (reading, &query->input->readings) {
        double typed = reading->values[CHANNEL_HR], time_s = reading->time_s;
        if (isnan(typed))
            continue;
        double pulse =
            60000 /
            median_interval_ms(field, slow_rows_during(field->slow, time_s - AVERAGED_S, time_s));
        double error = fabs(pulse / typed - 1);
        field->penalty_bits += fmin(error / TOLERANCE, 2);
        if (error <= TOLERANCE) {
            field->exact++;
            field->lowest_hit = fmin(field->lowest_hit, typed);
            field->highest_hit = fmax(field->highest_hit, typed);
        }
    }
}

/* A number that comes with each beat proves itself: it is the time since it last changed. */
static bool times_itself(const struct field_candidate *field)
{
    const struct frame_table *table = &field->slow->table;
    double last = NAN, last_s = NAN;
    size_t changes = 0, timely = 0, whole_seconds = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        double value = layout_value(&field->layout, table, row),
               time_s = table->rows.items[row].time_s;
        if (value == last)
            continue;
        changes++;
        timely += fabs(time_s - last_s - value / 1000) < 0.15;
        whole_seconds += fabs(time_s - last_s - round(time_s - last_s)) < 0.02;
        last = value;
        last_s = time_s;
    }
    return changes >= FEWEST_CHANGES && timely > changes / 2 && whole_seconds < changes * 3 / 4;
}

static void consider(struct field_candidate field, const struct field_query *query,
                     struct field_candidate *best)
{
    /* Until the low byte fills up, a word of 7-bit bytes is much like one of 8 in half the unit. */
    const struct frame_column *columns = field.slow->table.columns;
    const struct slice *slices = field.layout.slices;
    field.carries = field.layout.count == 1 || columns[slices[0].column].varying ||
                    (slices[1].width == 8 && columns[slices[1].column].varying & 0x80);
    field.lowest_hit = field.highest_hit = NAN;
    field.penalty_bits = -0.001 * layout_width(&field.layout);
    compare_with_readings(&field, query);
    if (4 * field.exact >= 3 * query->readings &&
        (!best->slow || field.penalty_bits < best->penalty_bits) &&
        (times_itself(&field) ||
         (field.highest_hit > TELLING_RISE * field.lowest_hit && field.exact == query->readings)))
        *best = field;
}

struct field_candidate interval_search(const struct slow_tables *slow_tables,
                                       const struct field_query *query)
{
    static const double UNITS_MS[] = {1, 2, 4, 5, 8, 10, 20, 1000};
    struct field_candidate best = {0};
    FOR_EACH (slow, slow_tables)
        for (int column = 0; column < slow->table.width; column++) {
            struct field_layout layouts[WHOLE_LAYOUTS];
            size_t count = layouts_of_whole_bytes(&slow->table, column, layouts);
            for (struct field_layout *layout = layouts; layout < layouts + count; layout++)
                for (size_t i = 0; i < COUNT_OF(UNITS_MS); i++) {
                    layout->divisor = i > 0 ? 1 / UNITS_MS[i] : 0;
                    consider((struct field_candidate){.slow = slow, .layout = *layout}, query,
                             &best);
                }
        }
    return best;
}
