#include "signal/trend.h"

struct trend_row trend_row_empty(double time_s, enum status status)
{
    return (struct trend_row)TREND_ROW_EMPTY(time_s, status);
}

bool trend_row_is_poor(const struct trend_row *row)
{
    return row->status == STATUS_POOR || quality_is_poor(row->quality);
}

bool trend_row_pulses_disagree(const struct trend_row *row)
{
    return fabs(row->hr - row->bench_hr) > fmax(8, 0.15 * row->hr);
}

size_t trend_index(const struct trend *trend, double time_s)
{
    size_t low = 0, high = trend->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (trend->items[middle].time_s < time_s)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

void trend_row_write(struct rows *rows, const struct trend_row *row, const char *phase)
{
    row_number(rows, row->time_s, 3);
    row_number(rows, row->spo2, 2);
    row_number(rows, row->hr, 2);
    row_number(rows, row->pi, 2);
    row_text(rows, status_name(row->status));
    row_text(rows, phase);
    row_number(rows, row->amplitude, AMPLITUDE_DECIMALS);
    row_text(rows, quality_name(row->quality));
    row_number(rows, row->bench_spo2, 1);
    row_number(rows, row->bench_hr, 1);
    row_number(rows, row->breathing_rate, 1);
    row_text(rows, row->computed ? "yes" : "");
    row_end(rows);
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

double trend_row_value(const struct trend_row *row, enum channel channel)
{
    const double values[] = {[CHANNEL_SPO2] = row->spo2,
                             [CHANNEL_HR] = row->hr,
                             [CHANNEL_PI] = row->pi,
                             [CHANNEL_AMPLITUDE] = row->amplitude,
                             [CHANNEL_BREATHING] = row->breathing_rate};
    return values[channel];
}

double trend_row_trusted(const struct trend_row *row, enum channel channel)
{
    return trend_row_is_poor(row) ? NAN : trend_row_value(row, channel);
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
