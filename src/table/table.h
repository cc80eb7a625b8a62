/* The one reader of tables, a row at a time, in any encoding and dialect that people save.
 *
 * `names` are alternatives, "hr|pulse|чсс", matched whatever the case, spaces and units. */
#pragma once

#include "table/heading.h"
#include "table/notes.h"

struct table;

enum { TABLE_NO_COLUMN = -1, TABLE_COLUMN_LIMIT = 16384, TABLE_CELL_LIMIT = 256 * 1024 };
enum table_step { TABLE_ROW, TABLE_END, TABLE_FAILED };

/* The header is the first row with the most of `names`; a title above it is passed over. The path
 * may be a pipe, or "-" for standard input. With NULL for `names` the table starts at the first
 * number. Unless a header stands right above that, its columns are headed "1", "2" and so on. */
struct table *table_open(const char *path, const char *names, struct error *error);
void table_close(struct table *table);
bool table_has_header(const struct table *table);

/* For append-only files: a last line without its line end is torn, and is left out. */
void table_allow_torn_end(struct table *table);

/* The same, but only if that line also lacks cells. */
void table_allow_short_end(struct table *table);

/* After TABLE_END: tells of a torn last line, and of rows with fewer cells than the header. Those
 * are read as if their last cells were empty, but a cell may as well be lost from the middle. */
void table_note_skipped(const struct table *table, struct note_sink notes, const char *name);

/* Those that were passed over between two rows. */
struct empty_rows {
    long count;
    long line; /* of the first */
};
struct empty_rows table_empty_rows(const struct table *table);

int table_width(const struct table *table);
const char *table_heading(const struct table *table, int column);
enum unit table_unit(const struct table *table, int column);

/* An earlier name wins. The last two refuse a name that heads two columns; the last, none. */
int table_find(const struct table *table, const char *names);
bool table_choose(const struct table *table, const char *names, int *column, struct error *error);
bool table_require(const struct table *table, const char *names, int *column, struct error *error);

/* Steps to the next row that is neither empty nor a "# comment". */
enum table_step table_next(struct table *table, struct error *error);

/* A short cut through long tables: the next row by column, if it is nothing but plain numbers;
 * else NULL. TABLE_NO_COLUMN gives NaN. Take the row, which then has no text, or use table_next().
 */
const double *table_peek_numbers(struct table *table);
void table_take_peeked(struct table *table);

/* Of the present row: its line, and how far into the file it is, from 0 to 1. */
long table_line(const struct table *table);
double table_progress(const struct table *table);

/* Trimmed, and valid until the next step; "" for TABLE_NO_COLUMN. */
const char *table_text(const struct table *table, int column);

/* A missing value, and TABLE_NO_COLUMN, give NaN. */
bool table_number(struct table *table, int column, double *value, struct error *error);

/* "path:line: ..." for the present row. */
void table_error(const struct table *table, struct error *error, const char *format, ...)
    PRINTF_LIKE(3, 4);
#define TABLE_FAIL(...) (table_error(__VA_ARGS__), false)
