/* A session's pleth.csv, where the device sent beat intervals and no waveform. */
#include "store/import/feed.h"
#include "table/table.h"
#include "table/timestamp.h"

bool import_intervals_recognises(const char *path)
{
    struct error ignored;
    struct table *table = table_open(path, "time_s", &ignored);
    bool has_them = table && table_find(table, INTERVAL_KEY) != TABLE_NO_COLUMN;
    table_close(table);
    return has_them;
}

static bool read_interval(struct table *table, double last_s, struct sample *sample,
                          struct error *error)
{
    double interval_ms;
    *sample = sample_empty(NAN, STATUS_OK);
    if (!table_number(table, table_find(table, "time_s"), &sample->time_s, error) ||
        !table_number(table, table_find(table, INTERVAL_KEY), &interval_ms, error))
        return false;
    status_parse(table_text(table, table_find(table, "status")), &sample->status);
    sample->interval_s = interval_ms / 1000;
    sample->hr = 60 / sample->interval_s;
    return (interval_ms > 0 && sample->time_s >= last_s &&
            sample->time_s <= RECORDING_DAYS_LIMIT * DAY_S) ||
           TABLE_FAIL(table, error,
                      _("expected a later time, and a beat interval in milliseconds"));
}

bool import_intervals(struct feed *feed, struct error *error)
{
    struct table *table = table_open(feed->path, "time_s", error);
    if (!table)
        return false;
    table_allow_torn_end(table);
    table_keep_rows(table, NULL);
    feed->setup.pulse_from_intervals = true;
    feed->setup.reading_interval_s = 2;
    struct sample sample = {.time_s = -DAY_S};
    enum table_step step;
    while ((step = table_next(table, error)) == TABLE_ROW &&
           read_interval(table, sample.time_s, &sample, error))
        feed->on_sample(feed->context, &sample);
    table_close(table);
    return step == TABLE_END;
}
