/* Clock times that look like numbers: 101430 for 10:14:30, and 4.50 for 4:50. */
#pragma once

#include "table/table.h"

enum bare_clock {
    BARE_CLOCK_NONE,
    BARE_CLOCK_DIGITS,
    BARE_CLOCK_POINT,
    BARE_CLOCK_HOURS /* 1014 for 10:14, which only a heading can tell */
};

/* By the coming rows: a clock skips from 59 to 100. If the heading or a date beside them says that
 * they are a clock, it is enough that they could be. */
enum bare_clock bare_clock_find(struct table *table, int column, bool is_stated, bool has_date);

/* Writes a cell with colons. One that is no such number is copied. */
void bare_clock_spell(enum bare_clock form, const char *cell, char *text, size_t size);
