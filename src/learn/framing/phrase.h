/* The text between two numbers of a line, and the piece of a template that matches it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { GAP_SIZE = 64 };

/* Each run of blanks is one space. Those at the end are left off: they pad the next number. */
struct text_gap {
    char text[GAP_SIZE];
    size_t size;
    bool ends_blank, is_cut_short;
};

/* How much of the usual phrase all the others share. */
struct overlap {
    size_t start, end;
    bool ends_blank;
};

struct text_gap gap_of(const uint8_t *bytes, size_t size, bool starts_line);
bool gap_equal(const struct text_gap *a, const struct text_gap *b);

/* Steps `at` past the next run of letters. */
bool gap_next_word(const struct text_gap *gap, size_t *at, struct text_gap *word);
bool gap_has_word(const struct text_gap *gap, const struct text_gap *word);

struct overlap overlap_whole(const struct text_gap *usual);
void overlap_narrow(struct overlap *overlap, const struct text_gap *usual,
                    const struct text_gap *other);

/* With a overlap, what is not shared becomes a wildcard. `literal` has LITERAL_SIZE bytes. */
void gap_template(const struct text_gap *usual, const struct overlap *overlap, bool then_blank,
                  char *literal);
