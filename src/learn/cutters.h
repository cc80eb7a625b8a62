/* One cutter for each family of streams. It offers every framing that it finds worth weighing. */
#pragma once

#include "learn/framing.h"

/* Frames behind a header, of one length or of lengths told by a type or length byte. */
void cut_at_headers(const struct evidence *evidence, struct framings *framings);

/* Frames whose first byte alone has bit 7 set, or alone has it clear. */
void cut_at_sync_bits(const struct evidence *evidence, struct framings *framings);

/* Bare samples, with now and then a marker byte and its values. */
void cut_at_markers(const struct evidence *evidence, struct framings *framings);

/* Frames between delimiters, which an escape byte keeps out of the data. */
void cut_stuffed(const struct evidence *evidence, struct framings *framings);

/* Lines of decimal or hex numbers. */
void cut_lines(const struct evidence *evidence, struct framings *framings);
