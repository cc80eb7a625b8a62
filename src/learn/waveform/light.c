/* Red and infrared light that nothing labels. They are stored alike and beat together, and in a
 * healthy person the red beats about half as deeply. */
#include "base/stats.h"
#include "learn/waveform/waveform.h"

#define LEAST_CORRELATION 0.6
#define HIGHEST_RATIO 0.9 /* nearer 1, the two cannot be told apart */
#define SPO2_TOLERANCE 8.0

double wave_depth(const struct doubles *values, double rate_hz)
{
    AUTO_FREE struct doubles depths = {0};
    size_t second = (size_t)fmax(2, rate_hz);
    for (size_t at = 0; at + second <= values->count; at += second) {
        struct summary summary = stats_summary(values->items + at, second);
        ARRAY_PUSH(&depths, summary.sd / summary.mean);
    }
    return stats_median(depths.items, depths.count);
}

static struct doubles gather(struct wave_run run, struct field_layout layout)
{
    run.layout = layout;
    struct wave_series series = wave_series_gather(&(struct waveform){.runs = {&run, 1, 1}});
    struct doubles values = series.values;
    series.values = (struct doubles){0};
    wave_series_free(&series);
    return values;
}

/* Second by second: the finger going in and out moves anything together. */
static double correlation(const struct doubles *a, const struct doubles *b, double rate_hz)
{
    AUTO_FREE struct doubles correlations = {0};
    size_t second = (size_t)rate_hz;
    for (size_t at = 0; at + second <= a->count; at += second)
        ARRAY_PUSH(&correlations, stats_fit_line(a->items + at, b->items + at, second).correlation);
    return stats_median(correlations.items, correlations.count);
}

static bool fits_run(const struct wave_run *run, const struct field_layout *layout)
{
    struct field_layout last = layout_moved(*layout, run->shifts[run->count - 1]);
    return layout_is_free(layout, run->table) && layout_is_free(&last, run->table);
}

static bool is_free_in_run(const struct wave_run *run, const struct field_layout *layout)
{
    for (int sample = 0; sample < run->count; sample++)
        for (int i = 0; i < layout->count; i++)
            if (layout_mask(&run->layout, layout->slices[i].column - run->shifts[sample]))
                return false;
    return fits_run(run, layout);
}

static double usual_spo2(const struct learn_input *input)
{
    AUTO_FREE struct doubles typed = {0};
    FOR_EACH (reading, &input->readings)
        ARRAY_PUSH(&typed, reading->values[CHANNEL_SPO2]);
    return stats_median(typed.items, typed.count);
}

/* `own` is the waveform's layout, or a wider one. */
static void find_partner(struct waveform *waveform, struct field_layout own, double spo2)
{
    struct wave_run run = waveform->runs.items[0];
    own.inverted = false;
    run.layout = own;
    AUTO_FREE struct doubles values = gather(run, own);
    double depth = wave_depth(&values, waveform->rate_hz);
    struct field_layout infrared = own;
    double closest = LEAST_CORRELATION;
    for (int shift = -run.table->width;
         shift < run.table->width && depth > 0 && depth < DEEPEST_LIGHT; shift++) {
        struct field_layout other = layout_moved(own, shift);
        if (!is_free_in_run(&run, &other))
            continue;
        AUTO_FREE struct doubles others = gather(run, other);
        double ratio = wave_depth(&others, waveform->rate_hz) / depth,
               red_ratio = fmin(ratio, 1 / ratio);
        double likeness = red_ratio > 0.1 ? correlation(&values, &others, waveform->rate_hz) : 0;
        if (!(likeness > closest))
            continue;
        closest = likeness;
        /* By the textbook's line, which is near enough to any calibration curve. */
        waveform->has_colours =
            red_ratio < HIGHEST_RATIO && fabs(110 - 25 * red_ratio - spo2) < SPO2_TOLERANCE;
        waveform->other_light = waveform->has_colours && ratio > 1 ? own : other;
        infrared = ratio > 1 ? other : own;
    }
    if (waveform->has_colours)
        waveform->runs.items[0].layout = infrared;
}

/* Smoothness does not show the bits that only hold the level, so whole bytes are tried first. */
void waveform_find_colours(struct waveform *waveform, const struct learn_input *input)
{
    const struct wave_run *run = waveform->runs.items;
    if (waveform->runs.count != 1 || run->second_layout.count)
        return;
    struct field_layout own = run->layout;
    int low = own.slices[own.count - 1].column,
        way = own.count > 1 ? own.slices[own.count - 2].column - low : 0;
    for (int count = MOST_SLICES; abs(way) == 1 && count >= own.count; count--) {
        struct field_layout whole = {.count = count};
        for (int i = 0; i < count; i++)
            whole.slices[count - 1 - i] =
                (struct slice){low + way * i, 0, own.slices[own.count - 1].width};
        if (!waveform->has_colours && fits_run(run, &whole))
            find_partner(waveform, whole, usual_spo2(input));
    }
    if (!waveform->has_colours)
        find_partner(waveform, own, usual_spo2(input));
}
