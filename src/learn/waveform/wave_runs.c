/* Gathers a waveform's samples from all the packet types that carry some. */

#include "learn/waveform/waveform.h"

enum { TRIAL_ROWS = 400, FEWEST_ROWS = 8, FEWEST_READING_ROWS = 16, LONGEST_GAP = 12 };

/* The slices of the first sample and of the second, with the high bits first or last. */
static const struct slice PACKINGS[][2][2] = {
    {{{0, 0, 8}, {1, 4, 4}}, {{1, 0, 4}, {2, 0, 8}}},
    {{{1, 0, 4}, {0, 0, 8}}, {{2, 0, 8}, {1, 4, 4}}},
};

/* From `a` in each row to `b` so many rows on. */
static double mean_distance(const struct frame_table *table, struct field_layout a,
                            struct field_layout b, size_t ahead)
{
    double sum = 0;
    for (size_t row = 0; row < table->rows.count; row++)
        sum += fabs(layout_value(&a, table, row) -
                    layout_value(&b, table, (row + ahead) % table->rows.count));
    return sum / (double)table->rows.count;
}

/* The second lies midway between the first and the next first, and has low bits of its own. A bar
 * graph beside the waveform does neither. */
static bool alternate(const struct wave_run *run, const struct field_layout pair[2])
{
    const struct frame_table *table = run->table;
    double into = mean_distance(table, pair[0], pair[1], 0);
    double onward = mean_distance(table, pair[1], layout_moved(pair[0], run->count > 1 ? 3 : 0),
                                  run->count == 1);
    bool low_bits_change = true;
    for (int i = 0; i < 2; i++) {
        struct field_layout low = layout_of(pair[i].slices[1]);
        low_bits_change &= mean_distance(table, low, low, 1) > 0.05 * low_bits(low.slices[0].width);
    }
    return low_bits_change && fabs(into - onward) < 0.25 * into &&
           into < 0.5 * mean_distance(table, pair[0], pair[1], table->rows.count / 3);
}

/* 12-bit samples may be packed two to three bytes, and the run then has every other one. If so,
 * gives it the layouts of both. */
static bool packing_find(struct wave_run *run)
{
    for (size_t packing = 0; packing < COUNT_OF(PACKINGS); packing++)
        for (int found = 0; found < 2; found++) {
            const struct slice(*slices)[2] = PACKINGS[packing];
            int first = run->layout.slices[0].column - slices[found][0].column;
            int last = first + run->shifts[run->count - 1] + 2;
            if (first < 0 || last >= run->table->width || run->table->columns[last].is_check)
                continue;
            struct field_layout pair[2];
            for (int i = 0; i < 2; i++)
                pair[i] = layout_moved((struct field_layout){{slices[i][0], slices[i][1]},
                                                             2,
                                                             .coding = run->layout.coding},
                                       first);
            if (!alternate(run, pair))
                continue;
            run->layout = pair[0];
            run->second_layout = pair[1];
            return true;
        }
    return false;
}

int wave_run_samples(const struct wave_run *run)
{
    return run->count * (run->second_layout.count ? 2 : 1);
}

struct field_layout wave_run_layout(const struct wave_run *run, int sample)
{
    if (run->second_layout.count == 0)
        return layout_moved(run->layout, run->shifts[sample]);
    return layout_moved(sample % 2 ? run->second_layout : run->layout, run->shifts[sample / 2]);
}

struct wave_series wave_series_gather(const struct waveform *waveform)
{
    struct wave_series series = {0};
    const struct wave_run *runs = waveform->runs.items;
    size_t next_rows[TYPE_LIMIT] = {0};
    for (;;) {
        const struct frame_span *earliest = NULL;
        size_t run = 0;
        for (size_t i = 0; i < waveform->runs.count; i++) {
            const struct frame_spans *rows = &runs[i].table->rows;
            if (next_rows[i] < rows->count &&
                (!earliest || rows->items[next_rows[i]].at < earliest->at)) {
                earliest = &rows->items[next_rows[i]];
                run = i;
            }
        }
        if (!earliest)
            return series;
        for (int i = 0; i < wave_run_samples(&runs[run]); i++) {
            struct field_layout layout = wave_run_layout(&runs[run], i);
            ARRAY_PUSH(&series.values, layout_value(&layout, runs[run].table, next_rows[run]));
            ARRAY_PUSH(&series.times_s, earliest->time_s);
            ARRAY_PUSH(&series.places, earliest->at);
        }
        next_rows[run]++;
    }
}

void wave_series_free(struct wave_series *series)
{
    free(series->values.items);
    free(series->times_s.items);
    free(series->places.items);
}

/* Within frames, if they hold several samples: other types may lie between them. */
static double mean_step(const struct doubles *values, size_t per_frame)
{
    double sum = 0, count = 0;
    for (size_t i = 1; i < values->count; i++) {
        double step = fabs(values->items[i] - values->items[i - 1]);
        if (!isnan(step) && (per_frame == 1 || i % per_frame != 0)) {
            sum += step;
            count++;
        }
    }
    return count > 0 ? sum / count : 0;
}

static bool fits_in(const struct field_layout *layout, const struct frame_table *table,
                    const struct frame_column *model)
{
    for (int i = 0; i < layout->count; i++) {
        int index = layout->slices[i].column;
        if (index < 0 || index >= table->width || table->columns[index].is_check ||
            table->columns[index].notation != model->notation)
            return false;
    }
    int lowest = layout->slices[layout->count - 1].column;
    /* The low bits of a sample are seldom the same in two frames running. */
    return !column_is_constant(&table->columns[lowest]) &&
           slice_changes(table, (struct slice){.column = lowest}) > table->rows.count / 10;
}

/* The mean step to a number of this type: from another in its frame, or else from the last sample
 * that came before the frame. With `unrelated`, from the same at some unrelated time instead. */
static double step_to(const struct field_layout *layout, const struct field_layout *from,
                      const struct frame_table *table, const struct wave_series *series,
                      bool unrelated)
{
    double sum = 0, count = 0;
    size_t sample = 0, rows = table->rows.count;
    for (size_t row = 0; row < rows; row += sampling_step(rows, TRIAL_ROWS)) {
        while (sample + 1 < series->places.count &&
               series->places.items[sample + 1] < table->rows.items[row].at)
            sample++;
        double last = from ? layout_value(from, table, row) : series->values.items[sample];
        double step =
            fabs(layout_value(layout, table, unrelated ? (row * 7 + rows / 3) % rows : row) - last);
        sum += isnan(step) ? 0 : step;
        count += !isnan(step);
    }
    return count >= FEWEST_ROWS ? sum / count : INFINITY;
}

struct continuation {
    const struct waveform *waveform;
    const struct frame_column *model;
    struct wave_series series;
    double usual_step; /* from one sample to the next */
};

/* The mean step to this number if it carries the curve on; INFINITY if it only lies near it. */
static double continuing_step(const struct continuation *search, const struct frame_table *table,
                              const struct field_layout *layout, const struct field_layout *from)
{
    if (!fits_in(layout, table, search->model))
        return INFINITY;
    double step = step_to(layout, from, table, &search->series, false);
    if (step < search->usual_step)
        return step;
    return step < 3 * search->usual_step &&
                   step < 0.65 * step_to(layout, from, table, &search->series, true)
               ? step
               : INFINITY;
}

/* The shift of the sample next to the one at `shift`, either way; `shift` itself if there is none.
 * Other bytes may stand between them. */
static int neighbour(const struct continuation *search, const struct wave_run *run, int shift,
                     int way)
{
    struct field_layout from = layout_moved(run->layout, shift);
    for (int gap = search->waveform->step; gap <= search->waveform->step + LONGEST_GAP; gap++) {
        struct field_layout next = layout_moved(from, way * gap);
        if (isfinite(continuing_step(search, run->table, &next, &from)))
            return shift + way * gap;
    }
    return shift;
}

/* Lists all the samples of a frame, starting from any one of them. */
static void trace(const struct continuation *search, struct wave_run *run)
{
    for (int shift; (shift = neighbour(search, run, 0, -1)) != 0;)
        run->layout = layout_moved(run->layout, shift);
    run->count = 1;
    for (int shift = 0, next; (next = neighbour(search, run, shift, 1)) != shift; shift = next)
        run->shifts[run->count++] = (int16_t)next;
}

/* Whether all that comes before the samples is the same, but for a length. */
static bool is_same_type(const struct frame_table *table, const struct wave_run *main)
{
    int longer_by = table->width - main->table->width, lengths = 0;
    for (int i = 0; i < table->width && i < main->table->width && !layout_mask(&main->layout, i);
         i++) {
        const struct frame_column *own = &table->columns[i], *model = &main->table->columns[i];
        int difference = (int)own->usual - (int)model->usual;
        if (own->varying || model->varying || difference == 0)
            continue;
        if (difference != longer_by && difference * main->shifts[1] != longer_by)
            return false;
        lengths++;
    }
    return lengths == 1;
}

/* The main run, drawn out or cut short to fill a frame of another length. */
static struct wave_run resized(const struct wave_run *main, const struct frame_table *table)
{
    struct wave_run run = {.table = table, .layout = main->layout};
    int step = main->shifts[1],
        last = table->width - main->table->width + main->shifts[main->count - 1];
    for (; last % step == 0 && run.count * step <= last; run.count++)
        run.shifts[run.count] = (int16_t)(run.count * step);
    return run;
}

/* A length alone may be all that tells readings from samples. A type too rare to show whether the
 * curve runs through it is too rare to be the readings. */
static bool holds_curve(const struct continuation *search, const struct wave_run *run)
{
    struct field_layout second = layout_moved(run->layout, run->shifts[1]);
    return run->count > 1 && (run->table->rows.count < FEWEST_READING_ROWS ||
                              isfinite(continuing_step(search, run->table, &second, &run->layout)));
}

static struct wave_run run_in(const struct continuation *search, const struct frame_table *table)
{
    const struct wave_run *main = search->waveform->runs.items;

    if (main->count > 1 && is_same_type(table, main)) {
        struct wave_run run = resized(main, table);
        if (holds_curve(search, &run))
            return run;
    }
    struct wave_run run = {.table = table};
    double least = INFINITY;
    for (int shift = -main->table->width; shift < table->width; shift++) {
        struct field_layout layout = layout_moved(main->layout, shift);
        double step = continuing_step(search, table, &layout, NULL);
        if (step < least) {
            least = step;
            run.layout = layout;
            run.count = 1;
        }
    }
    if (run.count > 0)
        trace(search, &run);
    return run;
}

void wave_runs_complete(struct waveform *waveform, const struct framing *framing)
{
    struct wave_run main = waveform->runs.items[0];
    struct continuation search = {waveform, &main.table->columns[main.layout.slices[0].column],
                                  wave_series_gather(waveform), 0};
    const struct doubles *values = &search.series.values;
    search.usual_step = mean_step(values, (size_t)main.count);
    bool may_be_packed = search.model->bits == 8 && !column_is_number(search.model) &&
                         (main.count == 1 || waveform->step == 3);
    if (may_be_packed && packing_find(&waveform->runs.items[0])) {
        wave_series_free(&search.series);
        return;
    }
    /* Beside a single sample, a similar number is more probably another channel. */
    if (main.count > 1)
        trace(&search, &main);
    if (main.count > waveform->runs.items[0].count)
        waveform->runs.items[0] = main;
    FOR_EACH (table, &framing->tables) {
        struct wave_run run = table == main.table || values->count == 0 ? (struct wave_run){0}
                                                                        : run_in(&search, table);
        if (run.count > 0)
            ARRAY_PUSH(&waveform->runs, run);
    }
    wave_series_free(&search.series);
}
