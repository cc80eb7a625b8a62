/* Rectangles of the screen, in cells, and the cutting of a layout out of them. */
#pragma once

struct area {
    int x, y, width, height;
};

/* These cut a strip off `area` and return it; it is smaller than asked for if need be. */
struct area area_take_top(struct area *area, int height);
struct area area_take_bottom(struct area *area, int height);
struct area area_take_left(struct area *area, int width);
struct area area_take_right(struct area *area, int width);

/* What lies within `area` of a rectangle that is placed from its corner. */
struct area area_part(struct area area, int x, int y, int width, int height);
struct area area_row(struct area area, int row);
struct area area_centre(struct area area, int width, int height);
