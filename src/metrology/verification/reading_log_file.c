/* Readings to and from a table, in the long layout or in that of a paper form. */

#include "metrology/verification/reading_log.h"
#include "store/output.h"
#include "table/row.h"

#define CHANNEL_NAMES "channel|quantity|parameter|канал|величина|параметр|通道|项目"
#define SETPOINT_NAMES                                                                                                                 \
    "setpoint|set|set value|reference|nominal|задано|заданное|заданное значение|установлено|" \
    "уставка|эталон|S МППО|F МППО|设定值"
#define DERIVED_NAMES "d|ds|df|Δ|ΔS|ΔF|delta|dev|deviation|error|err|откл|отклонение|погрешность"
#define READING_NAMES                                                                                       \
    "reading|readings|value|measured|measurement|показание|показания|измерение|" \
    "измерено|измеренное значение|значение|S|F|测得值"

#define LIMIT_ROW "limit" /* in the column of channels */

enum { SAVED_COLUMNS = 4 };

struct repeat_columns ARRAY_OF(int);

/* A heading such as "Reading 3, %" or "第 3 次", split into "reading" and 3. */
struct numbered_heading {
    char stem[sizeof(struct heading){0}.whole];
    long number; /* 0 for none */
};

static struct numbered_heading split_heading(const char *text)
{
    struct heading heading = heading_parse(text);
    heading.whole[heading.name_size] = '\0';
    size_t before = strcspn(heading.whole, "0123456789");
    struct numbered_heading split = {.number = strtol(heading.whole + before, NULL, 10)};
    memcpy(split.stem, heading.whole, before);
    return split;
}

/* The heading whose stem the repeats share: the first that is numbered 1, or else that of the
 * readings. Returns whether there is one. */
static bool find_first_repeat(const struct table *table, struct numbered_heading *first)
{
    for (int column = 0; column < table_width(table); column++) {
        *first = split_heading(table_heading(table, column));
        if (first->number == 1 && !name_is_among(first->stem, DERIVED_NAMES))
            return true;
    }
    int column = table_find(table, READING_NAMES);
    *first = split_heading(table_heading(table, column));
    return column != TABLE_NO_COLUMN;
}

/* Where the numbering starts again, the form's deviations begin. A heading merged over several
 * columns leaves the later ones unnamed. Returns whether the numbers run without a gap. */
static bool add_repeats(const struct table *table, struct numbered_heading first,
                        struct repeat_columns *repeats)
{
    bool is_repeat = false;
    long numberings = 0, named = 0, highest = 0;
    for (int column = 0; column < table_width(table) + CHANNEL_REPEAT_LIMIT; column++) {
        const char *heading = table_heading(table, column);
        struct numbered_heading split = split_heading(heading);
        bool counts_on = is_repeat && !*split.stem && split.number > 1; /* "reading 1", "2" */
        bool is_alike =
            counts_on || (text_equal(split.stem, first.stem) && (*split.stem || split.number));
        numberings += is_alike && split.number == 1;
        if (*heading)
            is_repeat = is_alike && numberings < 2;
        if (!is_repeat)
            continue;
        ARRAY_PUSH(repeats, column);
        named += *heading != '\0';
        highest = split.number > highest ? split.number : highest;
    }
    return named >= highest;
}

struct readings_reader {
    struct reading_log *readings;
    const char *path;
    struct table *table;
    int channel_column, setpoint_column, origin_column;
    struct repeat_columns repeats;
    /* An empty cell repeats the one above, as a merged cell does. */
    const struct measurand *channel;
    double setpoint;
};

static bool find_columns(struct readings_reader *reader, struct error *error)
{
    const struct table *table = reader->table;
    struct numbered_heading first;
    reader->origin_column = table_find(table, ORIGIN_COLUMN);
    return table_require(table, CHANNEL_NAMES, &reader->channel_column, error) &&
           table_require(table, SETPOINT_NAMES, &reader->setpoint_column, error) &&
           ((find_first_repeat(table, &first) && add_repeats(table, first, &reader->repeats)) ||
            TABLE_FAIL(
                table, error,
                _("the header needs a column 'reading', or one for each repeat: 1, 2, 3...")));
}

static bool read_answer(struct readings_reader *reader, const struct step *step,
                        const struct item *item, struct error *error)
{
    const char *text = row_unguarded(table_text(reader->table, reader->repeats.items[0]));
    reader->channel = NULL;
    if (*table_text(reader->table, reader->setpoint_column))
        return TABLE_FAIL(reader->table, error,
                          _("'%s' has no setpoint; its answer goes in the column of readings"),
                          item->name);
    if (reading_log_find_answer(reader->readings, item))
        return TABLE_FAIL(reader->table, error, _("'%s' is answered twice"), item->name);
    return !*text || reading_log_answer(reader->readings, step, item, text, error) ||
           TABLE_FAIL(reader->table, error, "%s: %s", item->name, error->text);
}

/* "spo2 = 80..99 within 2", as a profile has it. The source says whose limit it is. */
static bool read_limit(struct readings_reader *reader, struct error *error)
{
    struct tolerances *saved = &reader->readings->saved;
    char *text = text_duplicate(table_text(reader->table, reader->repeats.items[0])), *range = text;
    const struct measurand *channel =
        procedure_find_channel(reader->readings->procedure, text_trim(strsep(&range, "=")));
    struct limit limit;
    bool is_limit = channel && range && limit_parse(channel->name, text_trim(range), &limit);
    free(text);
    reader->channel = NULL;
    if (!is_limit)
        return TABLE_FAIL(reader->table, error,
                          _("a saved limit reads like 'spo2 = 80..99 within 2'"));
    if (saved->limits.count == TOLERANCES_RANGE_LIMIT)
        return TABLE_FAIL(reader->table, error, _("more than %d ranges"), TOLERANCES_RANGE_LIMIT);
    ARRAY_PUSH(&saved->limits, limit);
    const char *source = row_unguarded(table_text(reader->table, reader->origin_column));
    if (!saved->source)
        saved->source = text_duplicate(*source ? source : reader->path);
    return true;
}

static bool read_value(struct readings_reader *reader, int column, double *value,
                       struct error *error)
{
    if (!table_number(reader->table, column, value, error))
        return false;
    return !(fabs(*value) > READING_LOG_VALUE_LIMIT) ||
           TABLE_FAIL(reader->table, error, _("%g is too large for a reading"), *value);
}

/* Such a channel holds its readings to a band, and its setpoint is only the middle of that. */
static bool is_band(const struct measurand *channel)
{
    return channel->coverage == COVERAGE_LISTED && channel->setpoints.count == 1;
}

static bool read_point(struct readings_reader *reader, const char *name, struct error *error)
{
    double setpoint;
    if (*name || !reader->channel) {
        reader->channel = procedure_require_channel(reader->readings->procedure, name, error);
        if (!reader->channel)
            return TABLE_FAIL(reader->table, error, "%s", error->text);
        const struct doubles *listed = &reader->channel->setpoints;
        reader->setpoint = listed->count == 1 ? listed->items[0] : NAN;
    }
    if (!read_value(reader, reader->setpoint_column, &setpoint, error))
        return false;
    if (*table_text(reader->table, reader->setpoint_column) && !is_band(reader->channel))
        reader->setpoint = number_round(setpoint, WRITTEN_DECIMALS);
    return !isnan(reader->setpoint) ||
           TABLE_FAIL(reader->table, error, _("the setpoint is missing"));
}

static bool read_values(struct readings_reader *reader, struct error *error)
{
    struct point *point =
        reading_log_add_point(reader->readings, reader->channel, reader->setpoint);
    FOR_EACH (column, &reader->repeats) {
        double value;
        if (!read_value(reader, *column, &value, error))
            return false;
        if (!isnan(value))
            point_add_value(point, value, origin_of_row(reader->table, reader->origin_column));
    }
    if (reader->readings->points.count > READING_LOG_POINT_LIMIT ||
        point->values.count > READING_LOG_REPEAT_LIMIT)
        return TABLE_FAIL(reader->table, error, _("more than %d points, or %d readings at one"),
                          READING_LOG_POINT_LIMIT, READING_LOG_REPEAT_LIMIT);
    return true;
}

/* The second line of a paper form's header numbers the repeats. */
static bool is_second_header(const struct readings_reader *reader)
{
    return !reader->readings->points.count && !*table_text(reader->table, reader->channel_column) &&
           !*table_text(reader->table, reader->setpoint_column) &&
           split_heading(table_text(reader->table, reader->repeats.items[0])).number == 1;
}

static bool read_row(struct readings_reader *reader, struct error *error)
{
    const char *name = table_text(reader->table, reader->channel_column);
    const struct step *step;
    const struct item *item = procedure_find_item(reader->readings->procedure, name, &step);
    if (item)
        return read_answer(reader, step, item, error);
    if (text_equal(name, LIMIT_ROW))
        return read_limit(reader, error);
    return is_second_header(reader) ||
           (read_point(reader, name, error) && read_values(reader, error));
}

bool reading_log_load(struct reading_log *readings, const char *path, bool to_resume,
                      struct error *error)
{
    struct readings_reader reader = {
        .readings = readings,
        .path = path,
        .table = table_open(path, CHANNEL_NAMES "|" SETPOINT_NAMES "|" READING_NAMES, error)};
    enum table_step step = TABLE_FAILED;
    if (reader.table &&
        (!to_resume || origin_check_resumable(reader.table, SAVED_COLUMNS, error)) &&
        find_columns(&reader, error))
        do
            step = table_next(reader.table, error);
        while (step == TABLE_ROW && read_row(&reader, error));
    table_close(reader.table);
    free(reader.repeats.items);
    return step == TABLE_END;
}

static void add_text_row(struct rows *rows, const char *name, const char *text, const char *source)
{
    row_text(rows, name);
    row_text(rows, "");
    row_text(rows, text);
    row_text(rows, source);
    row_end(rows);
}

/* Limits that all come from the procedure need no saving. */
static void add_limit_rows(struct rows *rows, const struct tolerances *tolerances)
{
    if (!tolerances->source)
        return;
    FOR_EACH (limit, &tolerances->limits) {
        AUTO_FREE struct buffer text = {0};
        buffer_printf(&text, "%s = ", limit->channel);
        limit_add_text(limit, &text);
        add_text_row(rows, LIMIT_ROW, buffer_text(&text), tolerances->source);
    }
}

/* A point without readings keeps its place by an empty one. */
static void add_point_rows(struct rows *rows, const struct point *point)
{
    for (size_t i = 0; i == 0 || i < point->values.count; i++) {
        bool is_taken = i < point->values.count;
        row_text(rows, point->channel->name);
        row_number(rows, point->setpoint, WRITTEN_DECIMALS);
        row_number(rows, is_taken ? point->values.items[i] : NAN, WRITTEN_DECIMALS);
        row_text(rows, is_taken ? origin_name(point->origins.items[i]) : "");
        row_end(rows);
    }
}

bool reading_log_save(const struct reading_log *readings, const char *path, struct error *error)
{
    AUTO_FREE struct rows rows = {0};
    row_heading(&rows, "channel,setpoint,reading," ORIGIN_COLUMN);
    add_limit_rows(&rows, reading_log_tolerances(readings));
    FOR_EACH (answer, &readings->answers)
        add_text_row(&rows, answer->item->name, answer->text, origin_name(ORIGIN_TYPED));
    FOR_EACH (point, &readings->points)
        add_point_rows(&rows, point);
    return output_update(path, &rows.text, error);
}
