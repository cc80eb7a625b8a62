/* Reads a table's times, row by row, however they are written. */
#pragma once

#include "store/import/bare_clock.h"
#include "store/import/columns.h"
#include "store/import/grid.h"
#include "table/timestamp.h"

enum time_form { TIME_UNSEEN, TIME_COUNTED, TIME_NUMBER, TIME_CLOCK };

struct timeline {
    struct feed *feed;
    struct table *table;
    int time_column, date_column;
    enum time_form form;
    double origin, unit_s; /* a time is (the file's - origin) * unit_s */
    double last, step;     /* the file's; NaN and 0 at first */
    double shift;          /* added to the file's, after a restart or a change of the clocks */
    bool has_wave_column;
    long restarts, restart_line;
    const char *stated_start;
    bool is_fractional;    /* readings timed in minutes, hours or days */
    bool leads_with_hours; /* "10:15" is not minutes and seconds */

    enum bare_clock bare_clock;
    struct timestamp first, latest;
    double wraps_s; /* what a clock without a date has run through */
    bool order_fits[DATE_ORDER_COUNT];
};

bool timeline_begin(struct timeline *timeline, struct feed *feed, struct table *table,
                    const struct columns *columns, struct error *error);

/* The present row's time, which is NaN if it has none. Until timeline_settle() it is in the
 * file's own unit. */
bool timeline_read(struct timeline *timeline, double *time_s, struct error *error);

/* The same for a row of plain numbers. False leaves it to timeline_read(). */
static inline bool timeline_take(struct timeline *timeline, const double *numbers, double *time_s)
{
    double time = timeline->form == TIME_COUNTED ? timeline->last + 1
                                                 : numbers[timeline->time_column] + timeline->shift;
    if (timeline->form == TIME_CLOCK || timeline->is_fractional || !(time >= timeline->last))
        return false;
    timeline->last = time;
    *time_s = (time - timeline->origin) * timeline->unit_s;
    return true;
}

/* Finds the unit and the origin from the first samples, and turns their times into seconds. */
bool timeline_settle(struct timeline *timeline, struct samples *head, bool is_wave,
                     struct error *error);

/* Gives the feed its start, which only the last date may have decided. */
void timeline_end(const struct timeline *timeline);
