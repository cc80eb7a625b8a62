#include "ui/explorer/selection.h"

static const double LONGEST_SILENCE_S = 15;

/* Those that the packet's pattern leaves open. */
static struct piece piece_of_cell(const struct frame_stack *stack, size_t cell)
{
    const struct packet *packet = frame_stack_packet(stack);
    struct piece piece = {packet->is_text, (int)cell, stack->slot, 0, packet->is_text ? 0 : 8};
    const struct byte_set *set =
        packet->is_text ? NULL : pattern_set(&packet->pattern, cell, stack->cells);
    unsigned ones = 0, zeros = 0;
    for (unsigned byte = 0; set && byte < 256; byte++)
        if (byte_set_has(set, byte)) {
            ones |= byte;
            zeros |= ~byte;
        }
    unsigned open = ones & zeros;
    if (open) {
        piece.low_bit = (unsigned)__builtin_ctz(open);
        piece.bits = 32 - (unsigned)__builtin_clz(open) - piece.low_bit;
    }
    return piece;
}

static void write_piece(struct piece piece, const struct packet *packet, struct buffer *out)
{
    if (!piece.of_number)
        buffer_printf(out, "b%d", piece.index);
    FOR_EACH (part, &packet->template.parts)
        if (piece.of_number && part->kind == TEMPLATE_NUMBER && part->number == piece.index)
            buffer_add_text(out, buffer_text(&part->text));
    if (piece.bits == 1)
        buffer_printf(out, "[%u]", piece.low_bit);
    else if (piece.bits && (piece.bits < 8 || piece.of_number))
        buffer_printf(out, "[%u-%u]", piece.low_bit + piece.bits - 1, piece.low_bit);
    if (piece.slot != NO_SLOT)
        buffer_printf(out, "@%d", piece.slot);
}

struct selection_text selection_text(const struct bit_selection *selection,
                                     const struct frame_stack *stack)
{
    AUTO_FREE struct buffer out = {0};
    for (size_t i = 0; i < selection->picked.count; i++) {
        buffer_add_text(&out, i ? " " : "");
        write_piece(selection->picked.items[i], frame_stack_packet(stack), &out);
    }
    if (!selection->picked.count && selection->cell < stack->cells)
        write_piece(piece_of_cell(stack, selection->cell), frame_stack_packet(stack), &out);
    struct selection_text result;
    text_copy(result.text, sizeof result.text,
              *selection->typed ? selection->typed : buffer_text(&out));
    return result;
}

bool selection_parse(const char *text, const struct frame_stack *stack, struct field *field,
                     struct error *error)
{
    struct notation_context notation = frame_stack_notation(stack);
    return notation_field(&notation, text, field, error);
}

void selection_move(struct bit_selection *selection, const struct frame_stack *stack, int bits)
{
    long all = 8 * (long)stack->cells;
    if (!all)
        return;
    if (frame_stack_packet(stack)->is_text && bits)
        bits = bits < 0 ? -8 : 8;
    long place = ((8 * (long)selection->cell + selection->column + bits) % all + all) % all;
    selection->cell = (size_t)place / 8;
    selection->column = bits && bits % 8 == 0 ? 0 : (unsigned)place % 8;
    *selection->typed = '\0';
}

void selection_pick(struct bit_selection *selection, const struct frame_stack *stack,
                    bool whole_cell)
{
    if (selection->cell >= stack->cells)
        return;
    struct pieces *picked = &selection->picked;
    struct piece piece = piece_of_cell(stack, selection->cell);
    if (piece.of_number) { /* numbers are joined as bytes are */
        piece.bits = 8;
    } else if (!whole_cell) {
        piece.low_bit = 7 - selection->column;
        piece.bits = 1;
    }
    struct piece *last = picked->items + (picked->count ? picked->count - 1 : 0);
    if (picked->count && last->index == piece.index && last->slot == piece.slot &&
        last->low_bit == piece.low_bit + piece.bits) {
        last->low_bit = piece.low_bit;
        last->bits += piece.bits;
    } else if (picked->count < PIECE_LIMIT) {
        picked->items[picked->count++] = piece;
    }
    selection_move(selection, stack, whole_cell ? 8 : 1);
}

void selection_clear(struct bit_selection *selection)
{
    selection->picked.count = 0;
    *selection->typed = '\0';
}

unsigned selection_mask(const struct pieces *pieces, const struct frame_stack *stack, size_t cell)
{
    unsigned mask = 0;
    for (const struct piece *piece = pieces->items; piece < pieces->items + pieces->count;
         piece++) {
        int place = piece->index + (piece->index < 0 ? (int)stack->cells : 0);
        if (place == (int)cell && piece->of_number == frame_stack_packet(stack)->is_text &&
            (piece->slot == NO_SLOT || stack->slot == NO_SLOT || piece->slot == stack->slot))
            mask |= piece->of_number ? 1 : ((1U << piece->bits) - 1) << piece->low_bit;
    }
    return mask;
}

struct agreement_count selection_agreement(const struct field *field,
                                           const struct frame_stack *stack,
                                           const struct learn_input *log, enum channel channel)
{
    struct agreement_count count = {0};
    FOR_EACH (reading, &log->readings) {
        AUTO_FREE struct field_values near = frame_stack_read(
            stack, field, reading->time_s - READING_LATE_S, reading->time_s + READING_EARLY_S);
        size_t equal = 0;
        FOR_EACH (value, &near)
            equal += (size_t)(round(value->value) == reading->values[channel]);
        count.typed += isnan(reading->values[channel]) ? 0 : 1;
        /* A wave passes through any number, but a reading stays. */
        count.equal += equal > near.count / 5;
    }
    return count;
}

static double value_at(const struct field *field, const struct frame_stack *stack, double time_s)
{
    AUTO_FREE struct field_values values =
        frame_stack_read(stack, field, time_s - LONGEST_SILENCE_S, time_s);
    return values.count ? values.items[values.count - 1].value : NAN;
}

static double rarer_state(const struct field *field, const struct frame_stack *stack)
{
    AUTO_FREE struct field_values values = frame_stack_read(stack, field, -INFINITY, INFINITY);
    size_t set = 0;
    FOR_EACH (value, &values)
        set += value->value > 0;
    return 2 * set < values.count;
}

struct selection_text selection_as_flag(const struct bit_selection *selection,
                                        const struct frame_stack *stack,
                                        const struct learn_input *log, double time_s)
{
    struct selection_text pieces = selection_text(selection, stack), flag = {""};
    struct field field;
    struct error ignored;
    pieces.text[strcspn(pieces.text, ",")] = '\0';
    if (!selection_parse(pieces.text, stack, &field, &ignored))
        return flag;
    double code =
        field.pieces.bits == 1 ? rarer_state(&field, stack) : value_at(&field, stack, time_s);
    FOR_EACH (reading, &log->readings)
        if (reading_is_blank(reading) && !isnan(value_at(&field, stack, reading->time_s)))
            code = value_at(&field, stack, reading->time_s);
    AUTO_FREE char *text = field.pieces.bits == 1
                               ? text_format("%s%s", code > 0 ? "" : "not ", pieces.text)
                               : text_format("%s is %s", pieces.text, number_short(code, 3).text);
    text_copy(flag.text, sizeof flag.text, isnan(code) ? "" : text);
    return flag;
}
