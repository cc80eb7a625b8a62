#include "table/timestamp.h"

#include <ctype.h>
#include <time.h>

#include "table/heading.h"

struct date_parts {
    int numbers[3], digits[3], count;
    int month; /* if given by name */
    bool dotted;
};

struct clock_parts {
    double values[3];
    int count;
    bool has_fraction;
    char half; /* 'a' or 'p' */
};

static double read_digits(const char **text)
{
    double value = 0;
    for (; isdigit((unsigned char)**text); ++*text)
        value = 10 * value + (**text - '0');
    return value;
}

static void read_clock(const char **text, double first, struct clock_parts *clock)
{
    clock->values[clock->count++] = first;
    while (clock->count < 3 && **text == ':' && isdigit((unsigned char)(*text)[1])) {
        ++*text;
        clock->values[clock->count++] = read_digits(text);
    }
    /* Some programs write milliseconds after a third colon, or an underscore. */
    if (**text && strchr(".,:_", **text) && isdigit((unsigned char)(*text)[1])) {
        const char *start = ++*text;
        double digits = read_digits(text);
        clock->values[clock->count - 1] += digits / pow(10, (double)(*text - start));
        clock->has_fraction = true;
    }
}

static double read_offset(const char **text)
{
    double sign = *(*text)++ == '-' ? -1 : 1;
    const char *start = *text;
    double hours = read_digits(text), minutes = 0;
    if (*text - start == 4) {
        minutes = fmod(hours, 100);
        hours = floor(hours / 100);
    } else if (**text == ':') {
        ++*text;
        minutes = read_digits(text);
    }
    return sign * (hours * 3600 + minutes * 60);
}

static int index_of(const char *word, const char *const *starts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (strncasecmp(word, starts[i], strlen(starts[i])) == 0)
            return (int)i;
    return -1;
}

/* No-break spaces, which newer systems put before AM. */
static size_t wide_space_size(const char *text)
{
    return text_starts_with(text, "\xE2\x80\xAF") ? 3 : text_starts_with(text, "\xC2\xA0") ? 2 : 0;
}

static bool read_word(const char **text, struct date_parts *date, struct clock_parts *clock,
                      struct timestamp *stamp)
{
    static const char *const MONTHS[] = {"jan", "feb", "mar", "apr", "may", "jun", "jul", "aug",
                                         "sep", "oct", "nov", "dec", "янв", "фев", "мар", "апр",
                                         "ма",  "июн", "июл", "авг", "сен", "окт", "ноя", "дек"};
    static const char *const HALVES[] = {"am", "pm"}, *const UTC[] = {"z", "utc", "gmt"};
    static const char *const IDLE[] = {"mon", "tue", "wed", "thu", "fri", "sat",
                                       "sun", "г",   "年",  "月",  "日"};
    const char *word = *text;
    while (isalpha((unsigned char)**text) ||
           ((unsigned char)**text >= 0x80 && !wide_space_size(*text)))
        ++*text;
    int month = index_of(word, MONTHS, COUNT_OF(MONTHS));
    if (month >= 0)
        date->month = month % 12 + 1;
    else if (index_of(word, HALVES, COUNT_OF(HALVES)) >= 0)
        clock->half = (char)tolower((unsigned char)*word);
    else if (index_of(word, UTC, COUNT_OF(UTC)) >= 0)
        stamp->offset_s = 0;
    else
        return (*word == 'T' && *text == word + 1) || index_of(word, IDLE, COUNT_OF(IDLE)) >= 0;
    return true;
}

static double day_number(int year, int month, int day)
{
    if (year < 100)
        year += year < 70 ? 2000 : 1900;
    struct tm date = {.tm_year = year - 1900, .tm_mon = month - 1, .tm_mday = day};
    double seconds = (double)timegm(&date);
    return date.tm_mon == month - 1 && date.tm_mday == day ? seconds / DAY_S : NAN;
}

static bool finish_date(const struct date_parts *date, struct timestamp *stamp)
{
    const int *n = date->numbers;
    double *day = stamp->day;
    stamp->has_date = date->count || date->month;
    if (!stamp->has_date)
        return true;
    if (date->count != (date->month ? 2 : 3))
        return false;
    bool year_first = date->digits[0] > 2;
    if (date->month)
        day[0] = day[1] = day_number(n[!year_first], date->month, n[year_first]);
    else if (year_first)
        day[0] = day[1] = day_number(n[0], n[1], n[2]);
    else if (date->dotted)
        day[0] = day[1] = day_number(n[2], n[1], n[0]);
    else
        for (int order = 0; order < DATE_ORDER_COUNT; order++)
            day[order] = day_number(n[2], n[order == DATE_DAY_FIRST], n[order != DATE_DAY_FIRST]);
    return !isnan(day[0]) || !isnan(day[1]);
}

static bool finish_clock(const struct clock_parts *clock, struct timestamp *stamp)
{
    if (!clock->count)
        return stamp->has_date;
    stamp->is_twelve_hour = clock->half != 0;
    stamp->is_short = clock->count == 2 && !clock->has_fraction;
    stamp->lacks_hours = clock->count == 2 && !stamp->has_date && !clock->half;
    const double *value = clock->values;
    if (stamp->lacks_hours) {
        stamp->clock_s = value[0] * 60 + value[1];
        return value[1] < 60;
    }
    double hours = clock->half ? fmod(value[0], 12) + (clock->half == 'p' ? 12 : 0) : value[0];
    stamp->clock_s = hours * 3600 + value[1] * 60 + value[2];
    return value[1] < 60 && value[2] < 61 && (!clock->half || value[0] <= 12);
}

/* Without separators: "20260305", "101430" after a date, or both in one. */
static bool read_compact(const char **text, size_t digits, struct date_parts *date,
                         struct clock_parts *clock)
{
    int *n = date->numbers;
    if (!date->count && (digits == 8 || digits == 14)) {
        long day = 0;
        for (const char *end = *text + 8; *text < end; ++*text)
            day = 10 * day + (**text - '0');
        *date = (struct date_parts){
            {(int)(day / 10000), (int)(day / 100 % 100), (int)(day % 100)}, {4, 2, 2}, .count = 3};
        return n[0] >= 1970 && n[0] < 2100;
    }
    if (date->count != 3 || clock->count || digits != 6)
        return false;
    double time = read_digits(text);
    clock->values[clock->count++] = floor(time / 10000);
    clock->values[clock->count++] = fmod(floor(time / 100), 100);
    read_clock(text, fmod(time, 100), clock);
    return time < 240000;
}

static bool read_number(const char **text, struct date_parts *date, struct clock_parts *clock)
{
    size_t digits = strspn(*text, "0123456789");
    if (digits > 4)
        return read_compact(text, digits, date, clock);
    double value = read_digits(text);
    if (**text == ':' && !clock->count) {
        read_clock(text, value, clock);
        return clock->count > 1;
    }
    if (date->count == 3)
        return false;
    date->dotted |= **text == '.';
    date->digits[date->count] = (int)digits;
    date->numbers[date->count++] = (int)value;
    return true;
}

bool timestamp_parse(const char *text, struct timestamp *stamp)
{
    *stamp = (struct timestamp){.day = {NAN, NAN}, .clock_s = NAN, .offset_s = NAN};
    struct date_parts date = {0};
    struct clock_parts clock = {0};
    AUTO_FREE struct buffer narrow = {0};
    for (const char *at = strchr(text, '\xEF') ? text : ""; *at;)
        text_add_character(&narrow, character_narrow(text_next_character(&at)));
    text = narrow.size ? narrow.data : text;
    bool fits = strlen(text) < 64 && *text != '-';
    while (fits && *text) {
        bool date_under_way = date.count > 0 && date.count < (date.month ? 2 : 3);
        if (isdigit((unsigned char)*text))
            fits = read_number(&text, &date, &clock);
        else if ((*text == '+' || *text == '-') && clock.count && !date_under_way)
            fits = fabs(stamp->offset_s = read_offset(&text)) <= 14 * 3600;
        else if (strchr(" ,./-'[]_", *text))
            text++;
        else if (wide_space_size(text))
            text += wide_space_size(text);
        else
            fits = read_word(&text, &date, &clock, stamp);
    }
    return fits && finish_date(&date, stamp) && finish_clock(&clock, stamp);
}

void timestamp_format(char *text, size_t size, double local_s, double offset_s)
{
    time_t whole = (time_t)floor(local_s);
    struct tm local;
    size_t length = gmtime_r(&whole, &local) ? strftime(text, size, "%Y-%m-%dT%T", &local) : 0;
    text[length] = '\0';
    if (!length || isnan(offset_s))
        return;
    int minutes = (int)(fabs(offset_s) / 60);
    snprintf(text + length, size - length, "%c%02d:%02d", offset_s < 0 ? '-' : '+', minutes / 60,
             minutes % 60);
}
