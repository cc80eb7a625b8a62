/* What a recording's file states above its samples: their rate, their start and their labels. */
#pragma once

#include "table/table.h"

struct preamble {
    double rate_hz; /* 0 if it is not stated */
    char start[40];
    int bare_rows; /* the table's first rows are a start, a rate or counts, and no samples */
};

/* The labels become the table's headings. `given_rate_hz` is the user's, or 0. */
struct preamble preamble_read(struct table *table, double given_rate_hz);
