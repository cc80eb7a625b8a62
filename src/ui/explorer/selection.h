/* The bits that the technician looks at, in the words of a profile: "b2[6] b3[6-0]". */
#pragma once

#include "ui/explorer/draft.h"
#include "ui/explorer/frame_stack.h"

/* Until bits are picked, the selection is the cell at the cursor. Empty when zeroed. */
struct bit_selection {
    size_t cell;
    unsigned column; /* within a byte, from its highest bit */
    struct pieces picked;
    char typed[sizeof((struct draft_field){0}).text]; /* stands instead of those */
};

struct selection_text {
    char text[sizeof((struct draft_field){0}).text];
};

/* Empty where there is no cell. */
struct selection_text selection_text(const struct bit_selection *selection,
                                     const struct frame_stack *stack);

/* Free `none.items`, even if this fails. */
bool selection_parse(const char *text, const struct frame_stack *stack, struct field *field,
                     struct error *error);

/* The cursor wraps around. */
void selection_move(struct bit_selection *selection, const struct frame_stack *stack, int bits);

/* Adds the cursor's bit or its cell, as less significant than what is picked, and moves on. */
void selection_pick(struct bit_selection *selection, const struct frame_stack *stack,
                    bool whole_cell);
void selection_clear(struct bit_selection *selection);

/* The bits of a cell that the pieces cover. A number of text is its lowest bit. */
unsigned selection_mask(const struct pieces *pieces, const struct frame_stack *stack, size_t cell);

/* Of the typed readings that have this channel, those that the field equals. */
struct agreement_count {
    size_t equal, typed;
};
struct agreement_count selection_agreement(const struct field *field,
                                           const struct frame_stack *stack,
                                           const struct learn_input *log, enum channel channel);

/* The condition that the selection says "no finger": its value at a blank display, or else the
 * rarer state of a single bit, or else its value at `time_s`. Empty if it has none. */
struct selection_text selection_as_flag(const struct bit_selection *selection,
                                        const struct frame_stack *stack,
                                        const struct learn_input *log, double time_s);
