#include "store/import/timeline.h"

#include <ctype.h>

#include "table/cell_number.h"

enum { DATE_SIZE = 32, HOUR_S = 3600 };

/* Later than this, a time counts from 1970 and not from the start. */
static const double EPOCH_FROM_S = 1e8;

/* Between readings. A longer step may as well be in milliseconds. */
static const double LONGEST_USUAL_STEP_S = 199;
static const double LONGEST_CHANGE_STEP_S = 600;

static enum unit stated_unit(const struct timeline *timeline)
{
    enum unit unit = timeline->feed->options.time_unit;
    if (!unit)
        unit = table_unit(timeline->table, timeline->time_column);
    return unit ? unit : unit_parse(table_heading(timeline->table, timeline->time_column));
}

/* A unit that the user or the heading states is believed, but "4.50" under "min" is suspect. */
static void find_bare_clock(struct timeline *timeline)
{
    enum unit unit = stated_unit(timeline);
    bool is_clock = unit == UNIT_CLOCK || unit == UNIT_HOURS_MINUTES;
    if (timeline->feed->options.time_unit || (unit_seconds(unit) > 0 && unit_seconds(unit) < 60))
        return;
    timeline->bare_clock = bare_clock_find(timeline->table, timeline->time_column, is_clock,
                                           timeline->date_column != TABLE_NO_COLUMN);
    if (timeline->bare_clock && !is_clock)
        feed_note(
            timeline->feed,
            timeline->bare_clock == BARE_CLOCK_POINT
                ? _("the column '%.60s' is read as a clock, 4.50 as 4:50; --time-unit says otherwise")
                : _("the column '%.60s' is read as a clock, 101430 as 10:14:30; --time-unit says otherwise"),
            table_heading(timeline->table, timeline->time_column));
    if (timeline->bare_clock == BARE_CLOCK_DIGITS && unit == UNIT_HOURS_MINUTES)
        timeline->bare_clock = BARE_CLOCK_HOURS;
}

bool timeline_begin(struct timeline *timeline, struct feed *feed, struct table *table,
                    const struct columns *columns, struct error *error)
{
    bool has_times = columns_have(columns, COLUMN_TIME);
    double rate_hz =
        feed->options.rate_hz > 0 || has_times ? feed->options.rate_hz : columns->preamble.rate_hz;
    *timeline =
        (struct timeline){.feed = feed,
                          .table = table,
                          .time_column = columns->at[COLUMN_TIME],
                          .date_column = columns->at[COLUMN_DATE],
                          .form = rate_hz > 0 ? TIME_COUNTED : TIME_UNSEEN,
                          .unit_s = rate_hz > 0 ? 1 / rate_hz : 1,
                          .last = NAN,
                          .order_fits = {true, true},
                          .has_wave_column = columns_have(columns, COLUMN_OF(CHANNEL_PLETH)) ||
                                             columns_have(columns, COLUMN_OF(CHANNEL_IR)),
                          .stated_start = columns->preamble.start};
    if (rate_hz > 0 && !(feed->options.rate_hz > 0))
        feed_note(feed,
                  _("the file states %.6g rows a second above its samples; --rate says otherwise"),
                  rate_hz);
    if (rate_hz > 0)
        return true;
    if (!has_times) {
        AUTO_FREE struct buffer list = columns_list(table);
        return TABLE_FAIL(
            table, error,
            _("no time among the columns %s; name it with --time-column, or give the rows a "
              "second with --rate"),
            buffer_text(&list));
    }
    table_set_unit(table, timeline->time_column, stated_unit(timeline));
    if (!feed->is_own)
        find_bare_clock(timeline);
    return true;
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
    char time[64], written[DATE_SIZE], both[128];
    bare_clock_spell(timeline->bare_clock, table_text(timeline->table, timeline->time_column), time,
                     sizeof time);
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

/* Clocks change by an hour, on the hour, at night; and the rows then go on at their usual step. */
static void follow_clock_change(struct timeline *timeline, const struct timestamp *stamp,
                                double time)
{
    double step_s = time + timeline->shift - timeline->last,
           change_s = step_s < 0 ? -HOUR_S : HOUR_S;
    double true_step_s = step_s - change_s, before_s = timeline->latest.clock_s;
    bool passes_hour = floor((before_s + true_step_s) / HOUR_S) > floor(before_s / HOUR_S);
    double longest_s = step_s < 0 ? LONGEST_CHANGE_STEP_S : 2 * timeline->step + 1;
    if (!(true_step_s > 0 && true_step_s <= longest_s && timeline->step <= LONGEST_CHANGE_STEP_S) ||
        !passes_hour || (before_s > 4 * HOUR_S && before_s < 23 * HOUR_S) || stamp->lacks_hours ||
        !isnan(stamp->offset_s))
        return;
    timeline->shift -= change_s;
    feed_note(
        timeline->feed,
        step_s < 0
            ? _("on line %ld the clock goes back an hour; this is taken for the end of summer time")
            : _("on line %ld the clock goes forward an hour; this is taken for the start of summer time, and no gap"),
        table_line(timeline->table));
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
    follow_clock_change(timeline, &stamp, *time);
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
    struct timestamp stamp;
    if (timeline->form == TIME_UNSEEN &&
        (timeline->bare_clock || strchr(text, ':') ||
         (timestamp_parse(text, &stamp) && !isnan(stamp.clock_s)))) {
        enum unit unit = stated_unit(timeline);
        timeline->leads_with_hours = unit == UNIT_HOURS_MINUTES || unit == UNIT_HOURS;
        timeline->form = TIME_CLOCK;
    }
    if (timeline->form == TIME_CLOCK &&
        (isdigit((unsigned char)*text) || cell_is_value(text) || cell_is_text(text)))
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

/* How long a restart took is not known. The parts get a gap that no beat or reading spans. */
static double join_restart(struct timeline *timeline, double time)
{
    static const double LEAST_GAP_S = 2, LEAST_GAP_STEPS = 3;
    double unit_s = unit_seconds(stated_unit(timeline));
    unit_s = unit_s > 0 ? unit_s
                        : likely_unit_s(timeline->last, timeline->step, timeline->has_wave_column);
    double resumed = timeline->last + fmax(LEAST_GAP_STEPS * timeline->step, LEAST_GAP_S / unit_s);
    timeline->shift += resumed - time;
    if (!timeline->restarts++)
        timeline->restart_line = table_line(timeline->table);
    return resumed;
}

bool timeline_read(struct timeline *timeline, double *time_s, struct error *error)
{
    double time;
    if (!read_time(timeline, &time, error))
        return false;
    time += timeline->shift;
    if (time < timeline->last && timeline->form == TIME_NUMBER &&
        table_row_is_resumed(timeline->table))
        time = join_restart(timeline, time);
    if (time < timeline->last)
        return TABLE_FAIL(
            timeline->table, error,
            _("the time '%.60s' is earlier than the one above it; split the file there, or give the rows a second with --rate"),
            table_text(timeline->table, timeline->time_column));
    if (time > timeline->last)
        timeline->step = time - timeline->last;
    if (!isnan(time))
        timeline->last = time;
    *time_s = seconds_of(timeline, time);
    return true;
}

static bool find_unit(struct timeline *timeline, const struct samples *head, bool is_wave,
                      struct error *error)
{
    timeline->unit_s = unit_seconds(stated_unit(timeline));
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
                             in_days ? round(first_s - (double)SPREADSHEET_DAYS_TO_1970 * DAY_S)
                                     : first_s,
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
    if (timeline->restarts)
        feed_note(
            timeline->feed,
            _("the time starts anew on line %ld; the parts are joined with a short gap. Restarts in all: %ld"),
            timeline->restart_line, timeline->restarts);
    struct session_info *info = &timeline->feed->info;
    if (timeline->form != TIME_CLOCK && !*info->start)
        text_copy(info->start, sizeof info->start, timeline->stated_start);
    if (first->is_short && first->lacks_hours && !timeline->bare_clock &&
        stated_unit(timeline) != UNIT_CLOCK)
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
    double day = first->day[fits[DATE_MONTH_FIRST] ? DATE_MONTH_FIRST : DATE_DAY_FIRST];
    timestamp_format(info->start, sizeof info->start, day * DAY_S + first->clock_s,
                     first->offset_s);
}
