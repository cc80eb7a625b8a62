/* A guess at how a number is stored in a frame, and how that is written in a profile. */
#pragma once

#include "learn/data/frame_table.h"

static inline struct field_layout layout_of(struct slice slice)
{
    return (struct field_layout){.slices = {slice}, .count = 1};
}

/* 0 for a number of text taken as it stands. */
int layout_width(const struct field_layout *layout);

/* The bits of a column that it reads. */
unsigned layout_mask(const struct field_layout *layout, int column);

/* Whether its bits lie in the frame, and serve nothing else there. */
bool layout_is_free(const struct field_layout *layout, const struct frame_table *table);

/* The free numbers that have their low byte in this column: alone or with a neighbour, of 7 or 8
 * bits a byte. Returns their count. */
enum { WHOLE_LAYOUTS = 6 };
size_t layouts_of_whole_bytes(const struct frame_table *table, int column,
                              struct field_layout *layouts);

/* The layout `columns` further on in the frame. */
struct field_layout layout_moved(struct field_layout layout, int columns);

/* The number as it stands on the wire, and what it means. NaN for dashes and for bad BCD. */
double layout_code(const struct field_layout *layout, const struct frame_table *table, size_t row);
double layout_meaning(const struct field_layout *layout, double code);
double layout_value(const struct field_layout *layout, const struct frame_table *table, size_t row);

/* From row to row. */
size_t slice_changes(const struct frame_table *table, struct slice slice);

/* Returned by value, so that it can be an argument. */
struct layout_text {
    char text[320];
};

/* "b2[6] b3[6-0], inverted, bcd", with `codes` after the slices. */
struct layout_text layout_text(struct field_layout layout, const struct frame_table *table,
                               const char *codes);
