#include "report/export/edf_signals.h"

#include "report/common/average.h"
#include "report/common/trend_chart.h"

enum { MOST_LEVELS = 65535, TREND_LEVELS_PER_UNIT = 100, HEADER_FIGURES = 5 };
static const double LEAST_PLAIN = 0.1, MOST_PLAIN = 9e6;

int edf_signal_code(const struct edf_signal *signal, double value)
{
    value /= signal->unit;
    double level = (value - signal->low) / (signal->high - signal->low) * signal->levels;
    return EDF_NO_VALUE + (isnan(value) ? 0 : (int)lround(number_clamp(level, 1, signal->levels)));
}

static void widen_range(struct edf_signal *signal, double value)
{
    signal->low = fmin(signal->low, value);
    signal->high = fmax(signal->high, value);
}

struct survey {
    struct edf_signals *signals;
    bool has_fractions;
};

static void survey_sample(void *context, const struct sample *sample)
{
    struct survey *survey = context;
    for (size_t i = survey->signals->of_trend; i < survey->signals->count; i++) {
        struct edf_signal *signal = &survey->signals->items[i];
        double value = sample->values[signal->channel];
        widen_range(signal, value);
        survey->has_fractions |= value > floor(value);
    }
}

/* Widens the range that was found to round ends. Whole numbers stay exact if there is room. */
static void settle_range(struct edf_signal *signal, bool has_fractions)
{
    if (isnan(signal->low))
        signal->low = signal->high = 0;
    double size = fmax(fabs(signal->low), fabs(signal->high));
    int power = size > 0 ? (int)floor(log10(size)) : 0;
    bool plain = size == 0 || (size >= LEAST_PLAIN && size <= MOST_PLAIN);
    signal->unit = plain ? 1 : pow(10, power);
    if (!plain)
        snprintf(signal->dimension, sizeof signal->dimension, "1e%d", power);
    bool whole = plain && !has_fractions;
    double grain = whole ? 1 : pow(10, (plain ? power : 0) + 1 - HEADER_FIGURES);
    signal->low = (floor(signal->low / signal->unit / grain) - 1) * grain;
    signal->high = (ceil(signal->high / signal->unit / grain) + 1) * grain;
    signal->levels = whole ? (int)fmin(signal->high - signal->low, MOST_LEVELS) : MOST_LEVELS;
}

/* EDF's header is ASCII. */
static struct edf_signal *add_signal(struct edf_signals *signals, const struct recording *recording,
                                     enum channel channel, double rate_hz)
{
    const struct channel_info *info = channel_info(channel, &recording->info.channels);
    struct edf_signal *signal = &signals->items[signals->count++];
    *signal = (struct edf_signal){channel, channel < CHANNEL_ADDED ? info->title : info->key,
                                  .low = NAN, .high = NAN, .rate_hz = (int)fmax(round(rate_hz), 1)};
    bool is_degrees = text_starts_with(info->unit, "°");
    snprintf(signal->dimension, sizeof signal->dimension, "%s%.8s", is_degrees ? "deg" : "",
             info->unit + (is_degrees ? strlen("°") : 0));
    if (!text_is_ascii(signal->dimension))
        *signal->dimension = '\0';
    return signal;
}

/* The ranges reach past any reading, since readers take the highest code for an overflow. */
static void add_trend_signals(struct edf_signals *signals, const struct recording *recording)
{
    for (enum channel channel = CHANNEL_READINGS; channel < CHANNEL_DERIVED; channel++) {
        if (channel != CHANNEL_HR && !trend_has_channel(&recording->trend, channel))
            continue;
        struct edf_signal *signal = add_signal(signals, recording, channel, 1);
        if (channel >= CHANNEL_ADDED) {
            FOR_EACH (row, &recording->trend)
                widen_range(signal, TREND_VALUE(row, channel));
            settle_range(signal, true);
            continue;
        }
        signal->unit = 1;
        signal->low = 0;
        signal->high = channel == CHANNEL_HR ? 400 : 110;
        signal->levels = (int)signal->high * TREND_LEVELS_PER_UNIT;
    }
    signals->of_trend = signals->count;
}

bool edf_signals_choose(const struct excerpt *excerpt, enum export_table table,
                        struct edf_signals *signals, struct error *error)
{
    const struct recording *recording = excerpt->recording;
    *signals = (struct edf_signals){0};
    if (table != EXPORT_PLETH)
        add_trend_signals(signals, recording);
    if (table == EXPORT_TREND || !(recording->wave_rate_hz > 0))
        return true;
    double step_s = excerpt->wave_step_s;
    double rate_hz = step_s > 0 ? 1 / step_s : recording->wave_rate_hz;
    for (enum channel channel = 0; channel_is_wave(channel); channel++)
        if (channel == CHANNEL_PLETH ? recording->has_pleth : recording->has_light)
            add_signal(signals, recording, channel, rate_hz);
    struct survey survey = {signals, false};
    if (!average_read_wave(excerpt, survey_sample, &survey, error))
        return false;
    for (size_t i = signals->of_trend; i < signals->count; i++)
        settle_range(&signals->items[i], survey.has_fractions);
    return true;
}

/* A mean stands for every second of its step. A record that begins before the first row, as a
 * session's first does, takes that row: a reader would show "no value" as an SpO2 of 0. */
struct trend_row edf_row_at(const struct excerpt *excerpt, double time_s)
{
    const struct trend_row *first = excerpt->trend.items;
    if (excerpt->trend.count && time_s < first->time_s && time_s >= first->time_s - 1)
        return *first;
    size_t after = trend_index(&excerpt->trend, time_s + 0.5);
    bool held = after && excerpt_touches(excerpt, time_s, time_s) &&
                time_s - excerpt->trend.items[after - 1].time_s < excerpt->row_interval_s;
    return held ? excerpt->trend.items[after - 1] : trend_row_empty(time_s, STATUS_NO_DATA);
}
