#include "wire/format/packet.h"

const char *const FLAG_KEYS[FLAG_COUNT] = {"poor",    "no_pulse", "no_patient", "sensor_off",
                                           "no_spo2", "no_hr",    "no_pi",      "beat"};

void packet_free(struct packet *packet)
{
    for (int id = 0; id < CHANNEL_DERIVED; id++) {
        FOR_EACH (field, &packet->fields[id])
            free(field->none.items);
        free(packet->fields[id].items);
    }
    for (int id = 0; id < FLAG_COUNT; id++)
        flag_rule_free(&packet->flags[id]);
    flag_rule_free(&packet->first_slot);
    line_template_free(&packet->template);
    free(packet->pattern.sets.items);
    free(packet->length.none.items);
    free(packet->slot.none.items);
    free(packet->name);
}

/* NaN if the frame is too short for it. */
static double expected_checksum(const struct frame_check *check, const struct frame_body *body)
{
    int first = frame_body_place(body, check->first), last = frame_body_place(body, check->last);
    if (first < 0 || last < first)
        return NAN;
    unsigned sum = checksum_compute(check->kind, body->bytes + first, (size_t)(last - first) + 1);
    unsigned bits = check->place.bits;
    return bits && bits < check->kind->bits ? sum & ((1U << bits) - 1) : sum;
}

static enum fit verify(const struct frame_check *check, struct frame_body *body)
{
    struct scope scope = {.body = body};
    bool passes =
        !check->kind || (pieces_are_present(&check->place, &scope) &&
                         pieces_read(&check->place, &scope) == expected_checksum(check, body));
    return passes ? FIT_YES : FIT_BAD_CHECKSUM;
}

double packet_proof_bits(const struct packet *packet)
{
    const struct frame_check *check = &packet->check;
    return packet->fixed_bits +
           (check->kind && !check->place.bits ? check->kind->bits : check->place.bits);
}

void packet_write_checksum(const struct packet *packet, struct frame_body *body)
{
    if (packet->check.kind)
        pieces_write(&packet->check.place, &(struct scope){.body = body},
                     expected_checksum(&packet->check, body));
}

static bool bytes_fit(const struct pattern *pattern, const struct frame_body *body, size_t from,
                      size_t to)
{
    for (size_t place = from; place < to; place++)
        if (!byte_set_has(pattern_set(pattern, place, body->size), body->bytes[place]))
            return false;
    return true;
}

static enum fit measure(const struct packet *packet, struct frame_body *body, size_t *size)
{
    const struct pattern *pattern = &packet->pattern;
    struct scope scope = {.body = body};
    double length = (double)(pattern->stretches ? body->size : pattern->sets.count);
    if (packet->length.pieces.count) {
        if (!pieces_are_present(&packet->length.pieces, &scope))
            return FIT_NEEDS_MORE;
        length = field_read(&packet->length, &scope);
    }
    size_t longest = pattern->stretches ? FRAME_LIMIT : pattern->sets.count;
    if (!(length >= fmax((double)pattern->sets.count, 1) && length <= (double)longest))
        return FIT_NO;
    *size = (size_t)length;
    return *size <= body->size ? FIT_YES : FIT_NEEDS_MORE;
}

enum fit packet_fit(const struct packet *packet, struct frame_body *body, bool may_go_on)
{
    if (packet->is_text) {
        struct frame_body line = {body->bytes, body->size - packet->ending_size, body->numbers};
        return line_template_match(&packet->template, &line) ? verify(&packet->check, body)
                                                             : FIT_NO;
    }
    const struct pattern *pattern = &packet->pattern;
    if (!bytes_fit(pattern, body, 0, pattern->head < body->size ? pattern->head : body->size))
        return FIT_NO;
    size_t size = 0;
    enum fit fit = measure(packet, body, &size);
    if (!may_go_on && (fit != FIT_YES || size != body->size))
        return FIT_NO;
    if (fit != FIT_YES)
        return fit;
    body->size = size;
    if (!bytes_fit(pattern, body, size - (pattern->sets.count - pattern->head), size))
        return FIT_NO;
    return verify(&packet->check, body);
}

/* Where samples that fill the frame must stop. */
static int fill_end(const struct packet *packet, size_t size)
{
    struct frame_body frame = {.size = size};
    int end = (int)(size - (packet->pattern.sets.count - packet->pattern.head));
    for (size_t i = 0; i < packet->check.place.count; i++) {
        int place = frame_body_place(&frame, packet->check.place.items[i].index);
        end = place > packet->last_wave_byte && place < end ? place : end;
    }
    return end;
}

size_t packet_sample_count(const struct packet *packet, size_t size)
{
    size_t listed = 0;
    for (int id = 0; id < CHANNEL_READINGS; id++)
        listed = packet->fields[id].count > listed ? packet->fields[id].count : listed;
    if (packet->repeat != REPEAT_FILL)
        return listed * (size_t)packet->repeat;
    int spare = fill_end(packet, size) - (packet->last_wave_byte + 1);
    return spare < 0 ? 0 : listed * (size_t)(spare / packet->step + 1);
}

const struct field *packet_wave_field(const struct packet *packet, enum channel id, size_t index,
                                      struct scope *scope)
{
    const struct fields *fields = &packet->fields[id];
    if (!fields->count)
        return NULL;
    scope->shift = (int)(index / fields->count) * packet->step;
    return &fields->items[index % fields->count];
}

bool packet_beat_moves(const struct packet *packet)
{
    const struct flag_rule *beat = &packet->flags[FLAG_BEAT];
    const struct piece *piece = beat->count ? &beat->items[0].pieces.items[0] : NULL;
    return piece && piece->bits && packet->repeat != 1 && piece->index >= packet->first_wave_byte &&
           piece->index < packet->first_wave_byte + packet->step;
}
