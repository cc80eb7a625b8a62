#include "report/export/edf_signals.h"

#include "base/core/number.h"
#include "report/common/average.h"
#include "report/common/trend_chart.h"

enum { MOST_LEVELS = 65535, TREND_LEVELS_PER_UNIT = 100, HEADER_FIGURES = 5 };
static const double LEAST_PLAIN = 0.1, MOST_PLAIN = 9e6;

static double value_in(const void *holder, size_t offset)
{
    return *(const double *)((const char *)holder + offset);
}

int edf_signal_code(const struct edf_signal *signal, const void *holder)
{
    double value = value_in(holder, signal->offset) / signal->unit;
    double level = (value - signal->low) / (signal->high - signal->low) * signal->levels;
    return EDF_NO_VALUE + (isnan(value) ? 0 : (int)lround(number_clamp(level, 1, signal->levels)));
}

/* The ranges reach past any reading, since readers take the highest code for an overflow. */
static void add_trend_signals(struct edf_signals *signals, const struct trend *trend)
{
    static const struct {
        enum channel channel;
        struct edf_signal signal;
    } CHOICES[] = {
        {CHANNEL_SPO2, {"SpO2", "%", .high = 110, .offset = offsetof(struct trend_row, spo2)}},
        {CHANNEL_HR, {"Pulse", "bpm", .high = 400, .offset = offsetof(struct trend_row, hr)}},
        {CHANNEL_PI, {"PI", "%", .high = 110, .offset = offsetof(struct trend_row, pi)}},
    };
    for (size_t i = 0; i < COUNT_OF(CHOICES); i++) {
        if (CHOICES[i].channel != CHANNEL_HR && !trend_has_channel(trend, CHOICES[i].channel))
            continue;
        struct edf_signal *signal = &signals->items[signals->count++];
        *signal = CHOICES[i].signal;
        signal->unit = signal->rate_hz = 1;
        signal->levels = (int)signal->high * TREND_LEVELS_PER_UNIT;
    }
    signals->of_trend = signals->count;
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
        double value = value_in(sample, signal->offset);
        signal->low = fmin(signal->low, value);
        signal->high = fmax(signal->high, value);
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
    snprintf(signal->dimension, sizeof signal->dimension, plain ? "a.u." : "1e%d", power);
    bool whole = plain && !has_fractions;
    double grain = whole ? 1 : pow(10, (plain ? power : 0) + 1 - HEADER_FIGURES);
    signal->low = (floor(signal->low / signal->unit / grain) - 1) * grain;
    signal->high = (ceil(signal->high / signal->unit / grain) + 1) * grain;
    signal->levels = whole ? (int)fmin(signal->high - signal->low, MOST_LEVELS) : MOST_LEVELS;
}

static void add_wave_signal(struct edf_signals *signals, const char *label, size_t offset,
                            double rate_hz)
{
    signals->items[signals->count++] = (struct edf_signal){
        label, .low = NAN, .high = NAN, .rate_hz = (int)fmax(round(rate_hz), 1), .offset = offset};
}

bool edf_signals_choose(const struct excerpt *excerpt, enum export_table table,
                        struct edf_signals *signals, struct error *error)
{
    const struct recording *recording = excerpt->recording;
    *signals = (struct edf_signals){0};
    if (table != EXPORT_PLETH)
        add_trend_signals(signals, &recording->trend);
    if (table == EXPORT_TREND || !(recording->wave_rate_hz > 0))
        return true;
    double step_s = excerpt->wave_step_s;
    double rate_hz = step_s > 0 ? 1 / step_s : recording->wave_rate_hz;
    if (recording->has_pleth)
        add_wave_signal(signals, "Pleth", offsetof(struct sample, pleth), rate_hz);
    if (recording->has_light) {
        add_wave_signal(signals, "Red", offsetof(struct sample, red), rate_hz);
        add_wave_signal(signals, "IR", offsetof(struct sample, ir), rate_hz);
    }
    struct survey survey = {signals, false};
    if (!average_read_wave(excerpt, survey_sample, &survey, error))
        return false;
    for (size_t i = signals->of_trend; i < signals->count; i++)
        settle_range(&signals->items[i], survey.has_fractions);
    return true;
}
