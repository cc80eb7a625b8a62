/* A guess at how a number is stored in a kind of frame, and its spelling in a profile. */
#pragma once

#include "base/core/buffer.h"
#include "learn/kind.h"

enum { MOST_SLICES = 3 };

enum coding { CODING_PLAIN, CODING_SIGNED, CODING_BCD };

struct formula {
    struct slice slices[MOST_SLICES]; /* the most significant first */
    int count;
    bool inverted;
    enum coding coding;
    int divisor; /* 0 for none */
    int offset;
};

static inline struct formula formula_of(struct slice slice)
{
    return (struct formula){.slices = {slice}, .count = 1};
}

/* 0 for a number of text taken as it stands. */
int formula_width(const struct formula *formula);

/* The bits of a column that it reads. */
unsigned formula_mask(const struct formula *formula, int column);

/* The same, `columns` further on in the frame. */
struct formula formula_moved(struct formula formula, int columns);

/* The number as it stands on the wire, and what it means. NaN for dashes and for bad BCD. */
double formula_code(const struct formula *formula, const struct kind *kind, size_t row);
double formula_meaning(const struct formula *formula, double code);
double formula_value(const struct formula *formula, const struct kind *kind, size_t row);

/* "b2[6] b3[6-0]", and ", inverted, bcd". */
void slice_write(struct slice slice, const struct kind *kind, struct buffer *out);
void formula_write_slices(const struct formula *formula, const struct kind *kind,
                          struct buffer *out);
void formula_write_options(const struct formula *formula, struct buffer *out);
