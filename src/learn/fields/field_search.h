/* Searches every slow run of bits, in every coding, for the field of the SpO2 or of the pulse. */
#pragma once

#include "learn/fields/field_candidate.h"

/* The best candidate, and an `alternative` that fits about as well but gives other values. Where
 * there is none, `slow` is NULL. */
struct field_candidate field_search(const struct slow_tables *slow_tables,
                                    const struct field_query *query,
                                    struct field_candidate *alternative);
