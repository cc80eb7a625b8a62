/* Finds the columns of a wide sweep: several units side by side, or the passes of each series. */
#pragma once

#include "metrology/sweep/sweep.h"

#define SWEEP_RATIO_NAMES "r|ratio"
#define SWEEP_SPO2_NAMES "spo2|s|saturation|reading|сатурация"

/* A column of SpO2, and the nearest of R to its left. */
struct sweep_column {
    int spo2, ratio;
    enum pass direction;
    size_t number; /* from 1, among those of its direction */
};

struct sweep_columns ARRAY_OF(struct sweep_column);

/* "+" or "up", alone or at either end of a heading: "1+", "down 2". */
enum pass pass_parse(const char *text);

/* Empty unless the header has several units. The caller frees `items`. */
struct sweep_columns sweep_columns_of_units(const struct table *table);

/* From the header, or else from the present row, since the passes may stand in a further line of
 * it. Empty unless both directions are there. */
struct sweep_columns sweep_columns_of_passes(const struct table *table, bool in_header);
