/* The shape of a line of text, "SPO2={spo2} HR={hr}": for reading such lines and writing them. */
#pragma once

#include "wire/format/frame_body.h"

enum template_part_kind {
    TEMPLATE_LITERAL,
    TEMPLATE_SPACE,
    TEMPLATE_OPTIONAL,
    TEMPLATE_ANY,
    TEMPLATE_NUMBER
};

struct number_style {
    int width, decimals;
    bool exact; /* the width holds for reading too */
    bool zeros, hex;
    double start; /* what the simulator writes unless a field says otherwise */
};

struct template_part {
    enum template_part_kind kind;
    struct buffer text; /* a number's name; what the simulator writes for spaces and {~} */
    struct number_style style;
    bool precedes_column; /* spaces that must leave the padding of a number of exact width */
    int number;           /* its index among the numbers of the line */
};

struct line_template {
    struct template_parts ARRAY_OF(struct template_part) parts;
    int number_count;
};

/* Free the template even if this fails. */
bool line_template_parse(const char *text, struct line_template *template, struct error *error);
void line_template_free(struct line_template *template);

/* The next number called `name` after the part `after`, or the first if that is NULL. */
const struct template_part *line_template_find(const struct line_template *template,
                                               const char *name, const struct template_part *after);

/* A rough measure of how unlikely some other device's line is to match. */
double line_template_fixed_bits(const struct line_template *template);

/* Whether the body's bytes are such a line. If so, its numbers are filled in. */
bool line_template_match(const struct line_template *template, struct frame_body *body);

/* Gives the body's numbers their starting values. */
void line_template_blank(const struct line_template *template, struct frame_body *body);

/* Writes the body's bytes from its numbers. `words` go into the last {~}. */
void line_template_render(const struct line_template *template, const char *words,
                          struct frame_body *body);
