/* Writes CSV rows into a buffer, cell by cell. Start with `{0}`, or `{.excel = true}`. */
#pragma once

#include "base/core/core.h"

/* Takes the cells in place of the buffer, for formats whose cells have types. */
struct cell_sink {
    void (*text)(void *context, const char *text);
    void (*number)(void *context, double value);
    void (*end_row)(void *context);
    void *context;
};

struct rows {
    struct buffer text;
    bool excel; /* semicolons, decimal commas and CR LF */
    bool in_row;
    const struct cell_sink *sink;
};

/* Text that a spreadsheet would take for a formula gets an apostrophe before it, as does text
 * that starts with one. row_unguarded() takes it off again. Control characters become '?'. */
void row_text(struct rows *rows, const char *text);
const char *row_unguarded(const char *cell);

/* No value gives an empty cell. row_number() drops trailing zeros; row_fixed() keeps them. */
void row_number(struct rows *rows, double value, int decimals);
void row_fixed(struct rows *rows, double value, int decimals);
void row_end(struct rows *rows);

/* A whole row from "time_s,spo2,hr". */
void row_heading(struct rows *rows, const char *names);

/* Moves what has gathered to `stream`, whose owner checks it for errors. */
void rows_flush(struct rows *rows, FILE *stream);
void rows_free(struct rows *rows);
