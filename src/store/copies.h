/* Finds recordings that share their data, whatever their labels, times or file formats. */
#pragma once

#include "signal/trend.h"

struct fingerprint {
    uint64_t hash;
    size_t series;
};

struct fingerprinted_series {
    size_t owner, count;
};

/* Empty when zeroed. Its cost grows in proportion to the data. */
struct copy_finder {
    struct fingerprints ARRAY_OF(struct fingerprint) prints;
    struct fingerprinted_list ARRAY_OF(struct fingerprinted_series) series;
};

/* An owner is a recording's number. `start` is when it began, and `outline` that of its wire log;
 * either may be empty. */
void copies_add(struct copy_finder *finder, size_t owner, const struct trend *trend,
                const char *start, const struct doubles *outline);

/* Sets `twins[owner]` to another owner for each that has one. Frees the finder. */
void copies_find(struct copy_finder *finder, size_t *twins);
