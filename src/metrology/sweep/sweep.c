#include "metrology/sweep/sweep.h"

#include "base/os/file.h"
#include "metrology/sweep/sweep_columns.h"
#include "store/output.h"
#include "table/row.h"

#define SERIES_NAMES "series|unit|device|серия|экземпляр|прибор"
#define DIRECTION_NAMES "direction|pass|направление|ход"

enum { SAVED_COLUMNS = 4 }; /* and the direction */

/* Passes are matched by R, which a spreadsheet's steps of 0.01 leave as 1.6199999999999999. */
enum { MATCHED_DECIMALS = 9 };

void sweep_free(struct sweep *sweep)
{
    names_free(&sweep->names);
    free(sweep->readings.items);
    buffer_free(&sweep->notes);
    *sweep = (struct sweep){0};
}

size_t sweep_series(struct sweep *sweep, size_t first, const char *name)
{
    size_t series = first;
    while (series < sweep->names.count && !text_equal(sweep->names.items[series], name))
        series++;
    if (series == sweep->names.count)
        ARRAY_PUSH(&sweep->names, text_duplicate(name));
    return series;
}

bool sweep_has_origin(const struct sweep *sweep, enum origin origin)
{
    FOR_EACH (reading, &sweep->readings)
        if (reading->origin == origin)
            return true;
    return false;
}

struct sweep_reader {
    struct sweep *sweep;
    size_t first_series; /* of this table */
    struct table *table;
    int series_column, direction_column, ratio_column, spo2_column, origin_column;
    struct sweep_columns wide;
    bool seeks_passes;         /* in a further line of the header */
    char *series_name;         /* an empty cell repeats the one above */
    struct sweep_reading last; /* and so does an empty direction */
};

static bool find_columns(struct sweep_reader *reader, bool has_passes, struct error *error)
{
    const struct table *table = reader->table;
    reader->origin_column = table_find(table, ORIGIN_COLUMN);
    reader->direction_column = TABLE_NO_COLUMN;
    bool is_long = table_find(table, SERIES_NAMES) != TABLE_NO_COLUMN &&
                   table_find(table, SWEEP_SPO2_NAMES) != TABLE_NO_COLUMN;
    if (!has_passes && !is_long) {
        reader->wide = sweep_columns_of_units(table);
    } else if (has_passes && table_find(table, DIRECTION_NAMES) == TABLE_NO_COLUMN) {
        reader->wide = sweep_columns_of_passes(table, true);
        reader->seeks_passes = !reader->wide.count;
    }
    if (reader->wide.count || reader->seeks_passes)
        return table_find(table, SWEEP_RATIO_NAMES) != TABLE_NO_COLUMN ||
               table_require(table, SWEEP_RATIO_NAMES, &reader->ratio_column, error);
    return table_choose(table, SERIES_NAMES, &reader->series_column, error) &&
           (!has_passes ||
            table_require(table, DIRECTION_NAMES, &reader->direction_column, error)) &&
           table_require(table, SWEEP_RATIO_NAMES, &reader->ratio_column, error) &&
           table_require(table, SWEEP_SPO2_NAMES, &reader->spo2_column, error);
}

static bool read_direction(struct sweep_reader *reader, struct error *error)
{
    const char *text = row_unguarded(table_text(reader->table, reader->direction_column));
    if (pass_parse(text))
        reader->last.direction = pass_parse(text);
    else if (*text || (reader->direction_column != TABLE_NO_COLUMN && !reader->last.direction))
        return TABLE_FAIL(reader->table, error, _("the direction is up or down, not '%.60s'"),
                          text);
    return true;
}

static bool check_reading(const struct sweep_reader *reader, struct error *error)
{
    const struct sweep *sweep = reader->sweep;
    const struct sweep_reading *last = &reader->last;
    if (!(last->ratio >= 0.001 && last->ratio <= 100))
        return TABLE_FAIL(reader->table, error,
                          _("a reading needs an R of 0.001 to 100, and an SpO2 of 0 to 100"));
    if (sweep->readings.count == SWEEP_READING_LIMIT || sweep->names.count > SWEEP_SERIES_LIMIT)
        return TABLE_FAIL(reader->table, error, _("more than %d readings, or %d series"),
                          SWEEP_READING_LIMIT, SWEEP_SERIES_LIMIT);
    FOR_EACH (other, &sweep->readings)
        if (last->direction && other->direction == last->direction &&
            other->series == last->series && other->ratio == last->ratio)
            return TABLE_FAIL(reader->table, error, _("this pass has R = %s twice"),
                              number_short(last->ratio, 4).text);
    return true;
}

/* Into the series and the direction of `last`. */
static bool read_reading(struct sweep_reader *reader, int ratio_column, int spo2_column,
                         struct error *error)
{
    struct sweep_reading *reading = &reader->last;
    reading->line = table_line(reader->table);
    reading->origin = origin_of_row(reader->table, reader->origin_column);
    if (!table_number(reader->table, ratio_column, &reading->ratio, error) ||
        !read_shown(reader->table, spo2_column, 100, &reading->spo2, error))
        return false;
    reading->ratio = number_round(reading->ratio, MATCHED_DECIMALS);
    if (isnan(reading->spo2))
        return true;
    if (!check_reading(reader, error))
        return false;
    ARRAY_PUSH(&reader->sweep->readings, *reading);
    return true;
}

static bool read_long_row(struct sweep_reader *reader, struct error *error)
{
    const char *name = row_unguarded(table_text(reader->table, reader->series_column));
    if (*name) {
        free(reader->series_name);
        reader->series_name = text_format("%.200s", name);
        text_make_printable(reader->series_name, "");
    }
    reader->last.series = sweep_series(reader->sweep, reader->first_series, reader->series_name);
    return read_direction(reader, error) &&
           read_reading(reader, reader->ratio_column, reader->spo2_column, error);
}

/* A unit is called by its heading, and by its number too where headings repeat. */
static void name_wide_series(struct sweep_reader *reader)
{
    struct names *names = &reader->sweep->names;
    FOR_EACH (column, &reader->wide) {
        const char *heading = column->direction ? "" : table_heading(reader->table, column->spo2);
        bool repeats = false;
        FOR_EACH (other, &reader->wide)
            repeats |=
                other != column && text_equal(heading, table_heading(reader->table, other->spo2));
        if (reader->first_series + column->number <= names->count)
            continue;
        char *name = repeats || !*heading ? text_format("%zu", column->number)
                                          : text_format("%.200s", heading);
        text_make_printable(name, "");
        ARRAY_PUSH(names, name);
        if (!column->direction)
            buffer_printf(&reader->sweep->notes, _("Column %d is taken as the unit '%s'.\n"),
                          column->spo2 + 1, name);
    }
}

/* The lines of a header have no R. */
static bool seek_passes(struct sweep_reader *reader, struct error *error)
{
    double ratio;
    if (number_parse(table_text(reader->table, table_find(reader->table, SWEEP_RATIO_NAMES)),
                     &ratio))
        return table_require(reader->table, DIRECTION_NAMES, &reader->direction_column, error);
    free(reader->wide.items);
    reader->wide = sweep_columns_of_passes(reader->table, false);
    reader->seeks_passes = !reader->wide.count;
    return true;
}

static bool read_row(void *context, struct error *error)
{
    struct sweep_reader *reader = context;
    if (reader->seeks_passes)
        return seek_passes(reader, error);
    if (!reader->wide.count)
        return read_long_row(reader, error);
    if (reader->sweep->names.count == reader->first_series)
        name_wide_series(reader);
    FOR_EACH (column, &reader->wide) {
        reader->last.series = reader->first_series + column->number - 1;
        reader->last.direction = column->direction;
        if (!read_reading(reader, column->ratio, column->spo2, error))
            return false;
    }
    return true;
}

static bool load(struct sweep *sweep, const char *path, bool has_passes, bool to_resume,
                 struct error *error)
{
    struct sweep_reader reader = {
        .sweep = sweep,
        .first_series = sweep->names.count,
        .table = table_open(path, SWEEP_RATIO_NAMES "|" SWEEP_SPO2_NAMES "|" SERIES_NAMES, error),
        .series_name = file_stem(path)};
    bool read =
        reader.table &&
        (!to_resume || origin_check_resumable(reader.table, SAVED_COLUMNS + has_passes, error)) &&
        find_columns(&reader, has_passes, error) &&
        read_rows(reader.table, path, read_row, &reader, &sweep->notes, error);
    table_close(reader.table);
    free(reader.wide.items);
    free(reader.series_name);
    return read;
}

bool sweep_load(struct sweep *sweep, const char *path, bool has_passes, struct error *error)
{
    size_t before = sweep->readings.count;
    return load(sweep, path, has_passes, false, error) &&
           (sweep->readings.count > before ||
            FAIL(error, _("%s: there are no readings in it"), path));
}

bool sweep_resume(struct sweep *sweep, const char *path, bool has_passes, struct error *error)
{
    sweep_free(sweep);
    return !file_exists(path) || load(sweep, path, has_passes, true, error);
}

bool sweep_save(const struct sweep *sweep, const char *path, bool has_passes, struct error *error)
{
    AUTO_FREE struct rows rows = {0};
    row_heading(&rows, has_passes ? "series,direction,r,spo2," ORIGIN_COLUMN
                                  : "unit,r,spo2," ORIGIN_COLUMN);
    FOR_EACH (reading, &sweep->readings) {
        row_text(&rows, sweep->names.items[reading->series]);
        if (has_passes)
            row_text(&rows, reading->direction == PASS_UP ? "up" : "down");
        row_number(&rows, reading->ratio, 4);
        row_number(&rows, reading->spo2, 2);
        row_text(&rows, origin_name(reading->origin));
        row_end(&rows);
    }
    return output_update(path, &rows.text, error);
}
