/* One cutter for each family of streams. It offers every framing that it finds worth weighing. */
#pragma once

#include "learn/framing/framing.h"

/* Frames behind a header, of one length or of lengths told by a type or length byte. */
void try_header_frames(const struct learn_input *input, struct framings *framings);

/* Frames whose first byte alone has bit 7 set, or alone has it clear. */
void try_sync_bit_frames(const struct learn_input *input, struct framings *framings);

/* Bare samples, with now and then a marker byte and its values. */
void try_marker_frames(const struct learn_input *input, struct framings *framings);

/* Frames between delimiters, which an escape byte keeps out of the data. */
void try_stuffed_frames(const struct learn_input *input, struct framings *framings);

/* Lines of decimal or hex numbers. */
void try_text_frames(const struct learn_input *input, struct framings *framings);
