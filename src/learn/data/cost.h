/* How many bits it takes to describe a table. Cut in the right places, a stream falls into columns
 * that are constant, slow or smooth, and so cheap. */
#pragma once

#include "learn/data/frame_table.h"

/* A byte that no frame accounts for: itself, and saying so. */
#define STRAY_BYTE_BITS 10.0

/* In cells: a round of frames is guessed as well as one long frame would be. */
enum { LONGEST_REACH = 520 };

/* The length of a code for the step from a guess to a value: small steps have short codes. */
static inline float step_bits(float guess, float value)
{
    float step = fabsf(value - guess);
    if (step == 0 || isnan(step))
        return 0;
    if (step >= 63)
        return 12;
    unsigned size = (unsigned)step + 1;
    int octave = 31 - __builtin_clz(size);
    return 2 * ((float)(octave - 1) + (float)size / (float)(1U << octave));
}

/* With each cell guessed from the best cell up to `reach` cells before it. */
double column_cost_bits(const struct frame_table *table, int column, int reach);

/* With each cell guessed from the last row of the same label, which is below 256. */
double column_cost_by_label_bits(const struct frame_table *table, int column, const int *labels);

/* The whole table's, of which the second is for having such a table at all. */
double table_cost_bits(const struct frame_table *table);
double table_overhead_bits(const struct frame_table *table);

/* Saying where the frames of a rarer type come. It is free while they keep their distance. */
double placement_bits(const struct frame_table *table);
