/* Widens a waveform's formula to the bits that a stronger pulse than this log's would use. */
#pragma once

#include "learn/data/field_layout.h"
#include "learn/waveform/sample_positions.h"

void add_unused_bits(const struct frame_table *table, struct sample_positions positions,
                     struct field_layout *layout);
