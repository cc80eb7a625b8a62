#include "ui/views/signal/panels.h"

#include "base/decimal_mark.h"
#include "base/stats.h"
#include "signal/beats/wave.h"
#include "ui/widgets/pleth_plot.h"

enum { COLUMNS_PER_SECOND = 9, MARK_COLUMNS = 3, FEWEST_SAMPLES = 16 };

static const double SPECTRUM_S = 8, PULSE_BAND_HZ = 6, STRONG_HARMONICS = 8;
static const double HUM_SHARE = 0.05; /* of the highest peak: enough to widen the spectrum's axis */

/* Both waves show the same seconds, so that one can be read against the other. */
static struct range shown_times(const struct signal_data *data, struct area area)
{
    double end_s = wave_time_s((double)data->details.wave->end);
    return (struct range){end_s - number_clamp((double)area.width / COLUMNS_PER_SECOND, 4, 10),
                          end_s};
}

static double raw_value(const struct signal_data *data, const struct sample *sample)
{
    return data->details.is_light ? sample->ir : sample->pleth;
}

/* About three figures of the pulse, whatever the device's units. */
static struct number_text in_wave_units(const struct signal_data *data, double value)
{
    double amplitude = data->analysis.amplitude;
    return decimal_fixed(value, amplitude >= 20 ? 0 : amplitude >= 2 ? 1 : 3);
}

static void mark_level(struct plot *plot, struct area margin, double level, const char *name)
{
    plot_level(plot, level, STYLE_DIM);
    struct area row = area_row(margin, plot_row(plot, level));
    draw_text(&row, STYLE_ACCENT, "%s", name);
}

/* AC is a bar from the foot to the peak, and DC the line through its middle. */
static void mark_ac_and_dc(const struct signal_data *data, struct plot *plot, struct area margin)
{
    double level = data->details.means[MEASURE_LEVEL], half = data->analysis.amplitude / 2;
    if (isnan(level))
        return;
    int top = plot_row(plot, level + half), bottom = plot_row(plot, level - half);
    draw_fill(area_part(area_take_left(&margin, 1), 0, top, 1, bottom - top + 1), STYLE_ACCENT,
              glyph(GLYPH_VERTICAL));
    mark_level(plot, margin, level - half, "");
    mark_level(plot, margin, level + half, "AC");
    mark_level(plot, margin, level, "DC");
}

void signal_draw_raw(const struct signal_data *data, struct area area)
{
    const struct samples *samples = device_wave(data->bench->device);
    struct range times = shown_times(data, area), values = RANGE_EMPTY;
    size_t first = pleth_plot_first_after(samples, times.low);
    for (size_t i = first; i < samples->count; i++)
        range_include(&values, raw_value(data, &samples->items[i]));
    range_include(&values, data->details.means[MEASURE_LEVEL] - data->analysis.amplitude / 2);
    range_include(&values, data->details.means[MEASURE_LEVEL] + data->analysis.amplitude / 2);

    AUTO_FREE char *note =
        text_format("AC %s DC %s", in_wave_units(data, data->analysis.amplitude).text,
                    in_wave_units(data, data->details.means[MEASURE_LEVEL]).text);
    struct area inside =
        draw_box(area, STYLE_PLETH, data->details.is_light ? _("Raw IR") : _("Raw"),
                 isnan(data->details.means[MEASURE_LEVEL]) ? NULL : note);
    struct area margin = area_take_right(&inside, MARK_COLUMNS);
    struct plot plot = plot_begin(inside, times, values);
    mark_ac_and_dc(data, &plot, margin);
    for (size_t i = first; i < samples->count; i++)
        plot_add(&plot, samples->items[i].time_s, raw_value(data, &samples->items[i]), STYLE_PLETH);
    plot_end(&plot);
}

struct wave_trace {
    int64_t first_tick;
    size_t count;
    double values[WAVE_KEPT_TICKS];
};

/* Light is turned over and divided by its mean, so the heights of the two traces are in ratio R. */
static void read_trace(struct wave_trace *trace, const struct signal_data *data, bool red,
                       struct range times, struct range *values)
{
    const struct wave *wave = data->details.wave;
    trace->first_tick = wave->end - (int64_t)((times.high - times.low) * WAVE_RATE_HZ);
    if (trace->first_tick < wave_oldest(wave))
        trace->first_tick = wave_oldest(wave);
    trace->count = red && !data->details.has_red ? 0 : (size_t)(wave->end - trace->first_tick);
    for (size_t i = 0; i < trace->count; i++) {
        const struct wave_point *point = wave_at(wave, trace->first_tick + (int64_t)i);
        trace->values[i] = red ? point->red : point->smooth;
    }
    double mean = stats_summary(trace->values, trace->count).mean;
    for (size_t i = 0; i < trace->count; i++) {
        if (data->details.is_light)
            trace->values[i] = (mean - trace->values[i]) / fmax(fabs(mean), 1);
        range_include(values, trace->values[i]);
    }
}

static void plot_trace(struct plot *plot, const struct wave_trace *trace, enum style style)
{
    plot_break(plot);
    for (size_t i = 0; i < trace->count; i++)
        plot_add(plot, wave_time_s((double)trace->first_tick + (double)i), trace->values[i], style);
}

void signal_draw_filtered(const struct signal_data *data, struct area area)
{
    struct range times = shown_times(data, area), values = RANGE_EMPTY;
    struct wave_trace main, red;
    read_trace(&main, data, false, times, &values);
    read_trace(&red, data, true, times, &values);

    AUTO_FREE char *note = text_format("%s%.0f %s", data->details.is_light ? "AC/DC, " : "",
                                       times.high - times.low, _("s"));
    struct area inside = draw_box(area, STYLE_PLETH, _("Filtered"), note);
    struct area margin = area_take_right(&inside, MARK_COLUMNS), marks = area_take_top(&inside, 1);
    struct plot plot = plot_begin(inside, times, values);
    plot_trace(&plot, &main, STYLE_PLETH);
    plot_trace(&plot, &red, STYLE_RED_LIGHT);
    pleth_plot_mark_beats(&plot, device_beats(data->bench->device), marks);
    plot_end(&plot);
    if (red.count > 0) {
        struct area first = area_row(margin, 1), second = area_row(margin, 2);
        draw_right(&first, STYLE_PLETH, "%s", _("IR"));
        draw_right(&second, STYLE_RED_LIGHT, "%s", _("red"));
    }
}

/* The last seconds of raw samples, less any that are missing. Returns their rate. */
static double read_raw(const struct signal_data *data, struct doubles *values)
{
    const struct samples *samples = device_wave(data->bench->device);
    const struct wave *wave = data->details.wave;
    double from_s =
        fmax(wave_time_s((double)wave->end) - SPECTRUM_S, wave_time_s((double)wave->start + 2));
    size_t first = pleth_plot_first_after(samples, from_s);
    if (samples->count - first > SPECTRUM_SIZE_LIMIT)
        first = samples->count - SPECTRUM_SIZE_LIMIT;
    for (size_t i = first; i < samples->count; i++)
        if (!isnan(raw_value(data, &samples->items[i])))
            ARRAY_PUSH(values, raw_value(data, &samples->items[i]));
    if (values->count < FEWEST_SAMPLES)
        return NAN;
    return (double)(values->count - 1) /
           (samples->items[samples->count - 1].time_s - samples->items[first].time_s);
}

static double highest_amplitude(const double *power, double from_bin, double to_bin)
{
    double highest = 0;
    for (size_t bin = (size_t)from_bin; (double)bin < to_bin && bin <= SPECTRUM_SIZE_LIMIT / 2;
         bin++)
        highest = fmax(highest, power[bin]);
    return sqrt(highest);
}

/* The axis covers the pulse, and opens to all that the device can show when there is hum. */
static void plot_spectrum(const double *power, double rate_hz, double hr, struct area inside)
{
    double bin_hz = rate_hz / SPECTRUM_SIZE_LIMIT, highest = highest_amplitude(power, 0, INFINITY);
    double beyond_pulse_hz = fmax(3 * PULSE_BAND_HZ, STRONG_HARMONICS * hr / 60);
    bool hums = highest_amplitude(power, beyond_pulse_hz / bin_hz, INFINITY) > HUM_SHARE * highest;
    double top_hz = hums ? 0.53 * rate_hz : fmax(PULSE_BAND_HZ, 2.5 * hr / 60);
    struct area axis = area_take_bottom(&inside, 1);
    struct plot plot = plot_begin(inside, (struct range){0, top_hz}, (struct range){0, highest});
    for (int harmonic = 1; harmonic <= 2 && !hums; harmonic++)
        plot_upright(&plot, harmonic * hr / 60, STYLE_DIM);
    for (size_t bin = 0; bin <= SPECTRUM_SIZE_LIMIT / 2 && (double)bin * bin_hz <= top_hz; bin++)
        plot_add(&plot, (double)bin * bin_hz, sqrt(power[bin]), STYLE_PULSE);
    plot_label_x(&plot, axis);
    plot_end(&plot);
}

void signal_draw_spectrum(const struct signal_data *data, struct spectrum *spectrum,
                          struct area area)
{
    struct area inside = draw_box(area, STYLE_PULSE, _("Spectrum"), _("Hz"));
    AUTO_FREE struct doubles values = {0};
    double rate_hz = read_raw(data, &values);
    if (rate_hz > 0 && isfinite(rate_hz))
        plot_spectrum(spectrum_power(spectrum, values.items, values.count), rate_hz,
                      data->analysis.hr, inside);
}
