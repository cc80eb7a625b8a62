/* The one reader of tables, a row at a time, in any encoding and dialect that people save:
 * CSV and its kin, xlsx, and the logs of terminals.
 *
 * `names` are alternatives, "hr|pulse|чсс", matched whatever the case, spaces and units. */
#pragma once

#include "table/heading.h"
#include "table/notes.h"

struct table;

enum { TABLE_NO_COLUMN = -1, TABLE_COLUMN_LIMIT = 16384, TABLE_CELL_LIMIT = 256 * 1024 };
enum table_step { TABLE_ROW, TABLE_END, TABLE_FAILED };

/* The header is the first row with the most of `names`; a title above it is skipped, and a row of
 * units under it gives table_unit(). The path may be a pipe, or "-" for standard input. With NULL
 * for `names` the table starts at the first numbers. Unless a header stands right above those, its
 * columns are headed "1", "2" and so on. Of a workbook, the sheet whose header fits best is read,
 * unless `sheet` names one. */
struct table *table_open(const char *path, const char *names, struct error *error);
struct table *table_open_sheet(const char *path, const char *sheet, const char *names,
                               struct error *error);
void table_close(struct table *table);

bool table_has_header(const struct table *table);
bool table_is_labelled(const struct table *table); /* "red=1, ir=2" on each line */
bool table_is_spaced(const struct table *table);
bool table_is_workbook(const struct table *table);

/* The lines above the header. */
const char *table_preamble(const struct table *table);

/* For append-only files: a last line without its line end is torn, and is left out. */
void table_allow_torn_end(struct table *table);

/* The same, but only if that line also lacks cells. */
void table_allow_short_end(struct table *table);

/* Rows that lack their last cells are then not worth a note. */
void table_allow_short_rows(struct table *table);

/* Rows labelled with one of `names`, which is borrowed, are data here and no closing rows. With
 * NULL all rows are: in what the bench alone writes, text among the numbers is damage. */
void table_keep_rows(struct table *table, const char *names);

/* "#DIV/0!" and the like are then missing values, and no longer refused. */
void table_allow_formula_errors(struct table *table);

/* After TABLE_END: tells of the rows and sheets that were skipped, and of rows with fewer cells
 * than the header. Those are read as if their last cells were empty, but a cell may as well be lost
 * from the middle. */
void table_note_skipped(const struct table *table, struct note_sink notes, const char *name);

/* Those that were skipped between two rows. */
struct empty_rows {
    long count;
    long line; /* of the first */
};
struct empty_rows table_empty_rows(const struct table *table);

int table_width(const struct table *table);
const char *table_heading(const struct table *table, int column);
enum unit table_unit(const struct table *table, int column);

/* For what is known of a column from elsewhere. */
void table_rename(struct table *table, int column, const char *heading);
void table_set_unit(struct table *table, int column, enum unit unit);

/* An earlier name wins. The last two refuse a name that heads two columns; the last, none. */
int table_find(const struct table *table, const char *names);
bool table_choose(const struct table *table, const char *names, int *column, struct error *error);
bool table_require(const struct table *table, const char *names, int *column, struct error *error);

/* Steps to the next row of data: past empty ones, "# comments", closing rows such as "Mean", a
 * repeated header, and lines of text where numbers belong. */
enum table_step table_next(struct table *table, struct error *error);

/* For a present row that its reader finds to be no data. */
void table_count_as_skipped(struct table *table);

/* Shows a coming row to table_text() without stepping to it. Start with `ahead` at 0. After
 * table_open() it reaches some 48 KB into the file. */
bool table_look_ahead(struct table *table, size_t *ahead);

/* A short cut through long tables: the next row by column, if it is nothing but plain numbers;
 * else NULL. TABLE_NO_COLUMN gives NaN. Take the row, which then has no text, or use table_next().
 */
const double *table_peek_numbers(struct table *table);
void table_take_peeked(struct table *table);

/* Of the present row: its line, and how far into the file it is, from 0 to 1. */
long table_line(const struct table *table);
double table_progress(const struct table *table);

/* Whether it follows a repeated header or a message; whether it is the last, and has no line end.
 */
bool table_row_is_resumed(const struct table *table);
bool table_row_is_unended(const struct table *table);

/* Trimmed, and valid until the next step; "" for TABLE_NO_COLUMN. */
const char *table_text(const struct table *table, int column);

/* A missing value, and TABLE_NO_COLUMN, give NaN. A cell may have a unit; a time comes in the
 * column's, or in seconds if that has none. */
bool table_number(struct table *table, int column, double *value, struct error *error);

/* "path:line: ..." for the present row. */
void table_error(const struct table *table, struct error *error, const char *format, ...)
    PRINTF_LIKE(3, 4);
#define TABLE_FAIL(...) (table_error(__VA_ARGS__), false)
