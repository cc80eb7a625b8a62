#include "wire/codec/frame.h"

struct role_marker {
    const struct frame *frame;
    uint8_t *roles;
    bool shared_bytes; /* which pieces are marked now: parts of bytes, or nearly whole ones */
};

static void mark(const struct role_marker *marker, size_t at, size_t size, enum byte_role role)
{
    const uint16_t *places = marker->frame->places;
    size_t from = places ? places[at] : at, to = places ? places[at + size] : at + size;
    memset(marker->roles + from, (int)role, to - from);
}

static void mark_pieces(const struct role_marker *marker, const struct pieces *pieces, int shift,
                        enum byte_role role)
{
    struct frame_body body = marker->frame->body;
    for (size_t i = 0; i < pieces->count; i++) {
        struct piece piece = pieces->items[i];
        if ((piece.slot != NO_SLOT && piece.slot != marker->frame->slot) ||
            (piece.bits && piece.bits < 4) != marker->shared_bytes)
            continue;
        piece.slot = NO_SLOT;
        int place = piece_place(&piece, &(struct scope){.body = &body, .shift = shift});
        if (piece.of_number)
            mark(marker, body.numbers[piece.index].at, body.numbers[piece.index].size, role);
        else if (place >= 0)
            mark(marker, (size_t)place, 1, role);
    }
}

static void mark_fields(const struct role_marker *marker)
{
    const struct packet *packet = marker->frame->packet;
    size_t samples = packet_sample_count(packet, marker->frame->body.size);
    mark_pieces(marker, &packet->length.pieces, 0, ROLE_SYNC);
    mark_pieces(marker, &packet->slot.pieces, 0, ROLE_SYNC);
    for (enum channel id = 0; id < CHANNEL_DERIVED; id++) {
        struct scope scope = {0};
        for (size_t i = 0; packet->fields[id].count && i < (channel_is_wave(id) ? samples : 1);
             i++) {
            const struct field *field = packet_wave_field(packet, id, i, &scope);
            mark_pieces(marker, &field->pieces, scope.shift, ROLE_VALUE + id);
        }
    }
    for (enum flag_id id = 0; marker->shared_bytes && id < FLAG_COUNT; id++)
        FOR_EACH (test, &packet->flags[id])
            mark_pieces(marker, &test->pieces, 0, ROLE_FLAGS);
    mark_pieces(marker, &packet->check.place, 0, ROLE_CHECKSUM);
}

/* Later marks cover earlier ones, so a byte takes the role of most of its bits. */
void frame_roles(const struct frame *frame, uint8_t *roles)
{
    memset(roles, frame->verdict <= FRAME_PADDING ? ROLE_SYNC : ROLE_UNUSED, frame->size);
    if (frame->verdict != FRAME_GOOD)
        return;
    struct role_marker marker = {frame, roles, true};
    mark(&marker, 0, frame->body.size, ROLE_UNUSED);
    mark_fields(&marker);
    const struct pattern *pattern = &frame->packet->pattern;
    for (size_t place = 0; place < frame->body.size; place++) {
        const struct byte_set *set = pattern_set(pattern, place, frame->body.size);
        if (set && byte_set_fixed_bits(set) >= (place ? 4 : 1))
            mark(&marker, place, 1, ROLE_SYNC);
    }
    marker.shared_bytes = false;
    mark_fields(&marker);
}
