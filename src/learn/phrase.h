/* The text between two numbers of a line, and the piece of a template that matches it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PHRASE_SIZE = 64 };

/* Each run of blanks is one space. Those at the end are left off: they pad the next number. */
struct phrase {
    char text[PHRASE_SIZE];
    size_t size;
    bool ends_blank, is_cut_short;
};

/* How much of the usual phrase all the others share. */
struct overlap {
    size_t start, end;
    bool ends_blank;
};

struct phrase phrase_of(const uint8_t *bytes, size_t size, bool starts_line);
bool phrase_equal(const struct phrase *a, const struct phrase *b);

/* Steps `at` past the next run of letters. */
bool phrase_next_word(const struct phrase *phrase, size_t *at, struct phrase *word);
bool phrase_has_word(const struct phrase *phrase, const struct phrase *word);

struct overlap overlap_whole(const struct phrase *usual);
void overlap_narrow(struct overlap *overlap, const struct phrase *usual,
                    const struct phrase *other);

/* With a overlap, what is not shared becomes a wildcard. `literal` has LITERAL_SIZE bytes. */
void phrase_template(const struct phrase *usual, const struct overlap *overlap, bool then_blank,
                     char *literal);
