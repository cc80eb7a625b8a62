#include "store/import/bare_clock.h"

#include "base/stats.h"
#include "table/cell_number.h"

enum { DAY_IN_DIGITS = 240000, HOUR_IN_DIGITS = 10000 };

static double number_in(const char *cell)
{
    double value;
    cell_number(cell, &(struct decimal_marks){0}, &value);
    return value;
}

/* With the seconds in the last two whole digits. NaN if the value is no clock of this form. */
static double digits_of(enum bare_clock form, double value)
{
    double digits = form == BARE_CLOCK_POINT ? round(100 * value) : value;
    bool fits = form == BARE_CLOCK_POINT ? fabs(digits - 100 * value) < 1e-6
                                         : fmod(digits, HOUR_IN_DIGITS) < 6000;
    return fits && digits >= 0 && digits < DAY_IN_DIGITS && fmod(digits, 100) < 60 ? digits : NAN;
}

static double seconds_of(enum bare_clock form, double digits)
{
    double hours = form == BARE_CLOCK_POINT ? 0 : floor(digits / HOUR_IN_DIGITS);
    return digits - 40 * floor(digits / 100) - 2400 * hours;
}

static size_t count_usual_steps(const struct doubles *times)
{
    AUTO_FREE struct doubles steps = {0};
    for (size_t i = 1; i < times->count; i++)
        if (times->items[i] != times->items[i - 1])
            ARRAY_PUSH(&steps, times->items[i] - times->items[i - 1]);
    double usual = stats_median(steps.items, steps.count);
    size_t count = 0;
    FOR_EACH (step, &steps)
        count += fabs(*step - usual) < usual / 4;
    return count;
}

static bool is_clock(enum bare_clock form, const struct doubles *values, bool is_stated)
{
    AUTO_FREE struct doubles seconds = {0};
    FOR_EACH (value, values) {
        double digits = digits_of(form, *value);
        if (isnan(digits))
            return false;
        ARRAY_PUSH(&seconds, seconds_of(form, digits));
    }
    return is_stated || count_usual_steps(&seconds) > count_usual_steps(values);
}

enum bare_clock bare_clock_find(struct table *table, int column, bool is_stated, bool has_date)
{
    AUTO_FREE struct doubles values = {0};
    bool has_hours = false, has_point = strchr(table_heading(table, column), '.');
    for (size_t ahead = 0; table_look_ahead(table, &ahead);) {
        const char *cell = table_text(table, column);
        double value = number_in(cell);
        if (isnan(value) && (cell_is_value(cell) || cell_is_text(cell)))
            return BARE_CLOCK_NONE;
        has_hours |= strspn(cell, "0123456789") >= 5;
        has_point |= value > floor(value);
        if (!isnan(value))
            ARRAY_PUSH(&values, value);
    }
    enum bare_clock form = has_point && !has_hours ? BARE_CLOCK_POINT : BARE_CLOCK_DIGITS;
    return values.count && is_clock(form, &values, is_stated || (has_date && has_hours))
               ? form
               : BARE_CLOCK_NONE;
}

void bare_clock_spell(enum bare_clock form, const char *cell, char *text, size_t size)
{
    double digits = form ? digits_of(form, number_in(cell)) : NAN;
    if (isnan(digits))
        text_copy(text, size, cell);
    else if (form != BARE_CLOCK_DIGITS)
        snprintf(text, size, "%d:%02d", (int)digits / 100, (int)digits % 100);
    else
        snprintf(text, size, "%d:%02d:%s%s", (int)digits / HOUR_IN_DIGITS, (int)digits / 100 % 100,
                 fmod(digits, 100) < 10 ? "0" : "", number_short(fmod(digits, 100), 6).text);
}
