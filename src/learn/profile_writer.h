/* Writes a hypothesis in the language of profiles. */
#pragma once

#include "learn/format_hypothesis.h"

/* The sections from [port] on. A draft also has each rival field, under its key with "or_". */
void write_profile_format(const struct format_hypothesis *hypothesis, bool is_draft,
                          struct buffer *out);

/* The values of single keys, for the explanation to quote. */

void write_vital(const struct field_candidate *field, enum channel channel, struct buffer *out);
void write_flag(const struct no_reading_flag *flag, struct buffer *out);
void write_escapes(const struct escaping *escaping, struct buffer *out);

/* The `bytes` or the `text` of a packet. */
void write_packet_pattern(const struct framing *framing, const struct frame_table *table,
                          struct buffer *out);
