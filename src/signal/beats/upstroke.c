#include "signal/beats/upstroke.h"

#include "signal/beats/arithmetic.h"

static const double ROUNDING = 1e-10; /* of the wave's level: all that a flat line ever rises */

void upstrokes_start(struct upstrokes *upstrokes, int64_t tick, struct slope_filter filter)
{
    upstrokes->filter = filter;
    upstrokes->next_tick = tick + 1;
    upstrokes->rise = (struct rise){0};
    upstrokes->count = 0;
    upstrokes->total_height = 0;
}

/* A centre of gravity times the beat more finely than a tick, and noise hardly moves it. */
static inline void extend(struct rise *rise, double slope, double tick)
{
    double weight = slope * slope * slope;
    rise->height += slope;
    rise->steepest = greater(rise->steepest, slope);
    rise->weight += weight;
    rise->moment += weight * tick;
}

bool upstrokes_find(struct upstrokes *upstrokes, const struct wave *wave, bool ending)
{
    struct slope_filter filter = upstrokes->filter;
    struct rise rise = upstrokes->rise;
    int64_t tick = upstrokes->next_tick, end = wave->end - (ending ? 0 : filter.reach);
    double least = ROUNDING * (fabs(wave->main.latest) + ROUNDING);
    bool over = false;
    for (; tick < end && !over; tick++) {
        double step = wave_slope(wave, tick, filter.blur);
        double slope = filter.polarity * (step - wave_slope(wave, tick, filter.reach));
        if (slope > least && fabs(step) > least)
            extend(&rise, slope, (double)tick - 0.5);
        else
            over = rise.weight > 0;
    }
    if (over) {
        upstrokes->total_height += rise.height;
        upstrokes->found[upstrokes->count++ % UPSTROKES_KEPT] = (struct upstroke){
            .tick = rise.moment / rise.weight,
            .foot = filter.polarity * wave_at(wave, tick - 2)->smooth - rise.height,
            .height = rise.height,
            .strength = sqrt(rise.height * rise.steepest),
        };
    }
    upstrokes->rise = over ? (struct rise){0} : rise;
    upstrokes->next_tick = tick;
    return over;
}

double upstrokes_strongest_near(const struct upstrokes *upstrokes, size_t index, double reach)
{
    double tick = upstroke_at(upstrokes, index)->tick, strongest = 0;
    while (index > 0 && upstroke_at(upstrokes, index - 1)->tick > tick - reach)
        index--;
    for (; index < upstrokes->count && upstroke_at(upstrokes, index)->tick < tick + reach; index++)
        strongest = greater(strongest, upstroke_at(upstrokes, index)->strength);
    return strongest;
}
