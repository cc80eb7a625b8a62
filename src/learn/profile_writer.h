/* Writes a theory down in the language of profiles. */
#pragma once

#include "learn/format_hypothesis.h"

/* The sections from [port] on. The theory must have both vitals. */
void write_profile_format(const struct format_hypothesis *hypothesis, struct buffer *out);

/* The values of single keys, for the explanation to quote. */
void write_field(const struct field_layout *layout, const struct frame_table *table,
                 struct buffer *out);
void write_flag(const struct no_reading_flag *flag, struct buffer *out);
void write_escapes(const struct escaping *escaping, struct buffer *out);
