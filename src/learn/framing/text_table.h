/* Turns like lines of text into a table: their numbers become columns, and the text between them
 * the literals of a template. Text that comes and goes becomes a wildcard, and its words columns.
 */
#pragma once

#include "learn/framing/framing.h"
#include "learn/framing/text_tokens.h"

struct line_group {
    size_t key;
    size_t count; /* of the numerals in each line */
    struct frame_spans lines;
    struct numerals numerals; /* line after line */
};

/* Adds a kind to the framing, unless a profile could not describe these lines. */
void lines_tabulate(const struct line_group *group, struct framing *framing);
