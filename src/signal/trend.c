#include "signal/trend.h"

struct trend_row trend_row_empty(double time_s, enum status status)
{
    struct trend_row row = {.time_s = time_s, .status = status, .quality = QUALITY_UNKNOWN};
    for (size_t i = 0; i < COUNT_OF(row.values); i++)
        row.values[i] = NAN;
    return row;
}

bool trend_row_is_poor(const struct trend_row *row)
{
    return row->status == STATUS_POOR ||
           (quality_is_poor(row->quality) && row->quality != QUALITY_IRREGULAR);
}

bool trend_row_pulses_disagree(const struct trend_row *row)
{
    return fabs(row->hr - row->bench_hr) > fmax(8, 0.15 * row->hr);
}

size_t series_index(const void *items, size_t count, size_t size, double time_s)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (*(const double *)((const char *)items + middle * size) < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void write_values(struct rows *rows, const struct trend_row *row, enum channel from,
                         enum channel end, const struct added_channels *added)
{
    for (enum channel channel = from; channel < end; channel++)
        row_number(rows, TREND_VALUE(row, channel), channel_info(channel, added)->decimals);
}

void trend_row_write(struct rows *rows, const struct trend_row *row, const char *phase,
                     const struct added_channels *added)
{
    row_number(rows, row->time_s, 3);
    write_values(rows, row, CHANNEL_READINGS, CHANNEL_ADDED, NULL);
    row_text(rows, status_name(row->status));
    row_text(rows, phase);
    write_values(rows, row, CHANNEL_AMPLITUDE, CHANNEL_BENCH_SPO2, NULL);
    row_text(rows, quality_name(row->quality));
    write_values(rows, row, CHANNEL_BENCH_SPO2, CHANNEL_COUNT, NULL);
    row_text(rows, row->computed ? "yes" : "");
    write_values(rows, row, CHANNEL_ADDED, CHANNEL_ADDED + (unsigned)added->count, added);
    row_end(rows);
}

void trend_write_heading(struct rows *rows, const char *heading, const struct added_channels *added)
{
    AUTO_FREE struct buffer text = {0};
    buffer_add_text(&text, heading);
    FOR_ADDED_CHANNELS (channel, added)
        buffer_printf(&text, ",%s", channel_info(channel, added)->key);
    row_heading(rows, text.data);
}

void pleth_row_write(struct rows *rows, const struct sample *sample, bool has_light)
{
    row_fixed(rows, sample->time_s, 4);
    row_number(rows, sample->pleth, 9);
    if (has_light) {
        row_number(rows, sample->red, 9);
        row_number(rows, sample->ir, 9);
    }
    row_end(rows);
}

/* While the wave is poor, a device may lock on to the movement, so its pulse must go on from the
 * last trusted one. Otherwise only a step near to doubling or halving is refused. */
static double largest_step(const struct pulse_course *course, const struct trend_row *row)
{
    static const double STEP = 15, STEP_PER_S = 2, MOST_WHILE_POOR = 40;
    static const double DOUBLING_SHARE = 0.8, DOUBLING_PER_S = 0.5;
    double elapsed_s = row->time_s - course->time_s;
    if (quality_is_poor(row->quality))
        return fmin(STEP + STEP_PER_S * elapsed_s, MOST_WHILE_POOR);
    return DOUBLING_SHARE * fmin(course->hr, row->hr) + DOUBLING_PER_S * elapsed_s;
}

void pulse_course_judge(struct pulse_course *course, struct trend_row *row)
{
    bool is_confirmed = row->quality == QUALITY_GOOD && !trend_row_pulses_disagree(row);
    row->pulse_jumps =
        course->hr > 0 && !is_confirmed && fabs(row->hr - course->hr) > largest_step(course, row);
    if (!isnan(trend_row_trusted(row, CHANNEL_HR)))
        *course = (struct pulse_course){row->time_s, row->hr};
}

void interval_row_write(struct rows *rows, const struct sample *sample)
{
    row_fixed(rows, sample->time_s, 4);
    row_text(rows, "");
    row_number(rows, 1000 * sample->interval_s, 3);
    row_text(rows, status_name(sample->status));
    row_end(rows);
}

double trend_row_trusted(const struct trend_row *row, enum channel channel)
{
    if (channel == CHANNEL_HR && !row->computed)
        return row->status == STATUS_POOR || row->pulse_jumps ? NAN : row->hr;
    return trend_row_is_poor(row) ? NAN : TREND_VALUE(row, channel);
}

double trend_mean(const struct trend *trend, enum channel channel, double from_s, double to_s)
{
    double sum = 0, count = 0;
    TREND_FOR_ROWS (row, trend, from_s, to_s) {
        double value = trend_row_trusted(row, channel);
        if (!isnan(value)) {
            sum += value;
            count++;
        }
    }
    return count > 0 && count >= (to_s - from_s) / 3 ? sum / count : NAN;
}
