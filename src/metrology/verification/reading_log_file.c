/* Readings to and from a table, in the long layout or in that of a paper form. */

#include "metrology/verification/reading_log.h"
#include "store/output.h"

#define CHANNEL_NAMES "channel|quantity|parameter|канал|величина|параметр|通道|项目"
#define SETPOINT_NAMES                                                                                                                 \
    "setpoint|set|set value|reference|nominal|задано|заданное|заданное значение|установлено|" \
    "уставка|эталон|S МППО|F МППО|设定值"
#define DERIVED_NAMES "d|ds|df|Δ|ΔS|ΔF|delta|dev|deviation|error|err|откл|отклонение|погрешность"
#define READING_NAMES                                                                                       \
    "reading|readings|value|measured|measurement|показание|показания|измерение|" \
    "измерено|измеренное значение|значение|S|F|测得值"

/* Besides channels and items, the column of channels has these. */
#define LIMIT_ROW "limit"
#define SUPERSEDED_ROW "superseded " /* and the channel or item */
#define CHANNELS_ROW "run channels"
#define DEVICE_ROW "run device"
#define CURVE_ROW "run curve"
#define SETTLING_ROW "run settling"

#define SAVED_HEADING "channel,setpoint,reading," ORIGIN_COLUMN ",time,note,ratio"

enum { SAVED_COLUMNS = 7, OLDER_SAVED_COLUMNS = 4 };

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
    int channel_column, setpoint_column, origin_column, time_column, note_column, ratio_column;
    struct repeat_columns repeats;
    /* An empty cell repeats the one above, as a merged cell does. */
    const struct measurand *channel;
    double setpoint;
    bool limits_lack_note, to_resume;
};

static bool find_columns(struct readings_reader *reader, struct error *error)
{
    table_keep_rows(reader->table, LIMIT_ROW);
    table_allow_short_rows(reader->table); /* an answer has one cell, not one for each repeat */
    const struct table *table = reader->table;
    struct numbered_heading first;
    reader->origin_column = table_find(table, ORIGIN_COLUMN);
    reader->time_column = table_find(table, "time");
    reader->note_column = table_find(table, "note");
    reader->ratio_column = table_find(table, "ratio");
    return table_require(table, CHANNEL_NAMES, &reader->channel_column, error) &&
           table_require(table, SETPOINT_NAMES, &reader->setpoint_column, error) &&
           ((find_first_repeat(table, &first) && add_repeats(table, first, &reader->repeats)) ||
            TABLE_FAIL(
                table, error,
                _("the header needs a column 'reading', or one for each repeat: 1, 2, 3...")));
}

/* What a row holds that is no reading. */
static const char *text_of_row(const struct readings_reader *reader)
{
    return row_unguarded(table_text(reader->table, reader->repeats.items[0]));
}

static struct provenance provenance_of_row(const struct readings_reader *reader)
{
    const char *note = table_text(reader->table, reader->note_column);
    struct provenance provenance = {.origin = origin_of_row(reader->table, reader->origin_column),
                                    .is_flagged = heading_has_word(note, "flagged"),
                                    .is_computed = heading_has_word(note, "computed")};
    text_copy(provenance.time.text, sizeof provenance.time.text,
              table_text(reader->table, reader->time_column));
    return provenance;
}

static bool read_answer(struct readings_reader *reader, const struct step *step,
                        const struct item *item, struct error *error)
{
    struct answer answer;
    if (*table_text(reader->table, reader->setpoint_column))
        return TABLE_FAIL(reader->table, error,
                          _("'%s' has no setpoint; its answer goes in the column of readings"),
                          item->name);
    if (reading_log_find_answer(reader->readings, item))
        return TABLE_FAIL(reader->table, error, _("'%s' is answered twice"), item->name);
    if (!*text_of_row(reader))
        return true;
    if (!answer_parse(step, item, text_of_row(reader), &answer, error))
        return TABLE_FAIL(reader->table, error, "%s: %s", item->name, error->text);
    answer.time = provenance_of_row(reader).time;
    reading_log_add_answer(reader->readings, answer);
    return true;
}

/* "spo2 = 80..99 within 2", as a profile has it. The source says whose limit it is. */
static bool read_limit(struct readings_reader *reader, struct error *error)
{
    struct tolerances *saved = &reader->readings->saved;
    char *text = text_duplicate(text_of_row(reader)), *range = text;
    const struct measurand *channel =
        procedure_find_channel(reader->readings->procedure, text_trim(strsep(&range, "=")));
    struct limit limit;
    bool is_limit = channel && range && limit_parse(channel->name, text_trim(range), &limit);
    free(text);
    if (!is_limit)
        return TABLE_FAIL(reader->table, error,
                          _("a saved limit reads like 'spo2 = 80..99 within 2'"));
    if (saved->limits.count == TOLERANCES_RANGE_LIMIT)
        return TABLE_FAIL(reader->table, error, _("more than %d ranges"), TOLERANCES_RANGE_LIMIT);
    ARRAY_PUSH(&saved->limits, limit);
    const char *source = row_unguarded(table_text(reader->table, reader->origin_column));
    if (!saved->source)
        saved->source = text_duplicate(*source ? source : reader->path);
    /* A file without the note may have got the usual device's limits for any model. */
    const char *note = table_text(reader->table, reader->note_column);
    reader->readings->saved_were_given =
        *note ? text_equal(note, "given") : !text_equal(source, USUAL_DEVICE);
    reader->limits_lack_note = !*note;
    return true;
}

static bool read_value(struct readings_reader *reader, int column, double *value,
                       struct error *error)
{
    enum live_channel live = reader->channel->live_channel;
    double most = live == LIVE_CHANNEL_SPO2 ? live_channel_most(live) : INFINITY;
    if (!(live ? read_shown(reader->table, column, most, value, error)
               : table_number(reader->table, column, value, error)))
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
    double ratio;
    if (!table_number(reader->table, reader->ratio_column, &ratio, error))
        return false;
    point->ratio = isnan(ratio) ? point->ratio : ratio;
    FOR_EACH (column, &reader->repeats) {
        double value;
        if (!read_value(reader, *column, &value, error))
            return false;
        if (!isnan(value))
            point_add_value(point, value, provenance_of_row(reader));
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

static bool read_superseded(struct readings_reader *reader, const char *name, struct error *error)
{
    const struct step *step;
    struct superseded old = {.item = procedure_find_item(reader->readings->procedure, name, &step),
                             .provenance = provenance_of_row(reader)};
    if (old.item)
        old.text = text_duplicate(text_of_row(reader));
    else if (!read_point(reader, name, error) ||
             !read_value(reader, reader->repeats.items[0], &old.value, error))
        return false;
    old.channel = reader->channel;
    old.setpoint = reader->setpoint;
    ARRAY_PUSH(&reader->readings->superseded, old);
    return true;
}

static bool read_run_row(struct readings_reader *reader, const char *name, struct error *error)
{
    struct reading_log *readings = reader->readings;
    const char *text = text_of_row(reader);
    if (text_equal(name, SETTLING_ROW))
        return table_number(reader->table, reader->repeats.items[0], &readings->settled_s, error);
    if (text_equal(name, DEVICE_ROW)) {
        reading_log_set_device(readings, text);
    } else if (text_equal(name, CURVE_ROW)) {
        free(readings->curve);
        readings->curve = text_duplicate(text);
    } else if (text_equal(text, "all")) {
        readings->asks_all = true;
    } else if (!(readings->only = procedure_require_channel(readings->procedure, text, error))) {
        return TABLE_FAIL(reader->table, error, "%s", error->text);
    }
    return true;
}

static bool read_row(void *context, struct error *error)
{
    struct readings_reader *reader = context;
    const char *name = table_text(reader->table, reader->channel_column);
    const struct step *step;
    const struct item *item = procedure_find_item(reader->readings->procedure, name, &step);
    const char *note = table_text(reader->table, reader->note_column);
    if (reader->to_resume &&
        !heading_is_among(note, "|flagged|computed|flagged computed|given|inferred"))
        return TABLE_FAIL(reader->table, error,
                          _("a guided run would rewrite the note '%.60s'; move it out of the file"),
                          note);
    if (*name)
        reader->channel = NULL;
    if (item)
        return read_answer(reader, step, item, error);
    if (text_equal(name, LIMIT_ROW))
        return read_limit(reader, error);
    if (text_starts_with(name, SUPERSEDED_ROW))
        return read_superseded(reader, name + strlen(SUPERSEDED_ROW), error);
    if (text_equal(name, CHANNELS_ROW) || text_equal(name, DEVICE_ROW) ||
        text_equal(name, CURVE_ROW) || text_equal(name, SETTLING_ROW))
        return read_run_row(reader, name, error);
    if (text_starts_with(name, JOURNAL_ROW))
        return reader->readings->is_journal_copy = true;
    return is_second_header(reader) ||
           (read_point(reader, name, error) && read_values(reader, error));
}

static bool check_resumable(const struct readings_reader *reader, struct error *error)
{
    bool is_current = reader->time_column != TABLE_NO_COLUMN &&
                      reader->note_column != TABLE_NO_COLUMN &&
                      reader->ratio_column != TABLE_NO_COLUMN;
    return origin_check_resumable(reader->table, is_current ? SAVED_COLUMNS : OLDER_SAVED_COLUMNS,
                                  error);
}

bool reading_log_load(struct reading_log *readings, const char *path, bool to_resume,
                      struct error *error)
{
    struct readings_reader reader = {
        .readings = readings,
        .path = path,
        .to_resume = to_resume,
        .table = table_open(path, CHANNEL_NAMES "|" SETPOINT_NAMES "|" READING_NAMES, error)};
    bool read = reader.table && find_columns(&reader, error) &&
                (!to_resume || check_resumable(&reader, error)) &&
                read_rows(reader.table, path, read_row, &reader, &readings->notes, error);
    table_close(reader.table);
    free(reader.repeats.items);
    readings->is_simulated = reading_log_has_origin(readings, ORIGIN_SIMULATED);
    /* The demo of such a file stood in for the device, whatever it was called. */
    readings->saved_were_given |= readings->is_simulated && reader.limits_lack_note;
    return read;
}

static void end_row(struct rows *rows, const char *source, const char *time, const char *note,
                    double ratio)
{
    row_text(rows, source);
    row_text(rows, time);
    row_text(rows, note);
    row_number(rows, ratio, WRITTEN_DECIMALS);
    row_end(rows);
}

static void begin_text_row(struct rows *rows, const char *name, const char *text)
{
    row_text(rows, name);
    row_text(rows, "");
    row_text(rows, text);
}

void reading_log_add_text_row(struct rows *rows, const char *name, const char *text)
{
    if (!text || !*text)
        return;
    begin_text_row(rows, name, text);
    end_row(rows, "", "", "", NAN);
}

static void add_answer_row(struct rows *rows, const char *name, const char *text,
                           struct date_text time)
{
    begin_text_row(rows, name, text);
    end_row(rows, origin_name(ORIGIN_TYPED), time.text, "", NAN);
}

/* Without a provenance, it only keeps the place of a point that has no readings. */
static void add_reading_row(struct rows *rows, const char *name, const struct point *point,
                            double value, const struct provenance *taken)
{
    AUTO_FREE struct buffer note = {0};
    if (taken && taken->is_flagged)
        buffer_add_item(&note, " ", "flagged");
    if (taken && taken->is_computed)
        buffer_add_item(&note, " ", "computed");
    row_text(rows, name);
    row_number(rows, point->setpoint, WRITTEN_DECIMALS);
    row_number(rows, value, WRITTEN_DECIMALS);
    end_row(rows, taken ? origin_name(taken->origin) : "", taken ? taken->time.text : "",
            buffer_text(&note), point->ratio);
}

/* Limits that all come from the procedure need no saving. */
static void add_limit_rows(struct rows *rows, const struct reading_log *readings)
{
    const struct tolerances *tolerances = reading_log_tolerances(readings);
    bool were_given = readings->is_given || readings->saved_were_given;
    if (!tolerances->source)
        return;
    FOR_EACH (limit, &tolerances->limits) {
        AUTO_FREE struct buffer text = {0};
        buffer_printf(&text, "%s = ", limit->channel);
        limit_add_text(limit, &text);
        begin_text_row(rows, LIMIT_ROW, buffer_text(&text));
        end_row(rows, tolerances->source, "", were_given ? "given" : "inferred", NAN);
    }
}

static void add_superseded_row(struct rows *rows, const struct superseded *old)
{
    AUTO_FREE char *name =
        text_format(SUPERSEDED_ROW "%s", old->item ? old->item->name : old->channel->name);
    if (old->item)
        add_answer_row(rows, name, old->text, old->provenance.time);
    else
        add_reading_row(rows, name, &(struct point){.setpoint = old->setpoint, .ratio = NAN},
                        old->value, &old->provenance);
}

void reading_log_add_rows(const struct reading_log *readings, struct rows *rows)
{
    row_heading(rows, SAVED_HEADING);
    add_limit_rows(rows, readings);
    /* Other procedures need every channel anyway. */
    if (readings->procedure->channels_alone)
        reading_log_add_text_row(rows, CHANNELS_ROW,
                                 readings->only       ? readings->only->name
                                 : readings->asks_all ? "all"
                                                      : NULL);
    reading_log_add_text_row(rows, DEVICE_ROW, readings->device);
    reading_log_add_text_row(rows, CURVE_ROW, readings->curve);
    reading_log_add_text_row(rows, SETTLING_ROW, number_short(readings->settled_s, 1).text);
    FOR_EACH (answer, &readings->answers)
        add_answer_row(rows, answer->item->name, answer->text, answer->time);
    FOR_EACH (point, &readings->points) {
        if (!point->values.count)
            add_reading_row(rows, point->channel->name, point, NAN, NULL);
        for (size_t i = 0; i < point->values.count; i++)
            add_reading_row(rows, point->channel->name, point, point->values.items[i],
                            &point->provenances.items[i]);
    }
    FOR_EACH (old, &readings->superseded)
        add_superseded_row(rows, old);
}

bool reading_log_save(const struct reading_log *readings, const char *path, struct error *error)
{
    AUTO_FREE struct rows rows = {0};
    reading_log_add_rows(readings, &rows);
    return output_update(path, &rows.text, error);
}
