/* The checks that devices put on their frames. */
#pragma once

#include "base/core/core.h"

struct checksum {
    const char *name; /* as in profiles */
    unsigned (*digest)(const struct checksum *checksum, const uint8_t *bytes, size_t size);
    unsigned bits;                         /* 8 or 16 */
    unsigned final_xor, start, polynomial; /* as CRC catalogues give them */
};

/* The plainest and commonest first. Ends with `{0}`. */
extern const struct checksum CHECKSUMS[];

/* NULL if there is no such kind. */
const struct checksum *checksum_find(const char *name);
unsigned checksum_compute(const struct checksum *checksum, const uint8_t *bytes, size_t size);
