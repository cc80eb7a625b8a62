/* A class as one table: a row for each session, with a column for each result of each test. */
#pragma once

#include "store/roster.h"

/* With a sink in `rows`, the headings and the words are for people to read. */
void summary_write(struct rows *rows, const struct roster *roster);

/* A result as one cell. A bound is text, "≥ 99", so that no spreadsheet takes it for the value. */
struct result;
void summary_write_result(struct rows *rows, const struct result *result);
