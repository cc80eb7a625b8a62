#include "store/import/timeline.h"

static const double UNIT_S[UNIT_UNKNOWN + 1] = {
    [UNIT_SECONDS] = 1,        [UNIT_MILLISECONDS] = 1e-3, [UNIT_MICROSECONDS] = 1e-6,
    [UNIT_NANOSECONDS] = 1e-9, [UNIT_MINUTES] = 60,        [UNIT_HOURS] = 3600};

enum { DATE_SIZE = 32 };

/* Later than this, a time counts from 1970 and not from the start. */
static const double EPOCH_FROM_S = 1e8;
static const double SPREADSHEET_DAYS_TO_1970 = 25569;

/* Between readings. A longer step may as well be in milliseconds. */
static const double LONGEST_USUAL_STEP_S = 199;

bool timeline_begin(struct timeline *timeline, struct feed *feed, struct table *table,
                    const struct columns *columns, struct error *error)
{
    bool counted = feed->options.rate_hz > 0;
    *timeline = (struct timeline){.feed = feed,
                                  .table = table,
                                  .time_column = columns->at[COLUMN_TIME],
                                  .date_column = columns->at[COLUMN_DATE],
                                  .form = counted ? TIME_COUNTED : TIME_UNSEEN,
                                  .unit_s = counted ? 1 / feed->options.rate_hz : 1,
                                  .last = NAN,
                                  .order_fits = {true, true}};
    return counted || columns_have(columns, COLUMN_TIME) ||
           TABLE_FAIL(table, error,
                      _("no column of time; name it with --time-column, or give the rows a "
                        "second with --rate"));
}

static enum unit stated_unit(const struct timeline *timeline)
{
    enum unit unit = timeline->feed->options.time_unit;
    if (!unit)
        unit = table_unit(timeline->table, timeline->time_column);
    return unit ? unit : unit_parse(table_heading(timeline->table, timeline->time_column));
}

/* A spreadsheet that has lost a date's format writes its number. `written` is room for the text. */
static const char *date_text(const struct timeline *timeline, char written[DATE_SIZE])
{
    const char *date = table_text(timeline->table, timeline->date_column);
    if (strlen(date) != 5 || strspn(date, "0123456789") != 5)
        return date;
    timestamp_format(written, DATE_SIZE, (strtod(date, NULL) - SPREADSHEET_DAYS_TO_1970) * DAY_S,
                     NAN);
    written[strcspn(written, "T")] = '\0';
    return written;
}

static bool read_stamp(struct timeline *timeline, struct timestamp *stamp, struct error *error)
{
    const char *time = table_text(timeline->table, timeline->time_column);
    char written[DATE_SIZE], both[128];
    const char *date = date_text(timeline, written);
    snprintf(both, sizeof both, "%.60s%s%.60s", date, *date ? " " : "", time);
    if (*date && timestamp_parse(both, stamp) && !isnan(stamp->clock_s))
        return true;
    /* Beside a date, the time may repeat it. */
    if (timestamp_parse(time, stamp) && !isnan(stamp->clock_s) && (!*date || stamp->has_date))
        return true;
    return TABLE_FAIL(timeline->table, error, _("'%s' is not a time"), both);
}

/* Of the two readings of "5/8/2026", a wrong one jumps by a month when the day changes. */
static double days_since_first(struct timeline *timeline, const struct timestamp *stamp)
{
    double days = NAN;
    for (int order = 0; order < DATE_ORDER_COUNT; order++) {
        double since = stamp->day[order] - timeline->first.day[order];
        if (timeline->order_fits[order] && !isnan(since) && !(fabs(days) <= fabs(since)))
            days = since;
    }
    for (int order = 0; order < DATE_ORDER_COUNT; order++)
        timeline->order_fits[order] &= stamp->day[order] - timeline->first.day[order] == days;
    return days;
}

static bool read_clock(struct timeline *timeline, double *time, struct error *error)
{
    struct timestamp stamp, *first = &timeline->first, *latest = &timeline->latest;
    if (!read_stamp(timeline, &stamp, error))
        return false;
    if (stamp.lacks_hours && timeline->leads_with_hours) {
        stamp.clock_s *= 60;
        stamp.lacks_hours = false;
    }
    if (isnan(timeline->last))
        *first = *latest = stamp;
    else if (stamp.is_short && latest->is_short && stamp.clock_s == latest->clock_s)
        return TABLE_FAIL(timeline->table, error,
                          _("the time '%s' repeats, and may have lost its seconds; give the rows "
                            "a second with --rate"),
                          table_text(timeline->table, timeline->time_column));
    double turn_s = stamp.lacks_hours ? 3600 : DAY_S;
    if (!stamp.has_date && latest->clock_s - stamp.clock_s > turn_s / 2)
        timeline->wraps_s += turn_s;
    else if (stamp.has_date)
        timeline->wraps_s = days_since_first(timeline, &stamp) * DAY_S;
    double zone_s = stamp.offset_s - first->offset_s;
    *time = timeline->wraps_s + (stamp.clock_s - first->clock_s) - (isnan(zone_s) ? 0 : zone_s);
    *latest = stamp;
    return !isnan(*time) ||
           TABLE_FAIL(timeline->table, error, _("the date is not written like those above it"));
}

static bool read_time(struct timeline *timeline, double *time, struct error *error)
{
    if (timeline->form == TIME_COUNTED) {
        *time = isnan(timeline->last) ? 0 : timeline->last + 1;
        return true;
    }
    if (timeline->form == TIME_NUMBER)
        return table_number(timeline->table, timeline->time_column, time, error);
    const char *text = table_text(timeline->table, timeline->time_column);
    if (timeline->form == TIME_UNSEEN && strchr(text, ':')) {
        enum unit unit = stated_unit(timeline);
        timeline->leads_with_hours = unit == UNIT_HOURS_MINUTES || unit == UNIT_HOURS;
        timeline->form = TIME_CLOCK;
    }
    if (timeline->form == TIME_CLOCK && *text)
        return read_clock(timeline, time, error);
    if (!table_number(timeline->table, timeline->time_column, time, error))
        return false;
    if (!isnan(*time))
        timeline->form = TIME_NUMBER;
    return true;
}

/* Fractions of a minute or a day fall a little beside the second that they mean. */
static double seconds_of(const struct timeline *timeline, double time)
{
    double seconds = (time - timeline->origin) * timeline->unit_s;
    return timeline->is_fractional && fabs(seconds - round(seconds)) < 0.1 ? round(seconds)
                                                                           : seconds;
}

bool timeline_read(struct timeline *timeline, double *time_s, struct error *error)
{
    double time;
    if (!read_time(timeline, &time, error))
        return false;
    if (time < timeline->last)
        return TABLE_FAIL(timeline->table, error,
                          _("the time '%.60s' is earlier than the one above it"),
                          table_text(timeline->table, timeline->time_column));
    if (!isnan(time))
        timeline->last = time;
    *time_s = seconds_of(timeline, time);
    return true;
}

/* Monitors keep spot readings every 5, 10 or 15 minutes; few devices send every 300 ms. */
static bool is_round_minutes(double step_s)
{
    double minutes = round(step_s / 60);
    return minutes > 0 && fabs(step_s - 60 * minutes) < 1 && fmod(60, minutes) == 0;
}

/* The unit in which the rows come at a rate that an oximeter could have. */
static double likely_unit_s(double first, double step, bool is_wave)
{
    static const double UNITS_S[] = {1, 1e-3, 1e-6, 1e-9};
    for (size_t i = 0; i < COUNT_OF(UNITS_S); i++)
        if (first * UNITS_S[i] > 1e9 && first * UNITS_S[i] < 4e9 && !(step * UNITS_S[i] < 1e-4))
            return UNITS_S[i];
    /* A spreadsheet counts days: from 1900 in a date, from midnight in a time. */
    bool may_be_days = (first > 30000 && first < 80000) || (first > 0 && first < 1);
    if (may_be_days && first != floor(first) && step < (is_wave ? 1e-5 : 1e-3))
        return DAY_S;
    if (!is_wave && is_round_minutes(step))
        return 1;
    for (size_t i = 0; i < COUNT_OF(UNITS_S); i++)
        if (!(step * UNITS_S[i] > (is_wave ? 0.2 : LONGEST_USUAL_STEP_S)))
            return UNITS_S[i];
    return 1;
}

static bool find_unit(struct timeline *timeline, const struct samples *head, bool is_wave,
                      struct error *error)
{
    timeline->unit_s = UNIT_S[stated_unit(timeline)];
    if (timeline->unit_s > 0)
        return true;
    const char *heading = table_heading(timeline->table, timeline->time_column);
    double step = spacing_measure(head).period_s;
    if (is_wave && fabs(step - 1) < 1e-6 && head->items[0].time_s < EPOCH_FROM_S)
        return FAIL(error,
                    _("%s: the column '%.60s' counts by one, in no stated unit; give --time-unit, "
                      "or the rows a second with --rate"),
                    timeline->feed->path, heading);
    timeline->unit_s = likely_unit_s(head->items[0].time_s, step, is_wave);
    if (timeline->unit_s != 1 || step > LONGEST_USUAL_STEP_S)
        feed_note(timeline->feed,
                  _("the column '%.60s' states no unit, and is taken to count steps of %g s; "
                    "--time-unit says otherwise"),
                  heading, timeline->unit_s);
    return true;
}

bool timeline_settle(struct timeline *timeline, struct samples *head, bool is_wave,
                     struct error *error)
{
    if (timeline->form != TIME_NUMBER)
        return true;
    if (!find_unit(timeline, head, is_wave, error))
        return false;
    timeline->is_fractional = !is_wave && timeline->unit_s >= 60;
    double first_s = head->items[0].time_s * timeline->unit_s;
    bool in_days = timeline->unit_s == DAY_S;
    if (fabs(first_s) > EPOCH_FROM_S || in_days) {
        struct session_info *info = &timeline->feed->info;
        timeline->origin = head->items[0].time_s;
        if (first_s > EPOCH_FROM_S && first_s < 1e10)
            timestamp_format(info->start, sizeof info->start,
                             in_days ? round(first_s - SPREADSHEET_DAYS_TO_1970 * DAY_S) : first_s,
                             in_days ? NAN : 0);
    }
    FOR_EACH (sample, head)
        sample->time_s = seconds_of(timeline, sample->time_s);
    return true;
}

void timeline_end(const struct timeline *timeline)
{
    const struct timestamp *first = &timeline->first;
    const bool *fits = timeline->order_fits;
    struct empty_rows empty = table_empty_rows(timeline->table);
    if (timeline->form == TIME_COUNTED && empty.count)
        feed_note(timeline->feed,
                  _("empty rows take no time: %ld, the first on line %ld; if they are lost "
                    "samples, write NaN in them"),
                  empty.count, empty.line);
    if (first->is_short && first->lacks_hours)
        feed_note(
            timeline->feed,
            _("times such as 10:15 are read as minutes and seconds; for hours and minutes, give --time-unit h"));
    if (!first->has_date)
        return;
    bool is_open = fits[0] && fits[1] && first->day[0] != first->day[1];
    if (is_open && !first->is_twelve_hour) {
        feed_note(timeline->feed,
                  _("the date may have the day or the month first, so the start is left unknown"));
        return;
    }
    struct session_info *info = &timeline->feed->info;
    double day = first->day[fits[DATE_MONTH_FIRST] ? DATE_MONTH_FIRST : DATE_DAY_FIRST];
    timestamp_format(info->start, sizeof info->start, day * DAY_S + first->clock_s,
                     first->offset_s);
}
