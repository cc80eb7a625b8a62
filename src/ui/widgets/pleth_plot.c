#include "ui/widgets/pleth_plot.h"

enum { GAP_COLUMNS = 2 };
static const double LONGEST_STEP_S = 0.3, SCALED_ON_S = 3, MARGIN = 0.08, EMPTIEST = 0.6;

static double height_of(const struct sample *sample)
{
    bool on_a_finger = sample->status != STATUS_NO_PATIENT && sample->status != STATUS_SENSOR_OFF;
    return on_a_finger ? sample_height(sample) : NAN;
}

size_t pleth_plot_first_after(const struct samples *wave, double time_s)
{
    size_t low = 0;
    for (size_t high = wave->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (wave->items[middle].time_s > time_s)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* Columns are counted on from the start of time, and wrap around only on the screen. */
static long column_of(const struct pleth_plot *sweep, double time_s)
{
    return (long)floor(time_s / sweep->span_s * sweep->area.width);
}

static double time_of(const struct pleth_plot *sweep, long column)
{
    return (double)column * sweep->span_s / sweep->area.width;
}

void pleth_plot_mark_beats(const struct plot *plot, const struct beats *beats, struct area row)
{
    FOR_EACH (beat, beats)
        if (beat->time_s >= plot->x.low && beat->time_s < plot->x.high)
            draw_fill(area_part(row, plot_column(plot, beat->time_s), 0, 1, 1),
                      quality_is_poor(beat->quality) ? STYLE_WARNING : STYLE_PULSE,
                      glyph(GLYPH_BEAT));
}

void pleth_plot_add_wave(struct plot *plot, const struct samples *wave, enum channel channel)
{
    size_t first = pleth_plot_first_after(wave, plot->x.low);
    for (size_t i = first - (first > 0); i < wave->count; i++) {
        const struct sample *sample = &wave->items[i];
        if (i > 0 && sample->time_s - sample[-1].time_s > LONGEST_STEP_S)
            plot_break(plot);
        plot_add(plot, sample->time_s,
                 channel == CHANNEL_PLETH ? height_of(sample) : sample->values[channel],
                 channel == CHANNEL_RED ? STYLE_RED_LIGHT : STYLE_PLETH);
        if (sample->time_s > plot->x.high)
            break;
    }
}

static void draw_strip(const struct pleth_plot *sweep, const struct device *device,
                       struct area strip, struct range times)
{
    struct area marks = area_take_top(&strip, strip.height > 2);
    struct plot plot = plot_begin(strip, times, sweep->scale);
    pleth_plot_add_wave(&plot, device_wave(device), CHANNEL_PLETH);
    pleth_plot_mark_beats(&plot, device_beats(device), marks);
    plot_end(&plot);
}

/* From `first` up to the newest sample, with the gap ahead of it. */
static void draw_columns(struct pleth_plot *sweep, const struct device *device, long first)
{
    long width = sweep->area.width;
    sweep->drawn_s = device_wave(device)->items[device_wave(device)->count - 1].time_s;
    long end = column_of(sweep, sweep->drawn_s) + 1 + GAP_COLUMNS;
    first = (long)fmax(fmax((double)first, (double)(end - width)), 0);
    for (long count; first < end; first += count) {
        long x = first % width;
        count = end - first < width - x ? end - first : width - x;
        struct area strip = area_part(sweep->area, (int)x, 0, (int)count, sweep->area.height);
        draw_fill(strip, STYLE_PLAIN, " ");
        draw_strip(sweep, device, strip,
                   (struct range){time_of(sweep, first), time_of(sweep, first + count)});
    }
}

/* A scale that followed every beat would hide the changes of amplitude. */
static void rescale(struct pleth_plot *sweep, const struct samples *wave)
{
    struct range seen = RANGE_EMPTY, *scale = &sweep->scale;
    double newest_s = wave->items[wave->count - 1].time_s;
    for (size_t i = pleth_plot_first_after(wave, newest_s - SCALED_ON_S); i < wave->count; i++)
        range_include(&seen, height_of(&wave->items[i]));
    double extent = seen.high - seen.low;
    if (extent >= 0 && (seen.low < scale->low || seen.high > scale->high ||
                        extent < EMPTIEST * (scale->high - scale->low)))
        *scale = (struct range){seen.low - MARGIN * extent, seen.high + MARGIN * extent};
}

void pleth_plot_draw(struct pleth_plot *sweep, const struct device *device, struct area area)
{
    sweep->area = area;
    if (!device_wave(device)->count || area.width < 1)
        return;
    rescale(sweep, device_wave(device));
    draw_columns(sweep, device, 0);
}

void pleth_plot_advance(struct pleth_plot *sweep, const struct device *device)
{
    /* A beat is known a moment after the sweep has passed it. */
    static const double MARK_DELAY_S = 0.3;
    const struct beats *beats = device_beats(device);
    double beat_s = beats->count ? beats->items[beats->count - 1].time_s : NAN;
    double from_s =
        beat_s > sweep->drawn_s - MARK_DELAY_S ? fmin(beat_s, sweep->drawn_s) : sweep->drawn_s;
    if (device_wave(device)->count && sweep->area.width > 0)
        draw_columns(sweep, device, column_of(sweep, from_s));
}
