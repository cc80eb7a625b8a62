/* How `verify`, `curve` and `interlab` give their results. */
#pragma once

#include "table/row.h"

/* Refuses an output that is also an input. Either path may be NULL. */
bool outcome_check_path(const char *path, const char *input, struct error *error);

/* The table goes to stdout and the remarks to stderr. Both are freed. */
void outcome_print(struct rows *rows, struct buffer *remarks);
