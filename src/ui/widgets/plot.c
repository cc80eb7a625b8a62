#include "ui/widgets/plot.h"

#include <curses.h>

#include "base/decimal_mark.h"
#include "base/ticks.h"

enum { BRAILLE = 0x2800, FAR_DOTS = 4096, FEW_ROWS = 4 };
static const uint8_t DOT_BITS[PLOT_DOTS_DOWN][PLOT_DOTS_ACROSS] = {
    {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};

void range_include(struct range *range, double value)
{
    range->low = value < range->low ? value : range->low;
    range->high = value > range->high ? value : range->high;
}

static struct range with_extent(struct range range)
{
    if (!isfinite(range.high - range.low))
        return (struct range){0, 1};
    double margin = range.high > range.low ? 0 : fmax(1, fabs(range.low) / 100);
    return (struct range){range.low - margin, fmax(range.low, range.high) + margin};
}

struct plot plot_begin(struct area area, struct range x, struct range y)
{
    size_t count = (size_t)area.width * (size_t)area.height + 1;
    return (struct plot){area, with_extent(x), with_extent(y),
                         .cells = memory_zeroed(count, sizeof(struct plot_cell))};
}

/* The end of the range belongs to the last dot. */
static int dot_x(const struct plot *plot, double x)
{
    int dots = plot->area.width * PLOT_DOTS_ACROSS;
    double share = (x - plot->x.low) / (plot->x.high - plot->x.low);
    return (int)floor(number_clamp(share * dots, -FAR_DOTS, FAR_DOTS)) - (x == plot->x.high);
}

static int dot_y(const struct plot *plot, double y)
{
    double share = (plot->y.high - y) / (plot->y.high - plot->y.low);
    return (int)(number_clamp(share, 0, 1) * (plot->area.height * PLOT_DOTS_DOWN - 1) + 0.5);
}

int plot_column(const struct plot *plot, double x)
{
    return (dot_x(plot, x) + FAR_DOTS) / PLOT_DOTS_ACROSS - FAR_DOTS / PLOT_DOTS_ACROSS;
}

int plot_row(const struct plot *plot, double y)
{
    return y > plot->y.high   ? -1
           : y >= plot->y.low ? dot_y(plot, y) / PLOT_DOTS_DOWN
                              : plot->area.height;
}

static void set_dot(struct plot *plot, int x, int y, enum style style)
{
    int column = x / PLOT_DOTS_ACROSS, row = y / PLOT_DOTS_DOWN;
    if (x < 0 || y < 0 || column >= plot->area.width || row >= plot->area.height)
        return;
    struct plot_cell *cell = &plot->cells[row * plot->area.width + column];
    cell->dots |= DOT_BITS[y % PLOT_DOTS_DOWN][x % PLOT_DOTS_ACROSS];
    cell->style = (uint8_t)style;
}

void plot_break(struct plot *plot)
{
    plot->joined = false;
}

void plot_add(struct plot *plot, double x, double y, enum style style)
{
    if (isnan(x) || isnan(y)) {
        plot_break(plot);
        return;
    }
    int to_x = dot_x(plot, x), to_y = dot_y(plot, y);
    int across = plot->joined ? to_x - plot->last_x : 0;
    int down = plot->joined ? to_y - plot->last_y : 0;
    int steps = abs(across) > abs(down) ? abs(across) : abs(down);
    set_dot(plot, to_x, to_y, style);
    for (int back = 1; back < steps; back++)
        set_dot(plot, to_x - (int)lround((double)across * back / steps),
                to_y - (int)lround((double)down * back / steps), style);
    plot->joined = true;
    plot->last_x = to_x;
    plot->last_y = to_y;
}

void plot_level(struct plot *plot, double y, enum style style)
{
    if (y >= plot->y.low && y <= plot->y.high)
        for (int x = 0; x < plot->area.width * PLOT_DOTS_ACROSS; x += 4)
            set_dot(plot, x, dot_y(plot, y), style);
}

void plot_upright(struct plot *plot, double x, enum style style)
{
    if (x >= plot->x.low && x <= plot->x.high)
        for (int y = 0; y < plot->area.height * PLOT_DOTS_DOWN; y += 2)
            set_dot(plot, dot_x(plot, x), y, style);
}

static wchar_t ascii_likeness(unsigned dots)
{
    unsigned rows = 0;
    for (unsigned row = 0; row < PLOT_DOTS_DOWN; row++)
        rows |= dots & (DOT_BITS[row][0] | DOT_BITS[row][1]) ? 1U << row : 0;
    return L" '-'-:-|_:::.|||"[rows];
}

void plot_end(struct plot *plot)
{
    bool braille = !style_is_ascii();
    const struct plot_cell *cell = plot->cells;
    for (int row = 0; row < plot->area.height; row++) {
        for (int column = 0; column < plot->area.width; column++, cell++) {
            if (!cell->dots)
                continue;
            wchar_t character = braille ? BRAILLE + cell->dots : ascii_likeness(cell->dots);
            style_use(cell->style);
            mvaddnwstr(plot->area.y + row, plot->area.x + column, &character, 1);
        }
    }
    free(plot->cells);
    plot->cells = NULL;
}

/* They divide the range into no more than `most` parts. */
static struct ticks ticks_of(struct range range, double most)
{
    double step = ticks_step(TICKS_DECIMAL, (range.high - range.low) / fmax(most, 1));
    return ticks_within(range.low, range.high, step);
}

static struct number_text label(double value, double step)
{
    return decimal_fixed(value, ticks_decimals(step));
}

/* In a few rows a round value would be far from most of its row, so each row names its middle. */
static void label_rows(const struct plot *plot, struct area area)
{
    double step = (plot->y.high - plot->y.low) / area.height;
    for (int i = 0; i < area.height; i++) {
        struct area row = area_row(area, i);
        draw_right(&row, STYLE_DIM, "%s ", label(plot->y.high - (i + 0.5) * step, step).text);
    }
}

void plot_label_y(const struct plot *plot, struct area area)
{
    if (area.height <= FEW_ROWS) {
        label_rows(plot, area);
        return;
    }
    struct ticks ticks = ticks_of(plot->y, area.height < 8 ? area.height - 1 : area.height / 2.0);
    for (int i = 0; i < ticks.count; i++) {
        struct area row = area_row(area, plot_row(plot, ticks_value(ticks, i)));
        draw_right(&row, STYLE_DIM, "%s ", label(ticks_value(ticks, i), ticks.step).text);
    }
}

void plot_label_x(const struct plot *plot, struct area row)
{
    struct ticks ticks = ticks_of(plot->x, row.width / 7.0);
    for (int i = 0; i < ticks.count; i++) {
        struct number_text text = label(ticks_value(ticks, i), ticks.step);
        int width = draw_width(text.text), x = plot_column(plot, ticks_value(ticks, i)) - width / 2;
        struct area place = area_part(row, (int)number_clamp(x, 0, row.width - width), 0, width, 1);
        draw_text(&place, STYLE_DIM, "%s", text.text);
    }
}
