/* The settings of a serial line, written "19200 8O1". */
#pragma once

#include "base/core/core.h"

struct line {
    int baud; /* 0 when the line is not known */
    int data_bits;
    char parity; /* 'N', 'E', 'O', 'M' (mark) or 'S' (space) */
    int stop_bits;
};

struct line_text {
    char text[32];
};

/* A baud rate alone means 8N1. */
bool line_parse(const char *text, struct line *line, struct error *error);

/* "" when the line is not known. */
struct line_text line_format(struct line line);

static inline struct line line_8n1(int baud)
{
    return (struct line){baud, 8, 'N', 1};
}

/* How long one byte takes. */
static inline double line_byte_s(struct line line)
{
    return (1.0 + line.data_bits + (line.parity != 'N') + line.stop_bits) / line.baud;
}

bool line_equal(struct line a, struct line b);
