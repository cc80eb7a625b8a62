#include "store/import/preamble.h"

#include <ctype.h>

#include "table/cell_number.h"
#include "table/timestamp.h"

enum { PREAMBLE_LIMIT = 64 * 1024, BARE_ROWS_SEEN = 6 };

static const char RATE_KEYS[] =
    "sampling rate|sample rate|samplerate|sampling frequency|sample frequency|sampling freq|data rate|"
    "fs|srate|sfreq|частота дискретизации|частота опроса|частота выборки|частота оцифровки|fд";
static const char INTERVAL_KEYS[] =
    "interval|sampling interval|sample interval|sampling period|sample period|dt|time step|"
    "интервал|шаг|период дискретизации|шаг дискретизации|интервал дискретизации|период опроса";
static const char START_KEYS[] =
    "start|start time|start date|started|recorded|recording on|date|time|date time|excel date time|начало|"
    "время начала|начало записи|дата|дата записи|время|дата и время";
static const char LABEL_KEYS[] =
    "sensor|sensors|labels|signals|channel title|channels|columns|column|каналы|столбцы";

/* The fields that end a list or a line. */
static const char END[] = "\n";

/* Whatever separates keys from values, in settings, in JSON and in a row of CSV. */
static bool separates(const char *text, const char *at)
{
    bool is_in_number =
        at > text && isdigit((unsigned char)at[-1]) && isdigit((unsigned char)at[1]);
    return strchr("\t;=\"{}[]\n", *at) || (strchr(":,", *at) && !is_in_number);
}

static struct names split_fields(const char *text)
{
    struct names fields = {0};
    for (const char *at = text, *from = text; *at && at < text + PREAMBLE_LIMIT; at++) {
        if (!separates(text, at))
            continue;
        AUTO_FREE char *field = text_format("%.*s", (int)(at - from), from);
        const char *trimmed = text_trim(field + strspn(field, " #"));
        if (*trimmed)
            ARRAY_PUSH(&fields, text_duplicate(trimmed));
        if (*at == '\n' || *at == ']')
            ARRAY_PUSH(&fields, text_duplicate(END));
        from = at + 1;
    }
    return fields;
}

static const char *field_at(const struct names *fields, size_t index)
{
    return index < fields->count ? fields->items[index] : END;
}

/* The number that a field begins with, and in `rest` what follows it. NaN if there is none. */
static double leading_number(const char *text, const char **rest)
{
    AUTO_FREE char *digits = text_format("%.*s", (int)strspn(text, "0123456789.,"), text);
    double value;
    *rest = text + strlen(digits);
    return number_parse(digits, &value) ? value : NAN;
}

/* "100", "1 kHz" or "0.01 s" after a key; "10 msec/sample" and "100 samples/s" need none. */
static double stated_rate(const char *key, const char *unit_beside, const char *text)
{
    const char *unit;
    double value = leading_number(text, &unit);
    unit = *unit ? unit : unit_beside;
    AUTO_FREE char *above_slash = text_format("%.*s", (int)strcspn(unit, "/"), unit);
    bool is_per_sample = heading_is_among(unit + strlen(above_slash), "sample|отсчет");
    double unit_s = unit_seconds(unit_parse(above_slash));
    if (unit_s > 0)
        return is_per_sample || heading_is_among(key, INTERVAL_KEYS) ? 1 / (value * unit_s) : NAN;
    if (heading_is_among(unit, "samples/s|samples/sec|samples/second|sps|отсчетов/с|отсч/с"))
        return value;
    bool is_rate = heading_is_among(key, RATE_KEYS) || (*unit && heading_is_among(key, "rate"));
    if (is_rate && heading_is_among(unit, "khz|кгц"))
        return 1000 * value;
    return is_rate && heading_is_among(unit, "|hz|гц") ? value : NAN;
}

/* The value may share the key's field, and the unit may stand in brackets or in its own. */
static double rate_at(const struct names *fields, size_t index)
{
    const char *field = fields->items[index], *value = field + strcspn(field, "0123456789");
    AUTO_FREE char *key = text_format("%.*s", (int)(value - field), field);
    char *bracket = strchr(key, '(');
    const char *unit = bracket ? bracket + 1 : "";
    if (bracket)
        *bracket = '\0';
    if (!*value && unit_is_known(unit_parse(field_at(fields, index + 1))) &&
        !isdigit((unsigned char)*field_at(fields, index + 1)))
        unit = fields->items[++index];
    index += *unit && !bracket && text_equal(field_at(fields, index + 1), END); /* "[Hz]" */
    return stated_rate(key, unit, *value ? value : field_at(fields, index + 1));
}

/* The date and the time may come under two keys. */
static void take_start(const char *text, struct timestamp *start)
{
    struct timestamp stamp;
    if (!timestamp_parse(text, &stamp) || stamp.lacks_hours)
        return;
    if (!start->has_date) {
        start->has_date = stamp.has_date;
        memcpy(start->day, stamp.day, sizeof start->day);
    }
    if (isnan(start->clock_s)) {
        start->clock_s = stamp.clock_s;
        start->offset_s = stamp.offset_s;
    }
}

/* A list of channels leaves out the columns of time or counters, which come first. */
static void label_last_columns(struct table *table, const struct names *labels)
{
    int first = table_width(table) - (int)labels->count;
    for (int i = 0; first >= 0 && i < (int)labels->count; i++)
        table_rename(table, first + i, labels->items[i]);
}

/* "2 channels", and then a line with the name and a line with the unit of each. */
static bool take_channel_lines(struct table *table)
{
    AUTO_FREE char *text = text_duplicate(table_preamble(table));
    struct names labels = {0};
    double count = 0;
    for (char *rest = text; rest && (double)labels.count != (count ? count : -1);) {
        char *line = strsep(&rest, "\n");
        const char *word;
        double number = leading_number(line, &word);
        if (count) {
            line[strcspn(line, "\t;,")] = '\0';
            ARRAY_PUSH(&labels, text_duplicate(line));
            strsep(&rest, "\n");
        } else if (number >= 1 && heading_is_among(word, "channels|channel")) {
            count = number;
        }
    }
    bool is_complete = count && (double)labels.count == count;
    if (is_complete)
        label_last_columns(table, &labels);
    names_free(&labels);
    return is_complete;
}

/* Such a file may have the number of each channel's samples in its first row. */
static bool has_row_of_counts(struct table *table)
{
    int last = table_width(table) - 1;
    const char *rest;
    size_t ahead = 0;
    double count =
        table_look_ahead(table, &ahead) ? leading_number(table_text(table, last), &rest) : NAN;
    bool lacks_time = !*table_text(table, 0);
    return count == floor(count) && table_look_ahead(table, &ahead) &&
           (lacks_time || count > 4 * fabs(strtod(table_text(table, last), NULL)) + 100);
}

/* Of several lists, the one under the earliest of LABEL_KEYS says most about what was measured. */
static void take_label_list(struct table *table, const struct names *fields)
{
    AUTO_FREE char *keys = text_duplicate(LABEL_KEYS);
    struct names list = {0};
    for (char *rest = keys; rest && !list.count;) {
        const char *key = strsep(&rest, "|");
        for (size_t i = 0; i < fields->count && !list.count; i++)
            for (size_t next = i + 1;
                 heading_is_among(fields->items[i], key) &&
                 !text_equal(field_at(fields, next), END) && cell_is_text(fields->items[next]);
                 next++)
                ARRAY_PUSH(&list, text_duplicate(fields->items[next]));
    }
    label_last_columns(table, &list);
    names_free(&list);
}

static bool is_unix_time(double value)
{
    return value > 1e9 && value < 4e9;
}

/* A start, a rate or both may stand bare above the samples, and show by being unlike them. A rate
 * alone could as well be a torn sample, and is believed only if the user gives the same. */
static void take_bare_rows(struct table *table, double given_rate_hz, struct preamble *preamble,
                           struct timestamp *start)
{
    double values[BARE_ROWS_SEEN];
    struct timestamp first = {0};
    size_t ahead = 0;
    for (int i = 0; i < BARE_ROWS_SEEN; i++) {
        if (!table_look_ahead(table, &ahead))
            return;
        if (cell_number(table_text(table, 0), &(struct decimal_marks){0}, &values[i]) ==
                CELL_TEXT &&
            (i > 0 || !timestamp_parse(table_text(table, 0), &first)))
            return;
    }
    if (first.has_date)
        *start = first;
    else if (is_unix_time(values[0]) && values[1] < values[0] / 4)
        *start = (struct timestamp){{0, 0}, values[0], 0, .has_date = true};
    else
        first.clock_s = NAN;
    preamble->bare_rows = !isnan(first.clock_s) || first.has_date;
    const double *rate = &values[preamble->bare_rows];
    double step = fmax(fabs(rate[2] - rate[1]), fabs(rate[3] - rate[2]));
    bool is_round = *rate >= 1 && *rate <= 4000 && fmod(*rate, 0.5) == 0;
    if (is_round && fabs(rate[1] - *rate) > 4 * step &&
        (preamble->bare_rows || *rate == given_rate_hz)) {
        preamble->rate_hz = *rate;
        preamble->bare_rows++;
    }
}

struct preamble preamble_read(struct table *table, double given_rate_hz)
{
    struct preamble preamble = {0};
    struct timestamp start = {.clock_s = NAN};
    struct names fields = split_fields(table_preamble(table));
    for (size_t i = 0; i < fields.count; i++) {
        double rate_hz = rate_at(&fields, i);
        if (!preamble.rate_hz && rate_hz >= 0.001 && rate_hz < 1e6)
            preamble.rate_hz = rate_hz;
        for (size_t next = i + 1; next <= i + 2 && heading_is_among(fields.items[i], START_KEYS);
             next++)
            take_start(field_at(&fields, next), &start);
    }
    if (!table_has_header(table))
        take_label_list(table, &fields);
    names_free(&fields);
    if (take_channel_lines(table))
        preamble.bare_rows = has_row_of_counts(table);
    else if (!table_has_header(table) || table_width(table) == 1)
        take_bare_rows(table, given_rate_hz, &preamble, &start);
    double day = fmin(start.day[0], start.day[1]);
    if (start.has_date && !isnan(start.clock_s) && day == fmax(start.day[0], start.day[1]))
        timestamp_format(preamble.start, sizeof preamble.start, day * DAY_S + start.clock_s,
                         start.offset_s);
    return preamble;
}
