/* One line of another tool's log: its time, and the bytes that it spells in hex. */
#pragma once

#include "table/timestamp.h"

struct line_clock {
    struct timestamp stamp;
    size_t start, end; /* its place in the line, with any date, brackets and arrow */
    bool is_terminals; /* a terminal has put it there, not the device */
};

/* Finds "12:34:56", with any date before it, near the start of the line. */
bool log_line_clock(const char *line, struct line_clock *clock);

enum dump_direction { DUMP_UNSAID, DUMP_RECEIVED, DUMP_SENT };

struct dump_line {
    double time_s; /* a number of seconds before the bytes; NaN if there is none */
    enum dump_direction direction;
    bool is_surely_hex; /* by a prefix or a letter */
    bool is_bad;        /* it says that the bytes came with an error */
};

/* Appends the line's bytes, if it has any, but not its offset or its column of characters. */
struct dump_line log_line_bytes(const char *line, struct buffer *bytes);
