/* Writes a hypothesis in the language of profiles. */
#pragma once

#include "learn/format_hypothesis.h"

/* The sections from [port] on. The hypothesis must have both vitals. */
void write_profile_format(const struct format_hypothesis *hypothesis, struct buffer *out);

/* The values of single keys, for the explanation to quote. */

void write_flag(const struct no_reading_flag *flag, struct buffer *out);
void write_escapes(const struct escaping *escaping, struct buffer *out);

/* The `bytes` or the `text` of a packet. */
void write_packet_pattern(const struct framing *framing, const struct frame_table *table,
                          struct buffer *out);
