#include "base/ticks.h"

static const double ROUNDING = 1e-9, MOST_TICKS = 100, MOST_DECIMALS = 9;

double ticks_step(enum tick_series series, double least)
{
    static const double STEPS[][15] = {
        [TICKS_DECIMAL] = {1, 2, 5, 10},
        [TICKS_QUARTERS] = {1, 2, 2.5, 5, 10},
        [TICKS_CLOCK] = {10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14400, 21600, 43200},
    };
    double power = series == TICKS_CLOCK ? 1 : pow(10, floor(log10(least)));
    const double *step = STEPS[series];
    while (step[1] > 0 && *step < least / power)
        step++;
    return power * *step;
}

int ticks_decimals(double step)
{
    return (int)fmin(fmax(ceil(-log10(step) - ROUNDING), 0), MOST_DECIMALS);
}

struct ticks ticks_within(double low, double high, double step)
{
    double first = ceil(low / step - ROUNDING), count = floor(high / step + ROUNDING) - first + 1;
    return (struct ticks){first, step, (int)fmin(fmax(count, 0), MOST_TICKS)};
}

double ticks_value(struct ticks ticks, int index)
{
    return (ticks.first + index) * ticks.step;
}
