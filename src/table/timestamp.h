/* Dates and times of day as programs write them: "2021-04-30T11:28:39+03:00", "30.04.21",
 * "4:46:58 PM", "22:20:56 Mar 06 2025", "20260305101430". */
#pragma once

#include "base/core/core.h"

enum date_order { DATE_DAY_FIRST, DATE_MONTH_FIRST, DATE_ORDER_COUNT };

/* NaN for what is not given. */
struct timestamp {
    double day[DATE_ORDER_COUNT]; /* since 1970, by each reading of "5/8/2026" that is a date */
    double clock_s;               /* may pass 24 hours */
    double offset_s;              /* ahead of UTC */
    bool has_date, is_twelve_hour;
    bool is_short; /* "10:15": hours and minutes beside a date or AM, else minutes and seconds */
    bool lacks_hours;
};

bool timestamp_parse(const char *text, struct timestamp *stamp);

/* As "2026-09-01T10:15:00+04:00", from local seconds since 1970. A NaN offset is left out. */
void timestamp_format(char *text, size_t size, double local_s, double offset_s);

enum { DAY_S = 24 * 60 * 60, SPREADSHEET_DAYS_TO_1970 = 25569 };
