/* The frames of one kind as a table: a row for each frame, a column for each byte or number.
 * Whatever the family of the stream, the search for fields sees only such tables. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/core/memory.h"
#include "wire/format/checksum.h"
#include "wire/format/field.h"

enum { LITERAL_SIZE = 80 };

enum notation {
    NOTATION_BYTE,
    NOTATION_DECIMAL,
    NOTATION_HEX,
    NOTATION_WORD, /* 1 where a line of text has the word in `literal` */
};

struct column {
    enum notation notation;
    int position;               /* in the frame */
    int slot;                   /* of the round that it comes from, or NO_SLOT */
    int bits;                   /* 0 for numbers that are not whole and positive */
    int digits;                 /* of hex in a fixed place; 0 where the number has no fixed width */
    int padded;                 /* the width of a decimal number that always has the same, or 0 */
    char literal[LITERAL_SIZE]; /* the text before the number, as a profile writes it */

    /* These two overlook the odd damaged frame. */
    unsigned varying; /* the bits that are seen both ways */
    unsigned usual;   /* the commoner state of each bit */

    unsigned pinned; /* the bits by which the profile knows this kind, which hold no field */
    bool is_check;
};

/* Some bits of a column. A width of 0 takes a number of text as it stands. */
struct slice {
    int column, low, width;
};

struct extent {
    size_t at, size;  /* in the framing's bytes */
    size_t wire_size; /* with its delimiters and escapes */
    double time_s;
};

struct check_rule {
    const struct checksum *checksum; /* NULL if there is none */
    int column, columns;             /* where it is held */
    bool low_first, seven_bits;
    size_t skipped, left_off; /* bytes not covered, at the start and at the end */
};

struct slotting {
    int count; /* 0 if there are no slots */
    struct slice slice;
    bool is_mark; /* the slice does not number the slots: it equals `mark` in the first */
    unsigned mark;
};

struct kind {
    int tag; /* the cutter's own way to tell kinds of one width apart */
    int width;
    struct column *columns;
    struct extents ARRAY_OF(struct extent) rows;
    struct kind_cells ARRAY_OF(float) cells; /* row after row; NaN for dashes */
    char tail[LITERAL_SIZE];                 /* the text after the last number */
    struct check_rule check;
    struct slotting slotting;
};

struct kinds ARRAY_OF(struct kind);

/* With columns of plain bytes. */
struct kind kind_new(int tag, int width);

/* The same columns, and no rows. */
struct kind kind_like(const struct kind *model);
void kind_free(struct kind *kind);
void kinds_free(struct kinds *kinds);

/* Returns the cells of the new row, to be filled in. */
float *kind_add_row(struct kind *kind, struct extent extent);
void kind_copy_row(struct kind *kind, const struct kind *source, size_t row);

/* Up to how many of so many values may be odd through damage alone. */
size_t kind_damage_limit(const struct kind *kind, size_t values);

/* Sets `varying` and `usual`. */
void kind_survey(struct kind *kind);

/* Rows a second while they are coming: pauses are left out. */
double kind_rate_hz(const struct kind *kind);

/* The slot of each row, NO_SLOT before the first mark. The caller frees it. */
int *kind_slots(const struct kind *kind, struct slotting slotting);

/* The step that takes about `wanted` out of `count`. It is 1 or a prime, so that it does not keep
 * in time with a round of slots or with the seconds. */
size_t sampling_step(size_t count, size_t wanted);

static inline float kind_cell(const struct kind *kind, size_t row, int column)
{
    return kind->cells.items[row * (size_t)kind->width + (size_t)column];
}

static inline unsigned low_bits(int width)
{
    return width >= 32 ? ~0U : (1U << width) - 1;
}

static inline unsigned slice_mask(struct slice slice)
{
    return low_bits(slice.width) << slice.low;
}

static inline unsigned kind_bits(const struct kind *kind, size_t row, struct slice slice)
{
    float cell = kind_cell(kind, row, slice.column);
    return cell >= 0 && cell < 0x1p32F ? (unsigned)cell >> slice.low & low_bits(slice.width) : 0;
}

static inline struct slice kind_whole_column(const struct kind *kind, int column)
{
    return (struct slice){column, 0, kind->columns[column].bits};
}

static inline bool column_is_constant(const struct column *column)
{
    return column->bits > 0 && column->varying == 0;
}

/* A number of text that stands by itself, as opposed to a byte, be it written in hex. */
static inline bool column_is_number(const struct column *column)
{
    return column->notation != NOTATION_BYTE && column->digits == 0;
}
