#include "learn/waveform/waveform.h"

#include "base/stats.h"
#include "learn/waveform/wave_candidates.h"

enum { CURVES_TRIED = 24, FEWEST_ROWS = 20, FINE_BITS = 7 };
#define LOWEST_WAVE_HZ 8.0
#define LEAST_SMOOTHNESS 0.6 /* noise has 1/3 */
#define ALTERNATIVE_SMOOTHNESS 3.0
#define RATE_SPAN_S 20.0
#define PAUSE_S 1.5

static int likeliest_first(const void *a, const void *b)
{
    const struct wave_candidate *x = a, *y = b;
    double x_samples = (double)x->table->rows.count * x->repeat;
    double y_samples = (double)y->table->rows.count * y->repeat;
    /* One sample out of each run makes a fair curve too, but it is not the whole waveform. */
    double x_merit = x->smoothness * x_samples * x_samples;
    double y_merit = y->smoothness * y_samples * y_samples;
    return (x_merit < y_merit) - (x_merit > y_merit);
}

static struct wave_candidates find_curves(const struct framing *framing)
{
    struct wave_candidates curves = {0};
    FOR_EACH (table, &framing->tables) {
        if (table->rows.count < FEWEST_ROWS || table->width == 0)
            continue;
        AUTO_FREE struct sample_position_list list = sample_positions_find(table);
        double share = (double)table->rows.count / (double)framing->tables.items[0].rows.count;
        FOR_EACH (positions, &list)
            if (frame_table_rate_hz(table) * positions->repeat >=
                LOWEST_WAVE_HZ * (share == 1 ? 0.2 : 1))
                wave_candidates_find(table, *positions, &curves);
    }
    if (curves.count > 0)
        qsort(curves.items, curves.count, sizeof *curves.items, likeliest_first);
    return curves;
}

double rate_round_hz(double rate_hz)
{
    static const double GRIDS_HZ[] = {25, 10, 12.5, 5, 1, 0.5};
    for (size_t i = 0; i < COUNT_OF(GRIDS_HZ); i++) {
        double rounded = round(rate_hz / GRIDS_HZ[i]) * GRIDS_HZ[i];
        if (fabs(rounded - rate_hz) < 0.007 * rate_hz)
            return rounded;
    }
    return rate_hz;
}

/* The median over long stretches without a pause, each from the end of one read to another's. */
static double measure_rate_hz(const struct doubles *times_s)
{
    const double *times = times_s->items;
    AUTO_FREE struct doubles rates = {0};
    for (size_t from = 0; from + 1 < times_s->count; from += times_s->count / 100 + 1) {
        size_t start = from, end;
        while (start + 1 < times_s->count && times[start + 1] == times[start])
            start++;
        for (end = start; end + 1 < times_s->count && times[end + 1] - times[end] < PAUSE_S &&
                          times[end + 1] < times[start] + RATE_SPAN_S;)
            end++;
        if (times[end] > times[start] + RATE_SPAN_S / 4)
            ARRAY_PUSH(&rates, (double)(end - start) / (times[end] - times[start]));
    }
    return rates.count ? rate_round_hz(stats_median(rates.items, rates.count)) : 0;
}

/* The share of the steps that go up. A pulse rises fast and falls slowly; a counter only rises. */
static double rising_share(const struct doubles *values, size_t lag)
{
    double rises = 0, falls = 0;
    for (size_t i = lag; i < values->count; i++) {
        rises += values->items[i] > values->items[i - lag];
        falls += values->items[i] < values->items[i - lag];
    }
    return rises + falls > 0.3 * (double)values->count ? rises / (rises + falls) : NAN;
}

static bool beats_mostly(const struct beat_rates *beat_rates)
{
    size_t beating = 0, moving = 0;
    FOR_EACH (second, beat_rates) {
        beating += second->rate_bpm > 0;
        moving += !second->is_flat;
    }
    return beating >= 5 && beating > moving * 2 / 5;
}

static void compare_with_readings(struct waveform *wave, const struct learn_input *input)
{
    size_t counts[3] = {0};
    FOR_EACH (reading, &input->readings)
        counts[beat_rates_compare(&wave->beat_rates, reading->time_s,
                                  reading->values[CHANNEL_HR])]++;
    wave->follows_pulse = counts[BEATS_AGREE] > 2 * counts[BEATS_DISAGREE];
    wave->contradicts_pulse = counts[BEATS_DISAGREE] > counts[BEATS_AGREE];
}

static struct waveform try_curve(const struct wave_candidate *curve, const struct framing *framing)
{
    const struct slice *slices = curve->layout.slices;
    int sample_size = 1 + abs(slices[0].column - slices[curve->layout.count - 1].column);
    struct waveform wave = {.step = curve->step ? curve->step : sample_size};
    struct wave_run main = {.table = curve->table, .layout = curve->layout, .count = curve->repeat};
    for (int i = 0; i < curve->repeat; i++)
        main.shifts[i] = (int16_t)(i * curve->step);
    ARRAY_PUSH(&wave.runs, main);
    wave_runs_complete(&wave, framing);
    struct wave_series series = wave_series_gather(&wave);
    wave.samples = series.values.count;
    wave.rate_hz = measure_rate_hz(&series.times_s);
    double rising = rising_share(&series.values, (size_t)(wave.rate_hz / 40) + 1);
    size_t readable = stats_summary(series.values.items, series.values.count).count;
    if (wave.rate_hz >= LOWEST_WAVE_HZ &&
        (curve->layout.coding != CODING_BCD || readable > wave.samples * 99 / 100) &&
        rising > 0.1 && rising < 0.9)
        wave.beat_rates = beat_rates_measure(&series.values, &series.times_s, wave.rate_hz);
    wave.samples = readable;
    wave.depth = wave_depth(&series.values, wave.rate_hz);
    wave_series_free(&series);

    compare_with_readings(&wave, framing->input);
    wave.is_upright = rising <= 0.56;
    FOR_EACH (run, &wave.runs)
        run->second_layout.inverted = run->layout.inverted =
            !wave.is_upright && run->layout.coding != CODING_BCD && layout_width(&run->layout) > 0;
    if (!beats_mostly(&wave.beat_rates))
        waveform_free(&wave);
    return wave;
}

/* A device may send the raw light beside its waveform, and a coarse copy for a bar graph. */
static bool is_better(const struct waveform *wave, const struct waveform *best)
{
    /* One sample out of each run may happen to beat more clearly than the whole. */
    if (wave->runs.count > 0 && best->runs.count > 0 &&
        wave->runs.items->table == best->runs.items->table &&
        wave->samples < best->samples * 6 / 10)
        return false;
    if (wave->runs.count == 0 || best->runs.count == 0 ||
        wave->follows_pulse != best->follows_pulse)
        return wave->runs.count > 0 && (best->runs.count == 0 || wave->follows_pulse);
    const struct wave_run *run = wave->runs.items, *other = best->runs.items;
    const struct slice *top = run->layout.slices;
    int bits = run->table->columns[top->column].bits ? 0 : FINE_BITS;
    for (int i = 0; i < run->table->width; i++)
        bits += __builtin_popcount(run->table->columns[i].varying & layout_mask(&run->layout, i));
    bool is_apart = run->table != other->table || !layout_mask(&other->layout, top->column);
    bool is_plainer = waveform_is_light(wave) == waveform_is_light(best)
                          ? wave->is_upright && !best->is_upright
                          : waveform_is_light(best);
    return is_plainer && bits >= FINE_BITS && is_apart && wave->samples >= best->samples * 9 / 10;
}

struct waveform waveform_find(const struct framing *framing)
{
    AUTO_FREE struct wave_candidates curves = find_curves(framing);
    struct waveform best = {0};
    size_t tried = 0;
    FOR_EACH (curve, &curves) {
        double least = best.follows_pulse ? ALTERNATIVE_SMOOTHNESS : LEAST_SMOOTHNESS;
        if (curve->smoothness < least || tried++ >= CURVES_TRIED ||
            (best.follows_pulse && best.is_upright && !waveform_is_light(&best)))
            continue;
        struct waveform wave = try_curve(curve, framing);
        if (is_better(&wave, &best)) {
            waveform_free(&best);
            best = wave;
        } else {
            waveform_free(&wave);
        }
    }
    waveform_find_colours(&best, framing->input);
    return best;
}

void waveform_free(struct waveform *waveform)
{
    free(waveform->runs.items);
    free(waveform->beat_rates.items);
    *waveform = (struct waveform){0};
}

const struct wave_run *waveform_run_in(const struct waveform *waveform,
                                       const struct frame_table *table)
{
    FOR_EACH (run, &waveform->runs)
        if (run->table == table)
            return run;
    return NULL;
}
