/* Lines as a terminal saves them from a sketch: a time before each, values under labels such as
 * "red=1, ir=2" or "R[1] IR[2]", and columns separated by spaces. */
#pragma once

#include "base/core/core.h"

enum { LOG_LABEL_LIMIT = 32 };

struct log_pair {
    char label[48], value[48];
};

/* All lines end with LF. The functions step past what they take, and take nothing if they fail. */

/* "12:34:56.789 -> " or "[2026-03-14 12:34:56] "; before labelled values, a bare time too. */
bool log_take_time(const char **line, char *time, size_t size);

/* The pair that comes next, after punctuation at most. */
bool log_take_pair(const char **line, struct log_pair *pair);

/* Adds the line, without its end, with a tab between columns. "Time (s)" and "1:02 PM" are one. */
void log_add_spaced(struct buffer *row, const char *line);

/* Adds the values in the order of `labels`, with tabs between. They may take several lines, which
 * are counted: a row ends where a label comes again. 0 if the first line has none of them. */
long log_add_labelled(struct buffer *row, const char **lines, const char *end,
                      const struct names *labels);
