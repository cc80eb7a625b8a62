#include "document/diagram.h"

#include "document/canvas.h"

static const double COLUMN_GAP = 22, ROW_GAP = 14, PADDING = 4, EDGE = 1, ARROW_HEAD = 3;
enum { MOST_LINES = 6 };

/* Of a box that takes one row and one column. */
struct box_size {
    double width, height;
};

static struct lettering lettering_in(struct box_size box)
{
    return (struct lettering){
        .along = 0.5, .across = 0.5, .room = box.width - 2 * PADDING, .lines = MOST_LINES};
}

static struct box_size measure(struct canvas *canvas, const struct diagram *diagram, double width)
{
    const struct diagram_part *end = diagram->parts + diagram->count;
    double across = 1;
    for (const struct diagram_part *part = diagram->parts; part < end; part++)
        across = fmax(across, (part->column + part->columns) / 2.0);
    struct box_size box = {(width - 2 * EDGE + COLUMN_GAP) / across - COLUMN_GAP, 0};
    for (const struct diagram_part *part = diagram->parts; part < end; part++)
        if (part->text)
            box.height =
                fmax(box.height,
                     canvas_measure(canvas, _(part->text), lettering_in(box)).height + 2 * PADDING);
    return box;
}

/* Where a row or a column begins. */
static double grid_line(int number, double box, double gap)
{
    return EDGE + floor(number / 2.0) * box + floor((number - 1) / 2.0) * gap;
}

static void draw_arrow(struct canvas *canvas, double x, double y, double length, int quarter_turns)
{
    cairo_save(canvas->cairo);
    cairo_translate(canvas->cairo, x, y);
    cairo_rotate(canvas->cairo, quarter_turns * M_PI_2);
    canvas_line(canvas, -length / 2, 0, length / 2, 0);
    for (int side = -1; side <= 1; side += 2)
        canvas_line(canvas, length / 2 - ARROW_HEAD, side * ARROW_HEAD, length / 2, 0);
    cairo_restore(canvas->cairo);
}

double diagram_draw(struct canvas *canvas, const struct diagram *diagram, double width)
{
    struct box_size box = measure(canvas, diagram, width);
    double bottom = 0;
    for (size_t i = 0; i < diagram->count; i++) {
        const struct diagram_part *part = &diagram->parts[i];
        double x = grid_line(part->column, box.width, COLUMN_GAP);
        double y = grid_line(part->row, box.height, ROW_GAP);
        double across = grid_line(part->column + part->columns, box.width, COLUMN_GAP) - x;
        double down = grid_line(part->row + part->rows, box.height, ROW_GAP) - y;
        canvas_pen(canvas, INK, 0.7, NULL);
        if (part->shape == DIAGRAM_BOX) {
            cairo_rectangle(canvas->cairo, x, y, across, down);
            cairo_stroke(canvas->cairo);
            canvas_text(canvas, x + across / 2, y + down / 2, _(part->text), lettering_in(box));
        } else {
            int turns = (int)part->shape - DIAGRAM_EAST;
            draw_arrow(canvas, x + across / 2, y + down / 2, turns % 2 ? down : across, turns);
        }
        bottom = fmax(bottom, y + down);
    }
    return ceil(bottom + EDGE);
}
