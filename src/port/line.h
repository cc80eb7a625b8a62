/* The settings of a serial line, written "19200 8O1". */
#pragma once

#include "base/core/core.h"

struct line {
    int baud; /* 0 when the line is not known */
    int data_bits;
    char parity; /* 'N', 'E' or 'O' */
    int stop_bits;
};

struct line_text {
    char text[32];
};

/* A baud rate alone means 8N1. */
bool line_parse(const char *text, struct line *line, struct error *error);

/* "" when the line is not known. */
struct line_text line_format(struct line line);
bool line_equal(struct line a, struct line b);
