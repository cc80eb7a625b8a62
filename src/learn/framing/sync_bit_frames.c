/* Frames whose first byte alone has bit 7 set, or alone has it clear. */
#include "learn/data/cost.h"
#include "learn/framing/framing.h"

/* Where the first byte is constant, a header is the safer reading: it lets the data use bit 7. */
#define LOOSENESS_BITS 0.1 /* a frame */
#define STATUS_BITS 0.7    /* a frame */
#define LOOSE_FRAMES 4     /* as many as a header may lose at the ends of a log */

static void try_sync_bit(unsigned sync, const struct learn_input *input, struct framings *framings)
{
    const uint8_t *bytes = input->bytes.items;
    size_t starts = 0;
    for (size_t at = 0; at < input->bytes.count; at++)
        starts += bytes[at] >> 7 == sync;
    if (starts > input->bytes.count * 6 / 10)
        return;

    struct framing framing = framing_new(FAMILY_SYNC_BIT, input);
    size_t start = SIZE_MAX;
    for (size_t at = 0; at < input->bytes.count; at++) {
        if (bytes[at] >> 7 != sync)
            continue;
        if (start != SIZE_MAX) {
            framing_add_frame(&framing, 0, input_span(input, start, at - start));
            framing.cost_bits += start_cost_bits(input, start, at - start) + LOOSENESS_BITS;
        }
        start = at;
    }
    /* A steady first byte that no device would take for a header has flags, or a high bit, to come.
     */
    size_t frames = 0, flagged = 0;
    FOR_EACH (table, &framing.tables) {
        frames += table->rows.count;
        if (table->cells.count > input->bytes.count * 95 / 100 &&
            !looks_like_header((unsigned)cell_at(table, table->rows.count / 2, 0)))
            flagged = table->rows.count;
    }
    if (flagged > 0)
        framing.cost_bits -= STATUS_BITS * (double)flagged;
    else if (frames > 0)
        framing.cost_bits +=
            STRAY_BYTE_BITS * LOOSE_FRAMES * (double)input->bytes.count / (double)starts;
    framings_offer(framings, &framing);
}

void try_sync_bit_frames(const struct learn_input *input, struct framings *framings)
{
    try_sync_bit(1, input, framings);
    try_sync_bit(0, input, framings);
}
