/* How `verify`, `curve` and `interlab` give their results. */
#pragma once

#include "table/row.h"

/* The table goes to stdout and the remarks to stderr. Both are freed. */
void outcome_print(struct rows *rows, struct buffer *remarks);
