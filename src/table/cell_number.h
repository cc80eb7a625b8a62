/* A number as spreadsheets and people write it in a cell. */
#pragma once

#include "table/heading.h"

/* The decimal marks that a table has shown beyond doubt. */
struct decimal_marks {
    bool point, comma;
    char thousands; /* the mark that it has shown between them, or 0 */
};

enum cell_kind {
    CELL_NUMBER,
    CELL_MISSING,   /* empty, NaN, dashes and the like; the value is NaN */
    CELL_AMBIGUOUS, /* "1,234", where the mark could as well part thousands */
    CELL_ERROR,     /* of a formula: "#DIV/0!" */
    CELL_TEXT
};

/* Judges by `marks`, and adds to them. */
enum cell_kind cell_number(const char *text, struct decimal_marks *marks, double *value);

/* The same for a number with its unit: "12 s", "72 уд/мин", "1 min 30 s". */
enum cell_kind cell_quantity(const char *text, struct decimal_marks *marks, double *value,
                             enum unit *unit);

/* A value is a number, with or without a unit, a time or a date. What is missing is neither. */
bool cell_is_value(const char *text);
bool cell_is_text(const char *text);

/* Reads a line of exactly `count` cells that are all like "-12.345", or empty after the first, as
 * cell_number() would. Returns its size, or 0 for any other line. */
size_t cell_numbers_plain(const char *row, char delimiter, struct decimal_marks marks,
                          double *values, size_t count);
