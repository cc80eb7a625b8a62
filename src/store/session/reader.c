#include "store/session/reader.h"

#include <errno.h>

#include "store/session/sheet_words.h"
#include "table/timestamp.h"

enum { TAIL_SIZE = 512 };

#define TREND_NAMES "time_s|spo2|hr|status|phase|" SHEET_TREND_NAMES
#define EVENT_NAMES "time_s|kind|text|" SHEET_EVENT_NAMES

struct trend_columns {
    int time, values[CHANNEL_COUNT], status, phase, quality, computed;
};

static struct table *open_stored(const char *path, const char *names, struct error *error)
{
    struct table *table = table_open(path, names, error);
    if (table) {
        table_allow_short_end(table);
        table_allow_formula_errors(table);
        sheet_restore_headings(table);
    }
    return table;
}

bool session_table_is_trend(const char *path)
{
    static const char *const OWN[] = {"spo2", "hr", "status", "phase"};
    struct error ignored;
    struct table *table = open_stored(path, TREND_NAMES, &ignored);
    /* Another program's "Time" may be a clock, or in another unit. */
    bool is_trend =
        table && strcasecmp(table_heading(table, table_find(table, "time_s")), "time_s") == 0;
    for (size_t i = 0; is_trend && i < COUNT_OF(OWN); i++)
        is_trend = table_find(table, OWN[i]) != TABLE_NO_COLUMN;
    is_trend = is_trend && table_find(table, "pleth|ir") == TABLE_NO_COLUMN;
    table_close(table);
    return is_trend;
}

/* Also as a sheet of a workbook says it. */
bool session_table_is_simulated(const char *path)
{
    static const char NAMES[] = SIMULATED_COLUMN "|simulated data|данные симулятора";
    struct error ignored;
    struct table *table = table_open(path, NAMES, &ignored);
    bool is_simulated = table && table_next(table, &ignored) == TABLE_ROW &&
                        heading_is_among(table_text(table, table_find(table, NAMES)), "yes|да");
    table_close(table);
    return is_simulated;
}

static bool close_stored(struct note_sink notes, const char *name, struct table *table,
                         enum table_step step)
{
    if (step == TABLE_END)
        table_note_skipped(table, notes, name);
    table_close(table);
    return step == TABLE_END;
}

static bool check_time(const struct table *table, double time_s, struct error *error)
{
    if (isnan(time_s))
        return TABLE_FAIL(table, error, _("the row has values but no time"));
    return fabs(time_s) < 1e8 || TABLE_FAIL(table, error, _("the time is too large"));
}

static bool find_trend_columns(const struct table *table, const struct added_channels *added,
                               struct trend_columns *columns, struct error *error)
{
    if (!table_require(table, "time_s", &columns->time, error))
        return false;
    for (enum channel channel = CHANNEL_READINGS; channel < CHANNEL_COUNT; channel++) {
        const char *key = channel_info(channel, added)->key;
        int *column = &columns->values[channel];
        *column = TABLE_NO_COLUMN;
        if (*key &&
            !(channel <= CHANNEL_HR ? table_require : table_choose)(table, key, column, error))
            return false;
    }
    return table_choose(table, "status", &columns->status, error) &&
           table_choose(table, "phase", &columns->phase, error) &&
           table_choose(table, "quality", &columns->quality, error) &&
           table_choose(table, "computed", &columns->computed, error);
}

static bool read_trend_row(struct table *table, const struct trend_columns *columns,
                           struct trend *trend, struct error *error)
{
    struct trend_row row = trend_row_empty(NAN, STATUS_OK);
    if (!table_number(table, columns->time, &row.time_s, error))
        return false;
    for (enum channel channel = CHANNEL_READINGS; channel < CHANNEL_COUNT; channel++)
        if (!table_number(table, columns->values[channel], &TREND_VALUE(&row, channel), error))
            return false;
    if (!check_time(table, row.time_s, error))
        return false;
    if (trend->count && row.time_s <= trend->items[trend->count - 1].time_s)
        return TABLE_FAIL(table, error, _("the time '%.60s' is not later than the one above it"),
                          table_text(table, columns->time));
    if (trend->count && row.time_s - trend->items[0].time_s > RECORDING_DAYS_LIMIT * DAY_S)
        return TABLE_FAIL(table, error,
                          _("by this line the times span more than %d days; check their unit"),
                          RECORDING_DAYS_LIMIT);
    const char *status = sheet_stored_word(table_text(table, columns->status));
    const char *quality = sheet_stored_word(table_text(table, columns->quality));
    /* The bench gives every row a status. One without is another program's, and may hold codes. */
    if (!*status && !channel_blank_invalid(row.values))
        return TABLE_FAIL(table, error, _("the row has no status, and an impossible reading"));
    if (isnan(row.spo2) && isnan(row.hr))
        row.status = STATUS_NO_DATA;
    if (*status && !status_parse(status, &row.status))
        return TABLE_FAIL(table, error, _("unknown status '%.60s'"), status);
    if (*quality && !quality_parse(quality, &row.quality))
        return TABLE_FAIL(table, error, _("unknown quality '%.60s'"), quality);
    row.computed = strcasecmp(sheet_stored_word(table_text(table, columns->computed)), "yes") == 0;
    ARRAY_PUSH(trend, row);
    return true;
}

static void follow_phase(struct events *phases, double time_s, const char *name)
{
    const char *before = phases->count ? phases->items[phases->count - 1].text : "";
    if (!text_equal(name, before))
        events_add(phases, time_s, *name ? EVENT_PHASE : EVENT_END, name);
}

bool session_read_trend(struct trend_source source, struct trend *trend, struct events *phases,
                        struct error *error)
{
    struct table *table = open_stored(source.path, TREND_NAMES, error);
    struct trend_columns columns;
    enum table_step step = TABLE_FAILED;
    if (table && find_trend_columns(table, source.added, &columns, error))
        while ((step = table_next(table, error)) == TABLE_ROW &&
               read_trend_row(table, &columns, trend, error))
            if (phases)
                follow_phase(phases, trend->items[trend->count - 1].time_s,
                             row_unguarded(sheet_stored_word(table_text(table, columns.phase))));
    struct pulse_course course = {0};
    FOR_EACH (row, trend)
        pulse_course_judge(&course, row);
    return close_stored(source.notes, source.name, table, step);
}

struct event_columns {
    int time, kind, text;
};

static bool read_event(struct note_sink notes, const char *path, struct table *table,
                       const struct event_columns *columns, struct events *events,
                       struct error *error)
{
    double time_s;
    if (!table_number(table, columns->time, &time_s, error) || !check_time(table, time_s, error))
        return false;
    const char *name = table_text(table, columns->kind);
    enum event_kind kind;
    if (event_kind_parse(name, &kind))
        events_add(events, time_s, kind, row_unguarded(table_text(table, columns->text)));
    else
        note_about(notes, path, _("line %ld is left out: unknown kind of event '%.60s'"),
                   table_line(table), name);
    return true;
}

static bool read_events(struct note_sink notes, const char *path, struct events *events,
                        struct error *error)
{
    struct table *table = open_stored(path, EVENT_NAMES, error);
    struct event_columns columns;
    enum table_step step = TABLE_FAILED;
    if (table && table_require(table, "time_s", &columns.time, error) &&
        table_require(table, "kind", &columns.kind, error) &&
        table_require(table, "text", &columns.text, error))
        do
            step = table_next(table, error);
        while (step == TABLE_ROW && read_event(notes, path, table, &columns, events, error));
    return close_stored(notes, path, table, step);
}

/* As a spreadsheet may have rewritten it. One that cannot be read is kept, and shown as it is. */
static void restore_start(struct session_info *info, const char *text)
{
    struct timestamp stamp;
    if (!timestamp_parse(text, &stamp) || !stamp.has_date || isnan(stamp.clock_s))
        return;
    double day = fmin(stamp.day[0], stamp.day[1]);
    if (day == fmax(stamp.day[0], stamp.day[1]))
        timestamp_format(info->start, sizeof info->start, day * DAY_S + stamp.clock_s,
                         stamp.offset_s);
}

/* A workbook's sheet of facts, whose first row names the subject. */
static void read_about(const char *path, struct session_info *info)
{
    struct error ignored;
    static const char NAMES[] = "subject|обследуемый|испытуемый";
    struct table *table = table_open(path, NAMES, &ignored);
    char recorded[64] = "";
    bool is_about = table && table_is_workbook(table) && table_find(table, NAMES) == 0;
    if (is_about)
        text_copy(info->subject, sizeof info->subject, table_heading(table, 1));
    while (is_about && table_next(table, &ignored) == TABLE_ROW) {
        const char *key = table_text(table, 0), *value = table_text(table, 1);
        if (heading_is_among(key, "recorded|дата и время записи"))
            text_copy(recorded, sizeof recorded, value);
        else if (heading_is_among(key, "device|прибор"))
            text_copy(info->device, sizeof info->device, value);
    }
    text_make_printable(info->subject, "");
    text_make_printable(info->device, "");
    restore_start(info, recorded);
    table_close(table);
}

bool session_read_lone_trend(struct trend_source source, struct trend *trend, struct events *events,
                             struct session_info *info, struct error *error)
{
    struct table *table =
        open_stored(source.path, "kind|text|" SHEET_EVENT_NAMES, &(struct error){""});
    bool has_events =
        table && table_is_workbook(table) && table_find(table, "kind") != TABLE_NO_COLUMN;
    table_close(table);
    read_about(source.path, info);
    return session_read_trend(source, trend, has_events ? NULL : events, error) &&
           (!has_events || read_events(source.notes, source.path, events, error));
}

/* Why a file that is there cannot be read is for its reader to say. */
static bool is_present(const char *path)
{
    FILE *file = fopen(path, "rbe");
    if (!file)
        return errno != ENOENT && errno != ENOTDIR;
    char start[BUFSIZ];
    size_t size = fread(start, 1, sizeof start, file);
    fclose(file);
    return size == sizeof start || memchr(start, '\n', size) || memchr(start, '\r', size);
}

void session_find_part(struct session *session, const char *folder, enum session_part part)
{
    char *path = part_path(folder, part);
    if (is_present(path))
        session->paths[part] = path;
    else
        free(path);
}

bool session_open(struct session *session, const char *folder, struct note_sink notes,
                  struct error *error)
{
    *session = (struct session){.info = SESSION_INFO_UNKNOWN};
    session_find_part(session, folder, PART_INFO);
    session_find_part(session, folder, PART_TREND);
    session_find_part(session, folder, PART_EVENTS);
    const char *info = session->paths[PART_INFO], *events = session->paths[PART_EVENTS];
    if (info && !session_info_read(info, &session->info, error))
        return false;
    restore_start(&session->info, session->info.start);
    return !events || read_events(notes, events, &session->events, error);
}

void session_close(struct session *session)
{
    for (enum session_part part = PART_INFO; part < PART_COUNT; part++)
        free(session->paths[part]);
    events_free(&session->events);
}

double session_length_s(const struct session *session)
{
    FILE *file = session->paths[PART_TREND] ? fopen(session->paths[PART_TREND], "rbe") : NULL;
    if (!file)
        return NAN;
    if (fseek(file, -TAIL_SIZE, SEEK_END) != 0)
        rewind(file);
    char tail[TAIL_SIZE + 1];
    tail[fread(tail, 1, TAIL_SIZE, file)] = '\0';
    fclose(file);
    double time_s = NAN;
    for (const char *at = strchr(tail, '\n'); at && strchr(at + 1, '\n'); at = strchr(at + 1, '\n'))
        if (at[1] >= '0' && at[1] <= '9')
            time_s = (double)strtol(at + 1, NULL, 10);
    return time_s;
}
