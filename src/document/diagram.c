#include "document/diagram.h"

#include "document/canvas.h"

static const double COLUMN_GAP = 16, ROW_GAP = 18, PADDING = 3, FRAME_GAP = 5, ARROW_HEAD = 3;
static const double EDGE = 6, DASHED[] = {4, 2, 0};
enum { MOST_LINES = 6 };

struct outline {
    double left, top, right, bottom;
};

/* `unit` is the size of a box that takes one row and one column. */
static struct outline outline_of(const struct diagram_box *box, struct text_extent unit)
{
    double across = unit.length + COLUMN_GAP, down = unit.height + ROW_GAP;
    double around = box->text ? 0 : FRAME_GAP;
    return (struct outline){EDGE + box->column * across - around, EDGE + box->row * down - around,
                            EDGE + (box->column + box->columns) * across - COLUMN_GAP + around,
                            EDGE + (box->row + box->rows) * down - ROW_GAP + around};
}

static struct lettering lettering_in(struct outline outline)
{
    double room = outline.right - outline.left - 2 * PADDING;
    return (struct lettering){.along = 0.5, .across = 0.5, .room = room, .lines = MOST_LINES};
}

static char *label_of(const struct diagram *diagram, const struct diagram_box *box)
{
    if (!box->text)
        return NULL;
    return diagram->shows_numbers ? text_format("%d\n%s", box->number, _(box->text))
                                  : text_duplicate(_(box->text));
}

static struct text_extent measure(struct canvas *canvas, const struct diagram *diagram,
                                  double width)
{
    const struct diagram_box *end = diagram->boxes + diagram->count;
    int columns = 1;
    for (const struct diagram_box *box = diagram->boxes; box < end; box++)
        columns = MAX(columns, box->column + box->columns);
    struct text_extent unit = {(width - 2 * EDGE + COLUMN_GAP) / columns - COLUMN_GAP, 0};
    for (const struct diagram_box *box = diagram->boxes; box < end; box++) {
        AUTO_FREE char *label = label_of(diagram, box);
        double height = canvas_measure(canvas, label, lettering_in(outline_of(box, unit))).height;
        unit.height = fmax(unit.height, height + 2 * PADDING);
    }
    return unit;
}

/* Through the middle of what the two have in common, across or down. */
static void draw_arrow(struct canvas *canvas, struct outline from, struct outline to)
{
    double x = (fmax(from.left, to.left) + fmin(from.right, to.right)) / 2;
    double y = (fmax(from.top, to.top) + fmin(from.bottom, to.bottom)) / 2;
    double tip_x = number_clamp(x, to.left, to.right), tip_y = number_clamp(y, to.top, to.bottom);
    double across = 2 * (tip_x - x), down = 2 * (tip_y - y);
    cairo_save(canvas->cairo);
    cairo_translate(canvas->cairo, tip_x, tip_y);
    cairo_rotate(canvas->cairo, atan2(down, across));
    canvas_line(canvas, -hypot(across, down), 0, 0, 0);
    for (int side = -1; side <= 1; side += 2)
        canvas_line(canvas, -1.5 * ARROW_HEAD, side * ARROW_HEAD, 0, 0);
    cairo_restore(canvas->cairo);
}

double diagram_draw(struct canvas *canvas, const struct diagram *diagram, double width)
{
    const struct diagram_box *end = diagram->boxes + diagram->count;
    struct text_extent unit = measure(canvas, diagram, width);
    double bottom = 0;
    for (const struct diagram_box *box = diagram->boxes; box < end; box++) {
        struct outline at = outline_of(box, unit);
        canvas_pen(canvas, INK, 0.7, box->text ? NULL : DASHED);
        cairo_rectangle(canvas->cairo, at.left, at.top, at.right - at.left, at.bottom - at.top);
        cairo_stroke(canvas->cairo);
        for (const struct diagram_box *other = diagram->boxes; other < end; other++)
            for (int i = 0; i < DIAGRAM_MOST_ARROWS; i++)
                if (box->leads_to[i] == other->number)
                    draw_arrow(canvas, at, outline_of(other, unit));
        AUTO_FREE char *label = label_of(diagram, box);
        canvas_text(canvas, (at.left + at.right) / 2, (at.top + at.bottom) / 2, label,
                    lettering_in(at));
        bottom = fmax(bottom, at.bottom);
    }
    return ceil(bottom + 1);
}
