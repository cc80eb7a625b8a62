/* Finds the numbers in a line of text. Whether "A98" is a label and a decimal number or one hex
 * number cannot be told from a line, so there are several ways to read, and all are tried. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/core/memory.h"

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
    bool is_hex;     /* it cannot be decimal, or the habit says that it is not */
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
