#include "ui/explorer/frame_stack.h"

#include "wire/codec/frame.h"
#include "wire/format/format.h"

/* Longer than a second and than so many usual steps, a silence is a pause. */
static const double PAUSE_STEPS = 5;

const struct packet *frame_stack_packet(const struct frame_stack *stack)
{
    return &stack->profile->format->packets.items[stack->packet];
}

struct frame_body frame_stack_body(const struct frame_stack *stack,
                                   const struct stacked_frame *frame)
{
    return (struct frame_body){
        .bytes = (uint8_t *)stack->bytes.data + frame->bytes_at,
        .size = frame->size,
        .numbers = stack->numbers.count ? stack->numbers.items + frame->numbers_at : NULL};
}

struct notation_context frame_stack_notation(const struct frame_stack *stack)
{
    const struct packet *packet = frame_stack_packet(stack);
    bool is_fixed = !packet->is_text && !packet->pattern.stretches;
    return (struct notation_context){.template = packet->is_text ? &packet->template : NULL,
                                     .frame_size =
                                         is_fixed ? (int)packet->pattern.sets.count : FRAME_LIMIT,
                                     .slots = packet->slots};
}

const struct stacked_frame *frame_stack_row(const struct frame_stack *stack, size_t row)
{
    return &stack->frames.items[stack->rows.items[row]];
}

/* A number of text counts as its lowest bit. */
static unsigned changed_bits(struct frame_body now, struct frame_body before, bool is_text,
                             size_t cell)
{
    if (!is_text)
        return cell < now.size && cell < before.size ? now.bytes[cell] ^ before.bytes[cell] : 0;
    if (!now.numbers || !before.numbers)
        return 0;
    double a = now.numbers[cell].value, b = before.numbers[cell].value;
    return a != b && !(isnan(a) && isnan(b));
}

static void add_row(struct frame_stack *stack, size_t index)
{
    const struct stacked_frame *frame = &stack->frames.items[index];
    const struct packet *packet = frame_stack_packet(stack);
    if (frame->packet != stack->packet || (stack->slot != NO_SLOT && frame->slot != stack->slot))
        return;
    size_t cells = packet->is_text ? (size_t)packet->template.number_count : frame->size;
    stack->cells = cells > stack->cells ? cells : stack->cells;
    ARRAY_PUSH(&stack->rows, index);
    if (stack->rows.count == 1)
        return;
    struct frame_body now = frame_stack_body(stack, frame);
    struct frame_body before =
        frame_stack_body(stack, frame_stack_row(stack, stack->rows.count - 2));
    stack->compared++;
    for (size_t cell = 0; cell < cells; cell++)
        for (unsigned bits = changed_bits(now, before, packet->is_text, cell); bits;
             bits &= bits - 1)
            stack->changes[cell][__builtin_ctz(bits)]++;
}

void frame_stack_show(struct frame_stack *stack, size_t packet, int slot)
{
    const struct packets *packets = &stack->profile->format->packets;
    stack->packet = packet < packets->count ? packet : 0;
    stack->slot = slot < frame_stack_packet(stack)->slots ? slot : NO_SLOT;
    stack->rows.count = stack->cells = stack->compared = 0;
    memset(stack->changes, 0, sizeof stack->changes);
    for (size_t i = 0; i < stack->frames.count; i++)
        add_row(stack, i);
}

static void take_frame(void *context, const struct frame *frame)
{
    struct frame_stack *stack = context;
    if (frame->verdict != FRAME_GOOD)
        return;
    const struct packet *packet = frame->packet;
    ARRAY_PUSH(&stack->frames,
               (struct stacked_frame){
                   frame->arrival_s, (size_t)(packet - stack->profile->format->packets.items),
                   packet->slots ? frame->slot : NO_SLOT, stack->bytes.size, frame->body.size,
                   stack->numbers.count, frame->fields,
                   (unsigned)packet_sample_count(packet, frame->body.size),
                   (float)frame->values.spo2, (float)frame->values.hr, frame->values.status});
    buffer_add(&stack->bytes, frame->body.bytes, frame->body.size);
    for (int i = 0; packet->is_text && i < packet->template.number_count; i++)
        ARRAY_PUSH(&stack->numbers, frame->body.numbers[i]);
    add_row(stack, stack->frames.count - 1);
}

void frame_stack_restart(struct frame_stack *stack, struct profile *profile,
                         const struct learn_input *log)
{
    decoder_free(stack->decoder);
    profile_free(stack->profile);
    stack->profile = profile;
    stack->decoder =
        decoder_new(profile, (struct decoder_sink){.on_frame = take_frame, .context = stack});
    stack->frames.count = stack->numbers.count = 0;
    buffer_clear(&stack->bytes);
    frame_stack_show(stack, stack->packet, stack->slot);
    learn_input_decode(log, stack->decoder);
}

void frame_stack_free(struct frame_stack *stack)
{
    decoder_free(stack->decoder);
    profile_free(stack->profile);
    free(stack->frames.items);
    free(stack->numbers.items);
    free(stack->rows.items);
    buffer_free(&stack->bytes);
}

size_t frame_stack_rows_until(const struct frame_stack *stack, double time_s)
{
    size_t low = 0;
    for (size_t high = stack->rows.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (frame_stack_row(stack, middle)->time_s > time_s)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

struct field_values frame_stack_read(const struct frame_stack *stack, const struct field *field,
                                     double from_s, double to_s)
{
    struct field_values values = {0};
    struct frame_body round[SLOT_LIMIT] = {0};
    size_t earlier = frame_stack_rows_until(stack, nextafter(from_s, -INFINITY));
    for (size_t i = earlier ? stack->rows.items[earlier - 1] : 0; i < stack->frames.count; i++) {
        const struct stacked_frame *frame = &stack->frames.items[i];
        if (frame->time_s > to_s)
            break;
        if (frame->packet != stack->packet)
            continue;
        struct frame_body body = frame_stack_body(stack, frame);
        struct scope scope = {&body, round, 0};
        if (frame->slot != NO_SLOT)
            round[frame->slot] = body;
        bool is_due = field->pieces.last_slot == NO_SLOT || field->pieces.last_slot == frame->slot;
        if (frame->time_s >= from_s && is_due && pieces_are_present(&field->pieces, &scope))
            ARRAY_PUSH(&values, (struct field_value){frame->time_s, field_read(field, &scope)});
    }
    return values;
}

/* What comes in the first read of a stretch has gathered for an unknown time. */
static double rate_without(const struct frame_stack *stack, enum channel channel, double pause_s)
{
    double count = 0, span_s = 0, start_s = NAN, last_s = NAN;
    FOR_EACH (frame, &stack->frames) {
        if (!(frame->fields >> channel & 1))
            continue;
        if (!(frame->time_s - last_s <= pause_s))
            start_s = frame->time_s;
        if (frame->time_s > start_s) {
            count += channel_is_wave(channel) ? frame->samples : 1;
            span_s += frame->time_s - last_s;
        }
        last_s = frame->time_s;
    }
    return span_s > 0 ? count / span_s : NAN;
}

double frame_stack_rate_hz(const struct frame_stack *stack, enum channel channel)
{
    return rate_without(stack, channel,
                        fmax(1, PAUSE_STEPS / rate_without(stack, channel, INFINITY)));
}
