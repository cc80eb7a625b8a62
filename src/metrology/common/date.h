/* Calendar dates as people write them in records. A day counts from 1970; NaN is no date. */
#pragma once

#include "base/core/core.h"

/* "2027-03-01", "01.03.27", "до 1 марта 2027 г.", "2027年3月1日", or a date with its time. A month
 * alone, "03.2027", is its last day. "3/4/2027" could be two days, and is none. */
double date_parse(const char *text);

double date_today(void);

/* The same day of a later month, or that month's last. */
double date_add_months(double day, int months);

/* Returned by value, so that it can be an argument. */
struct date_text {
    char text[48];
};

/* As "en", "ru" or "zh" writes it; for NULL, as files have it: "2027-03-01". No date gives "". */
struct date_text date_write(double day, const char *language);

/* The local time, as "2027-03-01T10:15:00+0400". */
struct date_text date_now(void);
