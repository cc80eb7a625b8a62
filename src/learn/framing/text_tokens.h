/* Splits a line of text into numbers and the gaps between them. Whether "A98" is a label and a
 * decimal number or one hex number cannot be told from a line, so every hex mode is tried. */
#pragma once

#include "base/core/core.h"

enum hex_mode {
    HEX_ONLY_MARKED, /* after "*" or "0x" */
    HEX_WHOLE_WORDS,
    HEX_EVERYWHERE,
    HEX_MODE_COUNT
};

struct number_syntax {
    enum hex_mode mode;
    bool lower_case;
};

struct numeral {
    size_t at, size; /* in the stream */
    bool is_hex;     /* it cannot be decimal, or the mode says that it is not */
    bool is_dashes;
};

struct numerals ARRAY_OF(struct numeral);

/* Appends those between `at` and `end`. */
void numerals_find(const uint8_t *bytes, size_t at, size_t end, struct number_syntax syntax,
                   struct numerals *numerals);

/* NaN for dashes. */
double numeral_value(const uint8_t *text, size_t size, bool as_hex);

/* Whether hex in this stream, if there is any, is written with small letters. */
bool hex_is_lower_case(const uint8_t *bytes, size_t size);

enum { GAP_SIZE = 64 };

/* The text between two numbers. Each run of blanks is one space. Those at the end are left off:
 * they pad the next number. */
struct text_gap {
    char text[GAP_SIZE];
    size_t size;
    bool ends_blank, is_cut_short;
};

/* How much of the usual gap all the others share. */
struct overlap {
    size_t start, end;
    bool ends_blank;
};

struct text_gap gap_of(const uint8_t *bytes, size_t size, bool starts_line);
bool gap_equal(const struct text_gap *a, const struct text_gap *b);

/* Steps `at` past the next run of letters. */
bool gap_next_word(const struct text_gap *gap, size_t *at, struct text_gap *word);
bool gap_has_word(const struct text_gap *gap, const struct text_gap *word);

void overlap_narrow(struct overlap *overlap, const struct text_gap *usual,
                    const struct text_gap *other);

/* The piece of a template that matches it. With an overlap, what is not shared becomes a wildcard.
 * `literal` has LITERAL_SIZE bytes. */
void gap_template(const struct text_gap *usual, const struct overlap *overlap, bool then_blank,
                  const char *encoding, char *literal);

/* A device's text in UTF-8, with \xNN for what is no letter in `encoding`, which may be NULL. */
void literal_write(const char *text, size_t size, const char *encoding, char *literal);
