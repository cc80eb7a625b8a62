/* Numbers and conditions that lie in the bits of a frame: reading them, and writing them back. */
#pragma once

#include "wire/format/pattern.h"

enum { PIECE_LIMIT = 8, FIELD_BITS_LIMIT = 32, SLOT_LIMIT = 256, NO_SLOT = -1 };

struct piece {
    bool of_number; /* `index` counts the numbers of a line, not bytes */
    int index, slot;
    unsigned low_bit, bits; /* no bits: a number as it is written, with sign and decimals */
};

/* The most significant first. */
struct pieces {
    struct piece items[PIECE_LIMIT];
    size_t count;
    unsigned bits;
    int last_slot;
};

struct code_range {
    double low, high;
};

struct code_ranges ARRAY_OF(struct code_range);

/* It has no pieces where the packet lacks it. */
struct field {
    struct pieces pieces;
    struct code_ranges none;
    bool inverted, is_signed, bcd;
    bool digits; /* each piece is a decimal digit */
    double times, plus;
    struct code_range proven; /* the values that it is known to carry rightly; zeros for all */
};

static inline bool field_is_limited(const struct field *field)
{
    return field && field->proven.high > field->proven.low;
}

/* With neither pieces nor a word it is a constant: true unless negated. */
struct flag_test {
    bool negated;
    struct pieces pieces;
    struct code_ranges codes; /* none: anything but 0 */
    char *word;
};

/* True if any test is. It has none where the packet lacks it. */
struct flag_rule ARRAY_OF(struct flag_test);

/* Where the pieces are looked for. */
struct scope {
    struct frame_body *body;
    struct frame_body *round; /* a frame for each slot, empty until it has come */
    int shift;                /* bytes further on, for a later sample of the packet */
};

/* The byte's place in its frame, or -1 if that has no such byte. */
int piece_place(const struct piece *piece, const struct scope *scope);

bool pieces_are_present(const struct pieces *pieces, const struct scope *scope);

/* These two need the pieces to be present. */
double pieces_read(const struct pieces *pieces, const struct scope *scope);
double field_read(const struct field *field, const struct scope *scope);

void pieces_write(const struct pieces *pieces, const struct scope *scope, double code);

/* Writes the nearest value that the field and the frame's pattern can carry. */
void field_write(const struct field *field, const struct scope *scope,
                 const struct pattern *pattern, double value);

bool flag_rule_is_present(const struct flag_rule *rule, const struct scope *scope);
bool flag_rule_holds(const struct flag_rule *rule, const struct scope *scope);

/* Changes the frame as little as will give the condition that value. Returns the word that a line
 * must have for it, or NULL. */
const char *flag_rule_write(const struct flag_rule *rule, const struct scope *scope, bool wanted);
void flag_rule_free(struct flag_rule *rule);
