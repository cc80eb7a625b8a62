/* How like a known device a stretch of received bytes is. */
#pragma once

#include <stdint.h>

#include "base/core/memory.h"
#include "wire/format/profile.h"

struct arrival {
    double time_s; /* NaN for raw bytes */
    size_t size;
};

/* What came in on one line. Start with `{.line = line}`; its baud is 0 if it is not known. */
struct hearing {
    struct line line;
    struct buffer bytes;
    struct arrivals ARRAY_OF(struct arrival) arrivals;
};

enum { HEARING_LIMIT = 128 * 1024 };

/* Bytes past the limit are left out. */
void hearing_add(struct hearing *hearing, double time_s, const uint8_t *bytes, size_t size);
void hearing_free(struct hearing *hearing);

static inline const uint8_t *hearing_bytes(const struct hearing *hearing)
{
    return (const uint8_t *)buffer_text(&hearing->bytes);
}

struct likeness {
    double coverage;   /* the share of the bytes that are the profile's frames */
    double confidence; /* 0 to 1 */
    bool is_loose;     /* other devices frame their bytes alike, so the contents had to decide */
};

struct likeness likeness_of(const struct hearing *hearing, const struct profile *profile);
