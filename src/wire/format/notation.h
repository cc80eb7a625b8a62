/* Parses how a profile writes pieces, fields and conditions: "b2[6] b3[6-0], none 255". */
#pragma once

#include "wire/format/field.h"
#include "wire/format/line_template.h"

/* What the pieces may refer to. */
struct notation_context {
    const struct line_template *template; /* NULL for a binary frame */
    int frame_size;                       /* the most that a frame can have */
    int slots;
};

/* Errors give the cause, for the caller to place. Free the result even after one. */
bool notation_pieces(const struct notation_context *notation, const char *text,
                     struct pieces *pieces, struct error *error);
bool notation_field(const struct notation_context *notation, const char *text, struct field *field,
                    struct error *error);
bool notation_flag_rule(const struct notation_context *notation, const char *text,
                        struct flag_rule *rule, struct error *error);

/* "b1..b-3", or one byte. */
bool notation_span(const struct notation_context *notation, const char *text, int *first, int *last,
                   struct error *error);

/* "0..100", or one number; decimal, or hex with 0x. */
bool notation_range(const char *text, struct code_range *range);

/* The field that is a number of a line as it stands. */
struct field notation_number_field(const struct template_part *number);
