/* A text file or a pipe of any size, or a workbook's sheet, read as blocks of whole lines in UTF-8.
 */
#pragma once

#include "base/core/core.h"
#include "base/core/encoding.h"
#include "table/xlsx.h"

enum { TEXT_LINE_LIMIT = 1024 * 1024, TEXT_FILE_LIMIT_GB = 16 };

struct text_file {
    char *name; /* for messages */
    long line;  /* the number of the line at `at` */

    /* The lines at hand are text.data[at] up to text.data[end]. Every one ends with LF. */
    struct buffer text;
    size_t at, end;
    bool ended;   /* there are no more than these */
    bool unended; /* the file's last line had no line end of its own */

    FILE *stream;
    struct transcoder transcoder;
    uint64_t bytes_read, bytes_in_all; /* the second is 0 for a pipe */
    struct xlsx *workbook;             /* NULL for text */
    double progress;                   /* from 0 to 1 */
};

/* "-" is standard input. Close the file even if this fails. */
bool text_file_open(struct text_file *file, const char *path, struct error *error);
void text_file_close(struct text_file *file);

/* Starts anew in another sheet of the workbook. The first is read unless this is called. */
bool text_file_turn_to(struct text_file *file, size_t sheet, struct error *error);

/* Adds a line or more to those at hand, unless the file has ended. They may move. */
bool text_file_read_more(struct text_file *file, struct error *error);
