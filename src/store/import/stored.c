#include "store/import/stored.h"

#include <stddef.h>
#include <strings.h>

#include "base/core/language.h"
#include "base/core/text.h"
#include "table/timestamp.h"

static const struct {
    const char *name;
    size_t offset;
} NUMBERS[] = {
    {"time_s", offsetof(struct trend_row, time_s)},
    {"spo2", offsetof(struct trend_row, spo2)},
    {"hr", offsetof(struct trend_row, hr)},
    {"pi", offsetof(struct trend_row, pi)},
    {"amplitude", offsetof(struct trend_row, amplitude)},
    {"bench_spo2", offsetof(struct trend_row, bench_spo2)},
    {"bench_hr", offsetof(struct trend_row, bench_hr)},
    {"breathing_rate", offsetof(struct trend_row, breathing_rate)},
};

#define TREND_NAMES "time_s|spo2|hr|status|phase"

struct trend_columns {
    int numbers[COUNT_OF(NUMBERS)], status, phase, quality, computed;
};

bool stored_is_trend(const struct feed *feed)
{
    static const char *const OWN[] = {"spo2", "hr", "status", "phase"};
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        if (feed->options.columns[column])
            return false;
    struct error ignored;
    struct table *table = table_open(feed->path, TREND_NAMES, &ignored);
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
bool stored_is_simulated(const struct feed *feed)
{
    static const char NAMES[] = SIMULATED_COLUMN "|simulated data|данные симулятора";
    struct error ignored;
    struct table *table = table_open(feed->path, NAMES, &ignored);
    bool is_simulated = table && table_next(table, &ignored) == TABLE_ROW &&
                        heading_is_among(table_text(table, table_find(table, NAMES)), "yes|да");
    table_close(table);
    return is_simulated;
}

static struct table *open_stored(const struct feed *feed, const char *names, struct error *error)
{
    struct table *table = table_open(feed->path, names, error);
    if (table)
        table_allow_short_end(table);
    return table;
}

static bool close_stored(const struct feed *feed, struct table *table, enum table_step step)
{
    if (step == TABLE_END)
        feed_note_cut_rows(feed, table);
    table_close(table);
    return step == TABLE_END;
}

static bool check_time(const struct table *table, double time_s, struct error *error)
{
    if (isnan(time_s))
        return TABLE_FAIL(table, error, _("the row has values but no time"));
    return fabs(time_s) < 1e8 || TABLE_FAIL(table, error, _("the time is too large"));
}

static bool find_trend_columns(const struct table *table, struct trend_columns *columns,
                               struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        if (!(i < 3 ? table_require : table_choose)(table, NUMBERS[i].name, &columns->numbers[i],
                                                    error))
            return false;
    return table_choose(table, "status", &columns->status, error) &&
           table_choose(table, "phase", &columns->phase, error) &&
           table_choose(table, "quality", &columns->quality, error) &&
           table_choose(table, "computed", &columns->computed, error);
}

/* The bench gives every row a status. One without is another program's, and may hold its codes. */
static bool drop_codes(struct trend_row *row)
{
    struct sample sample = {.spo2 = row->spo2, .hr = row->hr, .pi = row->pi};
    bool is_possible = sample_drop_impossible(&sample);
    row->spo2 = sample.spo2;
    row->hr = sample.hr;
    row->pi = sample.pi;
    return is_possible;
}

static bool read_trend_row(struct table *table, const struct trend_columns *columns,
                           struct trend *trend, struct error *error)
{
    struct trend_row row = trend_row_empty(NAN, STATUS_OK);
    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++)
        if (!table_number(table, columns->numbers[i], (double *)((char *)&row + NUMBERS[i].offset),
                          error))
            return false;
    if (!check_time(table, row.time_s, error))
        return false;
    if (trend->count && row.time_s <= trend->items[trend->count - 1].time_s)
        return TABLE_FAIL(table, error, _("the time '%.60s' is not later than the one above it"),
                          table_text(table, columns->numbers[0]));
    if (trend->count && row.time_s - trend->items[0].time_s > RECORDING_DAYS_LIMIT * DAY_S)
        return TABLE_FAIL(table, error,
                          _("by this line the times span more than %d days; check their unit"),
                          RECORDING_DAYS_LIMIT);
    const char *status = table_text(table, columns->status);
    const char *quality = table_text(table, columns->quality);
    if (!*status && !drop_codes(&row))
        return TABLE_FAIL(table, error, _("the row has no status, and an impossible reading"));
    if (isnan(row.spo2) && isnan(row.hr))
        row.status = STATUS_NO_DATA;
    if (*status && !status_parse(status, &row.status))
        return TABLE_FAIL(table, error, _("unknown status '%.60s'"), status);
    if (*quality && !quality_parse(quality, &row.quality))
        return TABLE_FAIL(table, error, _("unknown quality '%.60s'"), quality);
    row.computed = strcasecmp(table_text(table, columns->computed), "yes") == 0;
    ARRAY_PUSH(trend, row);
    return true;
}

static void follow_phase(struct events *phases, double time_s, const char *name)
{
    const char *before = phases->count ? phases->items[phases->count - 1].text : "";
    if (!text_equal(name, before))
        events_add(phases, time_s, *name ? EVENT_PHASE : EVENT_END, name);
}

bool stored_read_trend(const struct feed *feed, struct trend *trend, struct events *phases,
                       struct error *error)
{
    struct table *table = open_stored(feed, TREND_NAMES, error);
    struct trend_columns columns;
    enum table_step step = TABLE_FAILED;
    if (table && find_trend_columns(table, &columns, error))
        while ((step = table_next(table, error)) == TABLE_ROW &&
               read_trend_row(table, &columns, trend, error))
            if (phases)
                follow_phase(phases, trend->items[trend->count - 1].time_s,
                             row_unguarded(table_text(table, columns.phase)));
    return close_stored(feed, table, step);
}

struct event_columns {
    int time, kind, text;
};

static bool read_event(const struct feed *feed, struct table *table,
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
        feed_note(feed, _("line %ld is left out: unknown kind of event '%.60s'"), table_line(table),
                  name);
    return true;
}

bool stored_read_events(const struct feed *feed, struct events *events, struct error *error)
{
    struct table *table = open_stored(feed, "time_s|kind|text", error);
    struct event_columns columns;
    enum table_step step = TABLE_FAILED;
    if (table && table_require(table, "time_s", &columns.time, error) &&
        table_require(table, "kind", &columns.kind, error) &&
        table_require(table, "text", &columns.text, error))
        do
            step = table_next(table, error);
        while (step == TABLE_ROW && read_event(feed, table, &columns, events, error));
    return close_stored(feed, table, step);
}
