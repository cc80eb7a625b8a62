#include "wire/codec/frame.h"

#include <string.h>

struct painter {
    const struct frame *frame;
    uint8_t *roles;
    bool shared_bytes; /* which pieces are painted now: parts of bytes, or nearly whole ones */
};

enum byte_role field_role(enum field_id id)
{
    return id < FIELD_SPO2 ? ROLE_WAVE : (enum byte_role)(ROLE_SPO2 + id - FIELD_SPO2);
}

static void paint(const struct painter *painter, size_t at, size_t size, enum byte_role role)
{
    const uint16_t *places = painter->frame->places;
    size_t from = places ? places[at] : at, to = places ? places[at + size] : at + size;
    memset(painter->roles + from, (int)role, to - from);
}

static void paint_pieces(const struct painter *painter, const struct pieces *pieces, int shift,
                         enum byte_role role)
{
    struct frame_body body = painter->frame->body;
    for (size_t i = 0; i < pieces->count; i++) {
        struct piece piece = pieces->items[i];
        if ((piece.slot != NO_SLOT && piece.slot != painter->frame->slot) ||
            (piece.bits && piece.bits < 4) != painter->shared_bytes)
            continue;
        piece.slot = NO_SLOT;
        int place = piece_place(&piece, &(struct scope){.body = &body, .shift = shift});
        if (piece.of_number)
            paint(painter, body.numbers[piece.index].at, body.numbers[piece.index].size, role);
        else if (place >= 0)
            paint(painter, (size_t)place, 1, role);
    }
}

static void paint_fields(const struct painter *painter)
{
    const struct packet *packet = painter->frame->packet;
    size_t samples = packet_sample_count(packet, painter->frame->body.size);
    paint_pieces(painter, &packet->length.pieces, 0, ROLE_SYNC);
    paint_pieces(painter, &packet->slot.pieces, 0, ROLE_SYNC);
    for (enum field_id id = 0; id < FIELD_COUNT; id++) {
        struct scope scope = {0};
        for (size_t i = 0; packet->fields[id].count && i < (id < FIELD_SPO2 ? samples : 1); i++) {
            const struct field *field = packet_wave_field(packet, id, i, &scope);
            paint_pieces(painter, &field->pieces, scope.shift, field_role(id));
        }
    }
    for (enum flag_id id = 0; painter->shared_bytes && id < FLAG_COUNT; id++)
        FOR_EACH (test, &packet->flags[id])
            paint_pieces(painter, &test->pieces, 0, ROLE_FLAGS);
    paint_pieces(painter, &packet->check.place, 0, ROLE_CHECKSUM);
}

/* Later coats cover earlier ones, so a byte takes the role of most of its bits. */
void frame_roles(const struct frame *frame, uint8_t *roles)
{
    memset(roles, frame->verdict <= FRAME_PADDING ? ROLE_SYNC : ROLE_UNUSED, frame->size);
    if (frame->verdict != FRAME_GOOD)
        return;
    struct painter painter = {frame, roles, true};
    paint(&painter, 0, frame->body.size, ROLE_UNUSED);
    paint_fields(&painter);
    const struct pattern *pattern = &frame->packet->pattern;
    for (size_t place = 0; place < frame->body.size; place++) {
        const struct byte_set *set = pattern_set(pattern, place, frame->body.size);
        if (set && byte_set_fixed_bits(set) >= (place ? 4 : 1))
            paint(&painter, place, 1, ROLE_SYNC);
    }
    painter.shared_bytes = false;
    paint_fields(&painter);
}
