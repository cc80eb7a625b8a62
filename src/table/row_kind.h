/* Tells rows of data from the others that people and loggers leave among them. */
#pragma once

#include "table/cells.h"

enum row_kind {
    ROW_DATA,
    ROW_EMPTY,
    ROW_COMMENT,
    ROW_SUMMARY, /* "Mean", "Итого", a limit */
    ROW_HEADER,  /* once more, as after a restart */
    ROW_TEXT,    /* a message or a setting where numbers belong */
    ROW_SENTENCE /* alone where words belong: a footer, if no data follows */
};

/* What a table's first rows have shown. Start with the first three members. */
struct row_pattern {
    const struct names *header; /* NULL if the file has none */
    size_t width, first;        /* the cell before `first` is a terminal's time */
    const char *kept;           /* words that mark data in this table; may be NULL */
    bool keeps_all;
    int lead[64];     /* for each column, above 0 if it holds values rather than words */
    int summary_lead; /* the same for summary words: they may be somebody's name */
};

void row_pattern_learn(struct row_pattern *pattern, const struct cells *row);
enum row_kind row_kind_of(const struct row_pattern *pattern, const struct cells *row);
