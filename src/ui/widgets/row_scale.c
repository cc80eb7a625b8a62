#include "ui/widgets/row_scale.h"

#include "base/ticks.h"

enum { MOST_ROWS_ALL_LABELLED = 7, MOST_TRIES = 12 };
static const double NEXT_STEP = 1.1; /* past one round step, and short of the next */

struct range row_scale_range(struct row_scale scale)
{
    return (struct range){scale.lowest - scale.step / 2,
                          scale.lowest + (scale.rows - 0.5) * scale.step};
}

struct row_scale row_scale_for(struct range values, int rows, bool ceiling)
{
    struct row_scale scale = {.rows = rows > 1 ? rows : 1};
    double least = (values.high - values.low) / scale.rows / NEXT_STEP;
    for (int i = 0; i < MOST_TRIES; i++) {
        double step = ticks_step(TICKS_QUARTERS, least);
        double first = round(values.low / step), last = ceil(values.high / step - 0.5);
        scale.step = step;
        scale.lowest = step * (ceiling ? last - scale.rows + 1 : first);
        scale.label_every =
            rows > MOST_ROWS_ALL_LABELLED || (step > 1 && step != floor(step)) ? 2 : 1;
        if (last - first < scale.rows)
            break;
        least = step * NEXT_STEP;
    }
    return scale;
}

/* In four columns, as far as it goes: 0.05, 250, 12k. */
static struct number_text label(double value)
{
    struct number_text text = number_short(value, 3);
    if (value >= 1e4)
        snprintf(text.text, sizeof text.text, "%.0fk", value / 1000);
    return text;
}

void row_scale_draw(struct row_scale scale, struct area area)
{
    for (int i = 0; i < scale.rows; i++) {
        double value = scale.lowest + i * scale.step;
        struct area row = area_row(area, scale.rows - 1 - i);
        if (value >= 0 && fmod(round(value / scale.step), scale.label_every) == 0)
            draw_right(&row, STYLE_DIM, "%s ", label(value).text);
    }
}
