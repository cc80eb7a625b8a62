/* An excerpt's tables as rows, with the columns of a session's own files. */
#pragma once

#include "report/export/options.h"

/* The usual table is the trend. A workbook translates the name. */
const char *sheet_name(enum export_table table);

/* The rows go to `stream` as CSV. Without a stream they go to the sink of `rows`, for people to
 * read, and results and events are put in words. */
struct sheet {
    const struct excerpt *excerpt;
    struct rows rows;
    FILE *stream;
    bool marks_simulated; /* the CSV gets a last column that says so */
    bool has_heading;
};

bool sheet_write(struct sheet *sheet, enum export_table table, struct error *error);
