/* Writes a theory down in the language of profiles. */
#pragma once

#include "learn/theory.h"

/* The sections from [port] on. The theory must have both vitals. */
void draft_write(const struct theory *theory, struct buffer *out);

/* The values of single keys, for the explanation to quote. */
void draft_write_field(const struct formula *formula, const struct kind *kind, struct buffer *out);
void draft_write_sign(const struct absence_sign *sign, struct buffer *out);
void draft_write_escapes(const struct escaping *escaping, struct buffer *out);
