/* The values of a workbook's cells, as the text that a person sees in them. */
#pragma once

#include "base/core/core.h"

/* What a number format shows: any of these, or none. */
enum { SHOWS_DATE = 1, SHOWS_TIME = 2, SHOWS_SECONDS = 4, SHOWS_PERCENT = 8 };

/* `code`, such as "hh:mm:ss", is NULL for a format that is built in. */
unsigned xlsx_format_shows(long id, const char *code);

/* Dates and times are stored as days since 1900, or on old Macs since 1904. */
void xlsx_add_number(struct buffer *cell, const char *stored, unsigned shows, bool from_1904);

/* With its escapes undone, and spaces for control characters. */
void xlsx_add_text(struct buffer *cell, const char *stored);
