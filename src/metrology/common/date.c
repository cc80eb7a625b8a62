#include "metrology/common/date.h"

#include <time.h>

#include "table/heading.h"
#include "table/timestamp.h"

enum { MONTHS = 12, DATE_PARTS = 3, TM_YEAR = 1900, CENTURY = 2000, LAST_YEAR = 2999 };

static const struct {
    const char *name, *stems;
} MONTH_NAMES[MONTHS] = {
    {"January", "jan|янв"}, {"February", "feb|фев"}, {"March", "mar|мар"},
    {"April", "apr|апр"},   {"May", "may|мая|май"},  {"June", "jun|июн"},
    {"July", "jul|июл"},    {"August", "aug|авг"},   {"September", "sep|сен"},
    {"October", "oct|окт"}, {"November", "nov|ноя"}, {"December", "dec|дек"},
};

/* Day 0 is the last of the month before. */
static double day_of(long year, long month, long day)
{
    struct tm parts = {
        .tm_year = (int)year - TM_YEAR, .tm_mon = (int)month - 1, .tm_mday = (int)day};
    return (double)timegm(&parts) / DAY_S;
}

static struct tm parts_of(double day)
{
    struct tm parts = {0};
    gmtime_r(&(time_t){(time_t)day * DAY_S}, &parts);
    return parts;
}

static double checked_day(long year, long month, long day)
{
    year += year < 100 ? CENTURY : 0;
    if (year < TM_YEAR || year > LAST_YEAR || month < 1 || month > MONTHS || day < 1 || day > 31)
        return NAN;
    return day_of(year, month, day) <= day_of(year, month + 1, 0) ? day_of(year, month, day) : NAN;
}

static double end_of_month(long year, long month)
{
    return year < TM_YEAR || isnan(checked_day(year, month, 1)) ? NAN : day_of(year, month + 1, 0);
}

/* From 1; 0 for none. */
static long named_month(const char *text)
{
    struct heading letters = heading_parse(text);
    for (long month = 0; month < MONTHS; month++) {
        AUTO_FREE struct headings stems = headings_parse(MONTH_NAMES[month].stems);
        FOR_EACH (stem, &stems)
            if (strstr(letters.whole, stem->whole))
                return month + 1;
    }
    return 0;
}

/* Those before a time of day. Returns how many there are, up to one more than a date has. */
static size_t find_numbers(const char *text, long numbers[DATE_PARTS + 1])
{
    size_t count = 0;
    for (char *end; count <= DATE_PARTS && (text = strpbrk(text, "0123456789")); text = end) {
        numbers[count] = strtol(text, &end, 10);
        if (*end == ':')
            break;
        count++;
    }
    return count;
}

double date_parse(const char *text)
{
    long n[DATE_PARTS + 1] = {0}, month = named_month(text);
    size_t parts = find_numbers(text, n) + (month > 0);
    bool is_year_first = n[0] >= TM_YEAR;
    if (parts == DATE_PARTS - 1 && month)
        return end_of_month(n[0], month);
    if (parts == DATE_PARTS - 1)
        return end_of_month(n[!is_year_first], n[is_year_first]);
    if (parts != DATE_PARTS)
        return NAN;
    if (month)
        return checked_day(n[!is_year_first], month, n[is_year_first]);
    if (is_year_first)
        return checked_day(n[0], n[1], n[2]);
    double day_first = checked_day(n[2], n[1], n[0]);
    double month_first = strchr(text, '/') ? checked_day(n[2], n[0], n[1]) : NAN;
    return fabs(day_first - month_first) > 0 ? NAN : fmax(day_first, month_first);
}

double date_today(void)
{
    return date_parse(date_now().text);
}

double date_add_months(double day, int months)
{
    if (isnan(day))
        return NAN;
    struct tm parts = parts_of(day);
    long year = parts.tm_year + TM_YEAR, month = parts.tm_mon + 1 + months;
    return fmin(day_of(year, month, parts.tm_mday), day_of(year, month + 1, 0));
}

struct date_text date_write(double day, const char *language)
{
    struct date_text date = {""};
    if (isnan(day))
        return date;
    struct tm parts = parts_of(day);
    int year = parts.tm_year + TM_YEAR, month = parts.tm_mon + 1;
    if (text_equal(language, "en"))
        snprintf(date.text, sizeof date.text, "%d %s %d", parts.tm_mday,
                 MONTH_NAMES[parts.tm_mon].name, year);
    else if (text_equal(language, "zh"))
        snprintf(date.text, sizeof date.text, "%d年%d月%d日", year, month, parts.tm_mday);
    else if (text_equal(language, "ru"))
        strftime(date.text, sizeof date.text, "%d.%m.%Y", &parts);
    else
        strftime(date.text, sizeof date.text, "%Y-%m-%d", &parts);
    return date;
}

struct date_text date_now(void)
{
    struct date_text now = {""};
    struct tm local;
    if (localtime_r(&(time_t){time(NULL)}, &local))
        strftime(now.text, sizeof now.text, "%Y-%m-%dT%H:%M:%S%z", &local);
    return now;
}
