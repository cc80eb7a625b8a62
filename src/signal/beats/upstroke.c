#include "signal/beats/upstroke.h"

#include "signal/beats/arithmetic.h"

static const double ROUNDING = 1e-10; /* of the wave's level: all that a flat line ever rises */

enum { LONGEST_CYCLE_TICKS = 120 };
static const double FAINTEST_ECHO = 0.3, LOUDEST_ECHO = 0.87, ECHO_WEAKENING = 0.4;
static const double SAME_DELAY_TICKS = 2, SAME_SHARE = 0.15, LEVEL_PLAY = 0.4;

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

/* How the newest upstroke follows a stronger one, unless one as strong as itself lies between. */
static struct echo find_echo(const struct upstrokes *upstrokes, size_t *index)
{
    const struct upstroke *newest = upstroke_at(upstrokes, *index);
    while (*index > 0) {
        const struct upstroke *beat = upstroke_at(upstrokes, --*index);
        double delay = newest->tick - beat->tick;
        if (delay > DICROTIC_TICKS)
            break;
        double share = newest->strength / beat->strength;
        if (share < FAINTEST_ECHO)
            break;
        /* Out of the trough that a high-pass filter digs, it rises far, but tops out low. */
        double sunk = (beat->foot + beat->height - newest->foot - newest->height) / beat->height;
        if (beat->echo.delay == 0)
            share *= number_clamp(1 + LEVEL_PLAY - sunk, LEVEL_PLAY, 1);
        if (share < LOUDEST_ECHO)
            return (struct echo){.delay = delay, .share = share};
        if (share < 1 / LOUDEST_ECHO)
            break;
    }
    return (struct echo){0};
}

/* A dicrotic wave can be nearly as strong as its beat, and midway between two. It gives itself away
 * by coming after every beat with the same delay and size, and is then taken for weaker. */
static void weaken_echo(struct upstrokes *upstrokes)
{
    size_t index = upstrokes->count - 1;
    struct upstroke *newest = &upstrokes->found[index % UPSTROKES_KEPT];
    newest->echo = find_echo(upstrokes, &index);
    while (index > 0 && newest->echo.delay > 0) {
        const struct upstroke *earlier = upstroke_at(upstrokes, --index);
        if (fabs(earlier->echo.delay - newest->echo.delay) < SAME_DELAY_TICKS &&
            fabs(earlier->echo.share - newest->echo.share) < SAME_SHARE) {
            newest->echo.repeats = earlier->echo.repeats + 1;
            newest->echo.before = index;
            break;
        }
        if (LOUDEST_ECHO * earlier->strength > newest->strength ||
            newest->tick - earlier->tick > LONGEST_CYCLE_TICKS)
            break;
    }
    if (!upstroke_is_echo(newest))
        return;
    /* The first to be recognised gives away those before it too. */
    size_t count = newest->echo.repeats == ECHO_REPEATS ? ECHO_REPEATS + 1 : 1;
    for (struct upstroke *echo = newest; count-- > 0;
         echo = &upstrokes->found[echo->echo.before % UPSTROKES_KEPT]) {
        echo->strength *= ECHO_WEAKENING;
        upstrokes->total_height -= (1 - ECHO_WEAKENING) * echo->height;
    }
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
        weaken_echo(upstrokes);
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
