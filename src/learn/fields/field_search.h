/* Searches every slow run of bits, in every coding, for the field of the SpO2 or of the pulse. */
#pragma once

#include "learn/fields/field_candidate.h"

/* A suspect's digest is NULL where there is none. */
struct field_match {
    struct field_candidate best;
    struct field_candidate alternative; /* fits about as well, and gives other values */
};

struct field_match field_search(const struct slow_tables *slow_tables,
                                const struct field_query *query);
