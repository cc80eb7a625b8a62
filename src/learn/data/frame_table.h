/* The frames of one type as a table: a row for each frame, a column for each byte or number.
 * Whatever the family of the stream, the search for fields sees only such tables. */
#pragma once

#include "wire/format/checksum.h"
#include "wire/format/field.h"

enum { LITERAL_SIZE = 120 };

enum column_notation {
    NOTATION_BYTE,
    NOTATION_DECIMAL,
    NOTATION_HEX,
    NOTATION_WORD, /* 1 where a line of text has the word in `literal` */
};

struct frame_column {
    enum column_notation notation;
    int position;               /* in the frame */
    int slot;                   /* of the round that it comes from, or NO_SLOT */
    int bits;                   /* 0 for numbers that are not positive integers */
    int digits;                 /* of hex in a fixed place; 0 where the number has no fixed width */
    int padded;                 /* the width of a decimal number that always has the same, or 0 */
    char literal[LITERAL_SIZE]; /* the text before the number, as a profile writes it */

    /* These two overlook the odd damaged frame. */
    unsigned varying; /* the bits that are seen both ways */
    unsigned usual;   /* the commoner state of each bit */

    unsigned match_bits; /* by which the profile recognises this type; they hold no field */
    bool is_check;
};

/* Some bits of a column. A width of 0 takes a number of text as it stands. */
struct slice {
    int column, low, width;
};

enum { MOST_SLICES = 3 };

enum coding { CODING_PLAIN, CODING_SIGNED, CODING_BCD, CODING_DIGITS };

struct field_layout {
    struct slice slices[MOST_SLICES]; /* the most significant first */
    int count;
    bool inverted;
    enum coding coding;
    double divisor; /* 0 for none */
    int offset;
};

struct frame_span {
    size_t at, size;  /* in the framing's bytes */
    size_t wire_size; /* with its delimiters and escapes */
    double time_s;
    bool is_spoiled; /* by a byte that failed the parity check */
};

struct check_rule {
    const struct checksum *checksum; /* NULL if there is none */
    struct field_layout place;
    size_t skipped, left_off; /* bytes not covered, at the start and at the end */
};

struct slotting {
    int count; /* 0 if there are no slots */
    struct slice slice;
    bool is_mark; /* the slice does not number the slots: it equals `mark` in the first */
    unsigned mark;
};

struct frame_table {
    int tag; /* a family's own way to tell types of one width apart */
    int width;
    struct frame_column *columns;
    struct frame_spans ARRAY_OF(struct frame_span) rows;
    struct frame_cells ARRAY_OF(float) cells; /* row after row; NaN for dashes */
    char tail[LITERAL_SIZE];                  /* the text after the last number */
    struct check_rule check;
    struct slotting slotting;
};

struct frame_tables ARRAY_OF(struct frame_table);

/* With columns of plain bytes. */
struct frame_table frame_table_new(int tag, int width);

/* The same columns, and no rows. */
struct frame_table frame_table_like(const struct frame_table *model);
void frame_table_free(struct frame_table *table);
void frame_tables_free(struct frame_tables *tables);

/* Returns the cells of the new row, to be filled in. */
float *frame_table_add_row(struct frame_table *table, struct frame_span span);
void frame_table_copy_row(struct frame_table *table, const struct frame_table *source, size_t row);

/* Up to how many of so many values may be odd through damage alone. */
size_t frame_table_damage_limit(const struct frame_table *table, size_t values);

/* Sets `varying` and `usual`. */
void frame_table_survey(struct frame_table *table);

/* Whether the last word before a number of text is among `words`, which end with NULL. */
bool column_has_label(const struct frame_column *column, const char *const *words);

/* Rows a second while they are coming: pauses are left out. */
double frame_table_rate_hz(const struct frame_table *table);

/* The slot of each row, NO_SLOT before the first mark. The caller frees it. */
int *frame_table_slots(const struct frame_table *table, struct slotting slotting);

/* The step that takes about `wanted` out of `count`. It is 1 or a prime, so that it does not keep
 * in time with a round of slots or with the seconds. */
size_t sampling_step(size_t count, size_t wanted);

static inline float cell_at(const struct frame_table *table, size_t row, int column)
{
    return table->cells.items[row * (size_t)table->width + (size_t)column];
}

static inline double frame_table_duration_s(const struct frame_table *table)
{
    return table->rows.items[table->rows.count - 1].time_s - table->rows.items[0].time_s;
}

static inline unsigned low_bits(int width)
{
    return width >= 32 ? ~0U : (1U << width) - 1;
}

static inline unsigned slice_mask(struct slice slice)
{
    return low_bits(slice.width) << slice.low;
}

static inline unsigned bits_at(const struct frame_table *table, size_t row, struct slice slice)
{
    float cell = cell_at(table, row, slice.column);
    return cell >= 0 && cell < 0x1p32F ? (unsigned)cell >> slice.low & low_bits(slice.width) : 0;
}

static inline struct slice whole_column(const struct frame_table *table, int column)
{
    return (struct slice){column, 0, table->columns[column].bits};
}

static inline bool column_is_constant(const struct frame_column *column)
{
    return column->bits > 0 && column->varying == 0;
}

/* A number of text that stands by itself, as opposed to a byte, be it written in hex. */
static inline bool column_is_number(const struct frame_column *column)
{
    return column->notation != NOTATION_BYTE && column->digits == 0;
}
