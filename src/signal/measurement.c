#include "signal/measurement.h"

#include "base/decimal_mark.h"
#include "base/stats.h"

enum { SLOWEST_RATE = 20, FASTEST_RATE = 250 }; /* beyond them, Δt is no cycle */
enum { FOUR_FIGURES = -1 }; /* the wave's units are the device's own, of any size */

static const struct measured_kind {
    const char *key, *label, *unit;
    int decimals;
} KINDS[MEASURED_COUNT] = {
    [MEASURED_SPAN] = {"dt", "Δt", N_("s"), 3},
    [MEASURED_CYCLES] = {"cycles", N_("Cycles"), NULL, 0},
    [MEASURED_RATE] = {"rate", N_("Pulse rate"), N_("/min"), 1},
    [MEASURED_PEAK_TO_PEAK] = {"peak_to_peak", N_("Peak-to-peak"), NULL, FOUR_FIGURES},
    [MEASURED_SLOPE] = {"slope", N_("Slope"), N_("/s"), FOUR_FIGURES},
    [MEASURED_RED_AC] = {"red_ac", N_("AC red"), NULL, FOUR_FIGURES},
    [MEASURED_RED_DC] = {"red_dc", N_("DC red"), NULL, FOUR_FIGURES},
    [MEASURED_IR_AC] = {"ir_ac", N_("AC infrared"), NULL, FOUR_FIGURES},
    [MEASURED_IR_DC] = {"ir_dc", N_("DC infrared"), NULL, FOUR_FIGURES},
    [MEASURED_RATIO] = {"r", "R", NULL, 3},
    [MEASURED_SPO2_MEAN] = {"spo2_mean", N_("Mean SpO2"), "%", 1},
    [MEASURED_SPO2_SD] = {"spo2_sd", N_("SD of SpO2"), "%", 1},
    [MEASURED_SPO2_CHANGE] = {"spo2_change", "Δ SpO2", "%", 1},
    [MEASURED_HR_MEAN] = {"hr_mean", N_("Mean pulse"), N_("/min"), 1},
    [MEASURED_HR_SD] = {"hr_sd", N_("SD of the pulse"), N_("/min"), 1},
    [MEASURED_HR_CHANGE] = {"hr_change", N_("Δ pulse"), N_("/min"), 1},
};

static struct measurement measurement_over(double from_s, double to_s)
{
    struct measurement measurement = {.from_s = from_s};
    for (enum measured quantity = 0; quantity < MEASURED_COUNT; quantity++)
        measurement.values[quantity] = quantity == MEASURED_SPAN ? to_s - from_s : NAN;
    return measurement;
}

/* Of a channel, or with CHANNEL_COUNT of the wave as it is drawn. */
static struct summary summarise_wave(const struct sample *first, const struct sample *last,
                                     enum channel channel)
{
    AUTO_FREE struct doubles values = {0};
    for (const struct sample *sample = first; sample <= last; sample++)
        ARRAY_PUSH(&values,
                   channel == CHANNEL_COUNT ? sample_height(sample) : sample->values[channel]);
    return stats_summary(values.items, values.count);
}

struct measurement measurement_of_wave(const struct sample *first, const struct sample *last,
                                       const struct beats *beats)
{
    struct measurement measurement = measurement_over(first->time_s, last->time_s);
    double *values = measurement.values, cycles = 0;
    if (!(values[MEASURED_SPAN] > 0))
        return measurement;
    FOR_EACH (beat, beats)
        cycles += beat->time_s > first->time_s && beat->time_s <= last->time_s;
    values[MEASURED_CYCLES] = cycles > 1 ? cycles : NAN;
    double rate = 60 * fmax(cycles, 1) / values[MEASURED_SPAN];
    values[MEASURED_RATE] = rate >= SLOWEST_RATE && rate <= FASTEST_RATE ? rate : NAN;
    values[MEASURED_SLOPE] = (sample_height(last) - sample_height(first)) / values[MEASURED_SPAN];

    struct summary wave = summarise_wave(first, last, CHANNEL_COUNT);
    struct summary red = summarise_wave(first, last, CHANNEL_RED);
    struct summary ir = summarise_wave(first, last, CHANNEL_IR);
    values[MEASURED_PEAK_TO_PEAK] = wave.max - wave.min;
    values[MEASURED_RED_AC] = red.max - red.min;
    values[MEASURED_RED_DC] = red.mean;
    values[MEASURED_IR_AC] = ir.max - ir.min;
    values[MEASURED_IR_DC] = ir.mean;
    if (red.min > 0 && ir.min > 0 && ir.max > ir.min)
        values[MEASURED_RATIO] =
            (values[MEASURED_RED_AC] / red.mean) / (values[MEASURED_IR_AC] / ir.mean);
    return measurement;
}

static void measure_channel(const struct trend *trend, enum channel channel, double from_s,
                            double to_s, double *mean_sd_change)
{
    AUTO_FREE struct doubles values = {0};
    TREND_FOR_ROWS (row, trend, from_s, nextafter(to_s, INFINITY))
        ARRAY_PUSH(&values, trend_row_trusted(row, channel));
    if (values.count < 2)
        return;
    struct summary summary = stats_summary(values.items, values.count);
    mean_sd_change[0] = summary.mean;
    mean_sd_change[1] = summary.sd;
    mean_sd_change[2] = values.items[values.count - 1] - values.items[0];
}

struct measurement measurement_of_trend(const struct trend *trend, double from_s, double to_s)
{
    struct measurement measurement = measurement_over(from_s, to_s);
    measure_channel(trend, CHANNEL_SPO2, from_s, to_s, &measurement.values[MEASURED_SPO2_MEAN]);
    measure_channel(trend, CHANNEL_HR, from_s, to_s, &measurement.values[MEASURED_HR_MEAN]);
    return measurement;
}

const char *measured_label(enum measured quantity)
{
    return _(KINDS[quantity].label);
}

static struct number_text number_of(enum measured quantity, double value)
{
    int decimals = KINDS[quantity].decimals;
    if (decimals == FOUR_FIGURES)
        decimals = (int)number_clamp(3 - floor(log10(fabs(value))), 0, 9);
    return number_short(value, decimals);
}

struct measured_text measured_text(enum measured quantity, double value)
{
    const char *unit = KINDS[quantity].unit;
    struct measured_text shown;
    snprintf(shown.text, sizeof shown.text, "%s%s%s", number_of(quantity, value).text,
             unit ? " " : "", unit ? _(unit) : "");
    decimal_mark_apply(shown.text, language_code());
    return shown;
}

struct event measurement_to_event(const struct measurement *measurement, const char *note)
{
    struct buffer text = {0};
    for (enum measured quantity = 0; quantity < MEASURED_COUNT; quantity++)
        if (isfinite(measurement->values[quantity]))
            buffer_printf(&text, "%s%s=%s", text.size ? " " : "", KINDS[quantity].key,
                          number_of(quantity, measurement->values[quantity]).text);
    buffer_printf(&text, "%s%s", *note ? "; " : "", note);
    return (struct event){measurement->from_s, EVENT_MEASUREMENT, text.data};
}

struct measurement measurement_from_event(const struct event *event, const char **note)
{
    struct measurement measurement = measurement_over(event->time_s, NAN);
    const char *rest = event->text;
    char key[32], number[32];
    for (int used; sscanf(rest, " %31[a-z0-9_]=%31[^ ;]%n", key, number, &used) == 2; rest += used)
        for (enum measured quantity = 0; quantity < MEASURED_COUNT; quantity++) {
            double value;
            if (text_equal(key, KINDS[quantity].key) && number_parse(number, &value))
                measurement.values[quantity] = value;
        }
    *note = rest + strspn(rest, "; ");
    return measurement;
}
