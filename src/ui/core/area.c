#include "ui/core/area.h"

#include "base/core/core.h"

static int within(int value, int low, int high)
{
    return value > high ? high : value < low ? low : value;
}

struct area area_part(struct area area, int x, int y, int width, int height)
{
    int left = within(x, 0, area.width), right = within(x + width, left, area.width);
    int top = within(y, 0, area.height), bottom = within(y + height, top, area.height);
    return (struct area){area.x + left, area.y + top, right - left, bottom - top};
}

struct area area_row(struct area area, int row)
{
    return area_part(area, 0, row, area.width, 1);
}

struct area area_centre(struct area area, int width, int height)
{
    return area_part(area, (area.width - width) / 2, (area.height - height) / 2, width, height);
}

struct area area_take_top(struct area *area, int height)
{
    struct area strip = area_part(*area, 0, 0, area->width, height);
    area->y += strip.height;
    area->height -= strip.height;
    return strip;
}

struct area area_take_bottom(struct area *area, int height)
{
    struct area strip = area_part(*area, 0, area->height - height, area->width, height);
    area->height -= strip.height;
    return strip;
}

struct area area_take_left(struct area *area, int width)
{
    struct area strip = area_part(*area, 0, 0, width, area->height);
    area->x += strip.width;
    area->width -= strip.width;
    return strip;
}

struct area area_take_right(struct area *area, int width)
{
    struct area strip = area_part(*area, area->width - width, 0, width, area->height);
    area->width -= strip.width;
    return strip;
}
