/* Tables of samples or readings: the bench's own, other programs' exports, and data sets. */

#include "base/os/progress.h"
#include "store/import/timeline.h"

enum { HEAD_ROWS = 16384, PROGRESS_ROWS = 16384 };

/* Beside a waveform, a reading may be written only when it comes. It holds for this long. */
static const double SPARSE_READING_S = 3;

struct held_reading {
    double value, time_s;
    long row;
    bool is_sparse;
};

struct reader {
    struct feed *feed;
    struct table *table;
    struct columns columns;
    struct timeline timeline;
    struct time_grid grid;
    bool evens_times, has_readings, holds_readings, has_values;
    struct held_reading held[CHANNEL_ADDED];
    long delivered, impossible, first_impossible_line;
    double from_s;
    struct sample previous; /* as read by read_sample() */
    struct doubles *pulses; /* gathers the pulse column as it is written; may be NULL */
};

/* A value that has lost its last digits is a tenth of what it was, or less. */
static bool is_torn_sample(const struct reader *reader, const struct sample *sample)
{
    for (enum channel channel = 0; channel < CHANNEL_ADDED && table_row_is_unended(reader->table);
         channel++)
        if (reader->columns.at[COLUMN_OF(channel)] == table_width(reader->table) - 1 ||
            table_is_labelled(reader->table))
            if (4 * fabs(sample->values[channel]) < fabs(reader->previous.values[channel]))
                return true;
    return false;
}

static bool read_values(struct reader *reader, struct sample *sample, bool *is_torn,
                        struct error *error)
{
    const struct columns *columns = &reader->columns;
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++)
        if (!table_number(reader->table, columns->at[COLUMN_OF(channel)], &sample->values[channel],
                          error))
            return false;
    if (reader->pulses && !isnan(sample->time_s))
        ARRAY_PUSH(reader->pulses, sample->hr);
    *is_torn = is_torn_sample(reader, sample);
    reader->previous = *sample;
    if (*is_torn)
        return true;
    if (reader->has_readings && !channel_blank_invalid(&sample->values[CHANNEL_READINGS]) &&
        !reader->impossible++)
        reader->first_impossible_line = table_line(reader->table);
    if (columns_have(columns, COLUMN_STATUS))
        status_parse(table_text(reader->table, columns->at[COLUMN_STATUS]), &sample->status);
    return true;
}

static enum table_step read_sample(struct reader *reader, struct sample *sample,
                                   struct error *error)
{
    enum table_step step;
    while ((step = table_next(reader->table, error)) == TABLE_ROW) {
        *sample = sample_empty(NAN, STATUS_OK);
        bool is_torn;
        if (!timeline_read(&reader->timeline, &sample->time_s, error) ||
            !read_values(reader, sample, &is_torn, error))
            return TABLE_FAILED;
        if (is_torn) {
            feed_note(reader->feed, _("line %ld has no end, as after a crash, and is left out"),
                      table_line(reader->table));
            return TABLE_END;
        }
        if (!isnan(sample->time_s))
            break;
        if (sample_has_wave(sample) || sample_has_reading(sample)) {
            table_error(reader->table, error, _("the row has values but no time"));
            return TABLE_FAILED;
        }
    }
    return step;
}

/* Nearly all of a waveform goes this way. Whatever needs a word is left to read_sample(). */
static bool read_plain_sample(struct reader *reader, struct sample *sample)
{
    const double *numbers = table_peek_numbers(reader->table);
    const int *at = reader->columns.at;
    if (!numbers)
        return false;
    sample->status = STATUS_OK;
#pragma GCC unroll 8
    for (enum channel channel = 0; channel < CHANNEL_ADDED; channel++)
        sample->values[channel] = numbers[at[COLUMN_OF(channel)]];
    if ((reader->has_readings && !channel_blank_invalid(&sample->values[CHANNEL_READINGS])) ||
        !timeline_take(&reader->timeline, numbers, &sample->time_s))
        return false;
    table_take_peeked(reader->table);
    return true;
}

static void hold_reading(struct held_reading *held, double *value, double time_s, long row)
{
    if (!isnan(*value))
        *held = (struct held_reading){*value, time_s, row, !held->row || row > held->row + 1};
    else if (held->is_sparse && time_s - held->time_s < SPARSE_READING_S)
        *value = held->value;
}

static void complete_reading(struct reader *reader, struct sample *sample)
{
    for (enum channel channel = CHANNEL_READINGS; channel < CHANNEL_ADDED; channel++) {
        double *value = &sample->values[channel];
        if (sample->status > STATUS_POOR)
            *value = NAN;
        else if (reader->holds_readings)
            hold_reading(&reader->held[channel], value, sample->time_s, reader->delivered);
    }
    if (sample->status == STATUS_OK && !sample_has_reading(sample))
        sample->status = sample_has_wave(sample) ? STATUS_NO_PULSE : STATUS_NO_DATA;
}

static inline bool deliver(struct reader *reader, struct sample *sample, struct error *error)
{
    reader->delivered++;
    reader->has_values =
        reader->has_values || sample_has_wave(sample) || sample_has_reading(sample);
    if (!(sample->time_s - reader->from_s <= RECORDING_DAYS_LIMIT * DAY_S))
        return TABLE_FAIL(reader->table, error,
                          _("by this line the times span more than %d days; check their unit"),
                          RECORDING_DAYS_LIMIT);
    if (!reader->feed->setup.computes)
        complete_reading(reader, sample);
    if (!reader->evens_times) {
        reader->feed->on_sample(reader->feed->context, sample);
        return true;
    }
    return grid_push(&reader->grid, sample) ||
           TABLE_FAIL(reader->table, error,
                      _("by this line the rows no longer come %.4g a second; split the file where "
                        "the rate changes"),
                      reader->feed->setup.wave_rate_hz);
}

/* By what the columns hold, since the bench's own tables have empty ones. */
static void describe(struct reader *reader, const struct samples *head, bool is_whole)
{
    struct feed *feed = reader->feed;
    bool has_reading = false;
    FOR_EACH (sample, head) {
        feed->has_pleth |= !isnan(sample->pleth);
        feed->has_light |= !isnan(sample->ir) && !isnan(sample->red);
        has_reading |= sample_has_reading(sample);
    }
    if (!is_whole && !feed->has_pleth && !feed->has_light && !has_reading) {
        feed->has_pleth = columns_have(&reader->columns, COLUMN_OF(CHANNEL_PLETH));
        feed->has_light = columns_have(&reader->columns, COLUMN_OF(CHANNEL_IR));
    }
    has_reading |= reader->has_readings && !is_whole && !feed->has_light;
    feed->setup.computes = !has_reading && (feed->has_pleth || feed->has_light);
}

static bool changes(double before, double after)
{
    return fabs(after - before) > 0;
}

/* A column such as "signal" beside the readings is a waveform only if it moves far more often. */
static bool rows_are_samples(const struct samples *head)
{
    size_t wave_changes = 0, reading_changes = 0;
    for (const struct sample *at = head->items; at + 1 < head->items + head->count; at++) {
        wave_changes += changes(at->pleth, at[1].pleth) || changes(at->ir, at[1].ir);
        reading_changes += changes(at->spo2, at[1].spo2) || changes(at->hr, at[1].hr);
    }
    return (double)wave_changes > SLOWEST_WAVE_HZ * (double)(reading_changes + 1);
}

static void take_pulse_for_wave(struct reader *reader, struct samples *head,
                                const struct doubles *pulses, double period_s)
{
    struct feed *feed = reader->feed;
    if (feed->has_pleth || feed->has_light || feed->options.columns[COLUMN_OF(CHANNEL_HR)] ||
        !column_pulse_is_wave(pulses, period_s))
        return;
    columns_take_pulse_for_wave(&reader->columns);
    for (size_t i = 0; i < head->count; i++) {
        head->items[i].pleth = pulses->items[i];
        head->items[i].hr = NAN;
    }
    reader->impossible = 0;
    reader->has_readings = columns_have(&reader->columns, COLUMN_OF(CHANNEL_SPO2));
    feed->has_pleth = true;
    feed->setup.computes = !reader->has_readings;
}

static bool find_rate(struct reader *reader, struct samples *head, const struct doubles *pulses,
                      struct error *error)
{
    struct feed *feed = reader->feed;
    bool pulse_may_be_wave = head->count > 100 && 2 * (size_t)reader->impossible > head->count &&
                             !columns_have(&reader->columns, COLUMN_OF(CHANNEL_SPO2));
    if (!timeline_settle(&reader->timeline, head,
                         feed->setup.computes || rows_are_samples(head) || pulse_may_be_wave,
                         error))
        return false;
    reader->from_s = head->items[0].time_s;
    struct row_spacing spacing = spacing_measure(head);
    feed->setup.reading_interval_s = number_clamp(fmax(spacing.period_s, 1), 1, 600);
    take_pulse_for_wave(reader, head, pulses, spacing.period_s);
    /* A sketch may print each reading on a line of its own. */
    reader->holds_readings = table_is_labelled(reader->table);
    if (!(feed->has_pleth || feed->has_light) || feed->setup.wave_rate_hz > 0)
        return true;
    double rate_hz = number_round(1 / spacing.period_s, 4);
    if (wave_rate_is_usable(rate_hz)) {
        feed->setup.wave_rate_hz = rate_hz;
        reader->grid =
            (struct time_grid){spacing, feed->on_sample, feed->context, .started = false};
        reader->evens_times = !feed->is_own;
        reader->holds_readings = !columns_have(&reader->columns, COLUMN_STATUS);
        return true;
    }
    feed->has_pleth = feed->has_light = false;
    if (!feed->setup.computes || feed->is_own) {
        feed_note(feed, _("the rows are too few or too far apart for a waveform; it is left out"));
        return true;
    }
    if (isnan(rate_hz))
        return FAIL(error, _("%s: the times give no rate; give the rows a second with --rate"),
                    feed->path);
    return FAIL(error,
                _("%s: the times give %.4g rows a second, and a waveform needs %d to %d; give "
                  "--time-unit or --rate"),
                feed->path, rate_hz, SLOWEST_WAVE_HZ, FASTEST_WAVE_HZ);
}

/* The first rows show the unit of time, the rate and what the table holds. */
static bool read_head(struct reader *reader, struct error *error)
{
    AUTO_FREE struct samples head = {0};
    AUTO_FREE struct doubles pulses = {0};
    reader->pulses = &pulses;
    struct sample sample;
    enum table_step step = TABLE_ROW;
    while (head.count < HEAD_ROWS && (step = read_sample(reader, &sample, error)) == TABLE_ROW) {
        ARRAY_PUSH(&head, sample);
        columns_watch_ignored(&reader->columns, reader->table);
    }
    reader->pulses = NULL;
    if (step == TABLE_FAILED || !head.count)
        return step != TABLE_FAILED;
    describe(reader, &head, step == TABLE_END);
    bool fine = find_rate(reader, &head, &pulses, error);
    FOR_EACH (first, &head)
        fine = fine && deliver(reader, first, error);
    return fine;
}

static bool read_rest(struct reader *reader, struct error *error)
{
    const struct feed *feed = reader->feed;
    struct progress progress = progress_begin(feed->options.shows_progress ? _("Reading") : NULL);
    /* The grid fits its line to samples beyond those that are wanted. */
    double until_s = feed->until_s + 60;
    struct sample sample = sample_empty(NAN, STATUS_OK);
    enum table_step step = TABLE_ROW;
    while (step == TABLE_ROW) {
        if (!read_plain_sample(reader, &sample))
            step = read_sample(reader, &sample, error);
        if (step != TABLE_ROW || sample.time_s > until_s)
            break;
        if (!deliver(reader, &sample, error))
            step = TABLE_FAILED;
        if (reader->delivered % PROGRESS_ROWS == 0)
            progress_update(&progress, table_progress(reader->table));
    }
    progress_end(&progress);
    return step != TABLE_FAILED;
}

static bool conclude(const struct reader *reader, struct error *error)
{
    const struct feed *feed = reader->feed;
    if (2 * reader->impossible > reader->delivered)
        return FAIL(error,
                    _("%s:%ld: this row and most others hold no possible SpO2, pulse or PI; say "
                      "which column is which with --spo2-column, --hr-column or --pleth-column"),
                    feed->path, reader->first_impossible_line);
    if (reader->impossible)
        feed_note(feed, _("impossible readings are taken as missing: %ld, the first on line %ld"),
                  reader->impossible, reader->first_impossible_line);
    if (reader->delivered && !reader->has_values)
        feed_note(feed, _("no row has a waveform, an SpO2 or a pulse"));
    columns_note_doubts(&reader->columns, reader->table, feed);
    table_note_skipped(reader->table, feed->options.notes, feed->name);
    timeline_end(&reader->timeline);
    return true;
}

static bool skip_bare_rows(struct reader *reader, struct error *error)
{
    struct table *table = reader->table;
    for (int i = 0; i < reader->columns.preamble.bare_rows; i++) {
        if (table_next(table, error) == TABLE_FAILED)
            return false;
        table_count_as_skipped(table);
    }
    return true;
}

bool import_table(struct feed *feed, struct error *error)
{
    struct reader reader = {.feed = feed};
    reader.table = columns_open(feed, &reader.columns, error);
    bool fine = reader.table && skip_bare_rows(&reader, error) &&
                columns_find(reader.table, feed, &reader.columns, error) &&
                timeline_begin(&reader.timeline, feed, reader.table, &reader.columns, error);
    for (enum column column = COLUMN_OF(CHANNEL_SPO2); column < COLUMN_STATUS; column++)
        reader.has_readings |= columns_have(&reader.columns, column);
    fine = fine && read_head(&reader, error) && read_rest(&reader, error);
    grid_finish(&reader.grid);
    fine = fine && conclude(&reader, error);
    table_close(reader.table);
    return fine;
}
