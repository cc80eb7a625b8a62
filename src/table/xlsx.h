/* An Excel workbook, whose sheets are read as text: a line for each row, and tabs between cells. */
#pragma once

#include "base/core/core.h"

enum { XLSX_FILE_LIMIT_MB = 64, XLSX_SHEET_LIMIT_MB = 512 };

struct xlsx;

/* Takes over `bytes`, the whole file. `name` is for messages. */
struct xlsx *xlsx_open(struct buffer *bytes, const char *name, struct error *error);
void xlsx_close(struct xlsx *book);

/* The names of those that are not hidden; there is at least one. */
const struct names *xlsx_sheets(const struct xlsx *book);

bool xlsx_start_sheet(struct xlsx *book, size_t sheet, struct error *error);

/* Appends the next rows, if any. `progress` goes from 0 to 1, which it reaches at the end. */
bool xlsx_read(struct xlsx *book, struct buffer *text, double *progress, struct error *error);
