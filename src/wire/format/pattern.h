/* What each byte of a binary frame may be: "a5 0xxxxxxx*4 ... 03". */
#pragma once

#include "wire/format/frame_body.h"

struct byte_set {
    uint8_t bits[32];
};

static inline bool byte_set_has(const struct byte_set *set, unsigned byte)
{
    return set->bits[byte / 8] >> byte % 8 & 1;
}

struct pattern {
    struct byte_sets ARRAY_OF(struct byte_set) sets;
    size_t head;    /* the sets before "..."; all of them where there is none */
    bool stretches; /* it has "..." */
};

/* The caller frees `sets.items`, even if this fails. */
bool pattern_parse(const char *text, struct pattern *pattern, struct error *error);

/* The set for byte `place` of a frame of `size`; NULL where "..." stands. */
const struct byte_set *pattern_set(const struct pattern *pattern, size_t place, size_t size);

/* How much of a byte the set pins down, from 0 to 8 bits. */
double byte_set_fixed_bits(const struct byte_set *set);

/* Whether the first byte can be told from every other, as by a sync bit. */
bool pattern_marks_start(const struct pattern *pattern);

/* Makes the body the lowest frame of `size` that the pattern allows. */
void pattern_blank(const struct pattern *pattern, size_t size, struct frame_body *body);
