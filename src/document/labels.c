#include "document/labels.h"

static const double NOTE_RADIUS = 3, CLEARANCE = 1.5, SMALL_TEXT = 7.5;
enum { PLACES_ALONG_LEVEL = 24, NOTE_DISTANCES = 3 };

struct label_boxes ARRAY_OF(struct label_box);

struct labeller {
    struct canvas *canvas;
    const struct plot_frame *frame;
    const struct chart_panel *panel;
    struct label_boxes taken;
    struct label_boxes places; /* for the text in hand, the best first */
};

static bool overlap(struct label_box a, struct label_box b)
{
    return fabs(a.x - b.x) < (a.width + b.width) / 2 && fabs(a.y - b.y) < (a.height + b.height) / 2;
}

/* The piece's own box must meet `box`, and its line must pass between the corners. */
static bool is_crossed(struct label_box box, double x1, double y1, double x2, double y2)
{
    double across = x2 - x1, down = y2 - y1;
    return overlap(box,
                   (struct label_box){x1 + across / 2, y1 + down / 2, fabs(across), fabs(down)}) &&
           fabs(across * (box.y - y1) - down * (box.x - x1)) <=
               (fabs(across) * box.height + fabs(down) * box.width) / 2;
}

size_t labels_count_crossings(const struct plot_frame *frame, const struct chart_panel *panel,
                              struct label_box box)
{
    size_t count = 0;
    FOR_EACH (series, &panel->series) {
        FOR_EACH (point, &(*series)->points) {
            bool is_joined = (*series)->style == CHART_LINE && point > (*series)->points.items &&
                             !isnan(point[-1].y);
            const struct chart_point *last = is_joined ? point - 1 : point;
            count += !isnan(point->y) &&
                     is_crossed(box, axis_place(&frame->x, last->x), axis_place(&frame->y, last->y),
                                axis_place(&frame->x, point->x), axis_place(&frame->y, point->y));
        }
    }
    FOR_EACH (level, &panel->levels)
        count += fabs(axis_place(&frame->y, level->y) - box.y) < box.height / 2;
    return count;
}

static struct label_box box_for(struct labeller *labeller, const char *text,
                                struct lettering lettering)
{
    struct text_extent size = canvas_measure(labeller->canvas, text, lettering);
    double length = size.length + 2 * CLEARANCE;
    return lettering.upright ? (struct label_box){.width = size.height, .height = length}
                             : (struct label_box){.width = length, .height = size.height};
}

/* It is moved inside the panel if need be. */
static void offer(struct labeller *labeller, struct label_box box, double x, double y)
{
    const struct plot_frame *frame = labeller->frame;
    box.x = number_clamp(x, frame->x.start + box.width / 2, frame->x.end - box.width / 2);
    box.y = number_clamp(y, frame->y.end + box.height / 2, frame->y.start - box.height / 2);
    ARRAY_PUSH(&labeller->places, box);
}

/* At the least crossed of the places offered; where none is clear, on a patch of paper. */
static void write_text(struct labeller *labeller, const char *text, struct lettering lettering,
                       bool may_be_left_out)
{
    struct label_box best = {0};
    double least = INFINITY;
    bool covers_text = false;
    FOR_EACH (place, &labeller->places) {
        bool covers = false;
        FOR_EACH (other, &labeller->taken)
            covers |= overlap(*place, *other);
        double crossings = (double)labels_count_crossings(labeller->frame, labeller->panel, *place);
        double cost = covers + crossings / (crossings + 1);
        if (cost < least) {
            best = *place;
            least = cost;
            covers_text = covers;
        }
        if (least == 0)
            break;
    }
    labeller->places.count = 0;
    if (!text || (covers_text && may_be_left_out))
        return;
    lettering.along = lettering.across = 0.5;
    lettering.backed = least > 0;
    canvas_text(labeller->canvas, best.x, best.y, text, lettering);
    ARRAY_PUSH(&labeller->taken, best);
}

/* Rather on the side of its point that faces away from the rest of the data. */
static void write_note(struct labeller *labeller, const struct chart_label *note, double mean)
{
    static const int WAYS[][2] = {{0, 1},  {1, 1},  {-1, 1},  {1, 0},
                                  {-1, 0}, {1, -1}, {-1, -1}, {0, -1}};
    struct lettering lettering = {.bold = true};
    struct label_box box = box_for(labeller, note->text, lettering);
    double x = axis_place(&labeller->frame->x, note->x),
           y = axis_place(&labeller->frame->y, note->y);
    double away = note->y > mean ? -1 : 1;
    for (int step = 1; step <= NOTE_DISTANCES; step++) {
        double distance = step * (NOTE_RADIUS + 1);
        for (size_t i = 0; i < COUNT_OF(WAYS); i++)
            offer(labeller, box, x + WAYS[i][0] * (box.width / 2 + distance),
                  y + away * WAYS[i][1] * (box.height / 2 + distance));
    }
    write_text(labeller, note->text, lettering, false);
}

static void write_level(struct labeller *labeller, const struct chart_label *level)
{
    const struct axis *axis = &labeller->frame->x;
    struct lettering lettering = {.size = SMALL_TEXT, .colour = INK_SOFT};
    struct label_box box = box_for(labeller, level->text, lettering);
    double y = axis_place(&labeller->frame->y, level->y);
    for (int step = 1; step <= NOTE_DISTANCES; step++)
        for (int i = 0; i <= PLACES_ALONG_LEVEL; i++)
            for (int side = -1; side <= 1; side += 2)
                offer(labeller, box, axis->end - (axis->end - axis->start) * i / PLACES_ALONG_LEVEL,
                      y + side * (box.height / 2 + step * step * CLEARANCE));
    write_text(labeller, level->text, lettering, false);
}

static void write_moment(struct labeller *labeller, const struct chart_label *moment)
{
    const struct axis *axis = &labeller->frame->y;
    struct lettering lettering = {
        .size = SMALL_TEXT, .upright = true, .room = axis->start - axis->end - 4 * CLEARANCE};
    struct label_box box = box_for(labeller, moment->text, lettering);
    double x = axis_place(&labeller->frame->x, moment->x);
    for (int side = 1; side >= -1; side -= 2) {
        offer(labeller, box, x + side * (box.width / 2 + 1),
              axis->start - box.height / 2 - NOTE_RADIUS);
        offer(labeller, box, x + side * (box.width / 2 + 1), axis->end);
    }
    write_text(labeller, moment->text, lettering, true);
}

void labels_draw(struct canvas *canvas, const struct plot_frame *frame,
                 const struct chart_panel *panel, const struct chart_labels *moments)
{
    struct labeller labeller = {.canvas = canvas, .frame = frame, .panel = panel};
    FOR_EACH (note, &panel->notes) {
        struct label_box ring = {axis_place(&frame->x, note->x), axis_place(&frame->y, note->y),
                                 2 * NOTE_RADIUS, 2 * NOTE_RADIUS};
        canvas_pen(canvas, INK, 0.9, NULL);
        cairo_arc(canvas->cairo, ring.x, ring.y, NOTE_RADIUS, 0, 2 * M_PI);
        cairo_stroke(canvas->cairo);
        ARRAY_PUSH(&labeller.taken, ring);
    }
    double mean = chart_panel_mean(panel);
    FOR_EACH (note, &panel->notes)
        write_note(&labeller, note, mean);
    for (size_t i = 0; moments && i < moments->count; i++)
        write_moment(&labeller, &moments->items[i]);
    FOR_EACH (level, &panel->levels)
        write_level(&labeller, level);
    free(labeller.taken.items);
    free(labeller.places.items);
}
