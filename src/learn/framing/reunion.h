/* A flag or a high bit in the byte that names a packet makes one kind look like two. They give
 * themselves away by taking turns for long stretches, where true types are interleaved. */
#pragma once

#include "learn/data/frame_table.h"

/* The kinds that are absorbed are left empty. */
void merge_packet_types(struct frame_tables *tables);
