/* The frames that a profile finds in a log, and how those of one kind change. */
#pragma once

#include "learn/data/input.h"
#include "wire/codec/decoder.h"
#include "wire/format/notation.h"
#include "wire/format/packet.h"

struct stacked_frame {
    double time_s;
    size_t packet;
    int slot;
    size_t bytes_at, size, numbers_at;
    unsigned fields, samples; /* that it carried */
    float spo2, hr;           /* as the profile reads them by then */
    enum status status;
};

/* A cell is a byte of a binary frame, or a number of a line of text. Empty when zeroed. */
struct frame_stack {
    struct profile *profile;
    struct decoder *decoder; /* what is pushed to it is stacked */
    struct stacked_frames ARRAY_OF(struct stacked_frame) frames;
    struct buffer bytes;
    struct text_numbers ARRAY_OF(struct text_number) numbers;

    size_t packet;                              /* the kind that is on show */
    int slot;                                   /* NO_SLOT for all */
    struct stack_rows ARRAY_OF(size_t) rows;    /* its frames */
    size_t cells;                               /* of the longest */
    unsigned compared, changes[FRAME_LIMIT][8]; /* of each bit, from one row to the next */
};

/* Takes the profile over, and decodes the log anew. */
void frame_stack_restart(struct frame_stack *stack, struct profile *profile,
                         const struct learn_input *log);
void frame_stack_free(struct frame_stack *stack);

void frame_stack_show(struct frame_stack *stack, size_t packet, int slot);

const struct packet *frame_stack_packet(const struct frame_stack *stack);
struct frame_body frame_stack_body(const struct frame_stack *stack,
                                   const struct stacked_frame *frame);
struct notation_context frame_stack_notation(const struct frame_stack *stack);

/* The number of rows up to that time, and with it. */
size_t frame_stack_rows_until(const struct frame_stack *stack, double time_s);
const struct stacked_frame *frame_stack_row(const struct frame_stack *stack, size_t row);

struct field_value {
    double time_s, value;
};

struct field_values ARRAY_OF(struct field_value);

/* What a field of the packet on show holds between two times. The caller frees `items`. */
struct field_values frame_stack_read(const struct frame_stack *stack, const struct field *field,
                                     double from_s, double to_s);

/* How often a channel comes, with pauses left out; NaN if that cannot be told. */
double frame_stack_rate_hz(const struct frame_stack *stack, enum channel channel);
