#include "learn/cutters.h"

/* Where the first byte is constant, a header is the safer reading: it lets the data use bit 7. */
#define LOOSENESS_BITS 0.1

static void cut_where_bit_is(unsigned sync, const struct evidence *evidence,
                             struct framings *framings)
{
    const uint8_t *bytes = evidence->bytes.items;
    size_t starts = 0;
    for (size_t at = 0; at < evidence->bytes.count; at++)
        starts += bytes[at] >> 7 == sync;
    if (starts > evidence->bytes.count * 6 / 10)
        return;

    struct framing framing = framing_new(FAMILY_SYNC_BIT, evidence);
    size_t start = SIZE_MAX;
    for (size_t at = 0; at < evidence->bytes.count; at++) {
        if (bytes[at] >> 7 != sync)
            continue;
        if (start != SIZE_MAX) {
            framing_add_frame(&framing, 0, evidence_extent(evidence, start, at - start));
            framing.cost_bits += start_cost_bits(evidence, start, at - start) + LOOSENESS_BITS;
        }
        start = at;
    }
    framings_offer(framings, &framing, evidence);
}

void cut_at_sync_bits(const struct evidence *evidence, struct framings *framings)
{
    cut_where_bit_is(1, evidence, framings);
    cut_where_bit_is(0, evidence, framings);
}
