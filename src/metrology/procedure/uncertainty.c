#include "metrology/procedure/uncertainty.h"

double uncertainty_of_width(double width)
{
    return width / sqrt(12);
}

struct budget uncertainty_budget(const struct measurand *channel, double sd, size_t readings)
{
    double resolution = uncertainty_of_width(channel->resolution);
    if (!channel->budget || isnan(sd))
        return (struct budget){NAN, resolution, NAN, NAN};
    /* Further readings sharpen the estimate of sd, but the result is the routine's mean. */
    double averaged = fmin((double)readings, (double)channel->repeats);
    struct budget budget = {.repeatability = sd / sqrt(averaged), .resolution = resolution};
    budget.combined = fmax(budget.repeatability, budget.resolution);
    FOR_EACH (item, &channel->budget->items)
        budget.combined = hypot(budget.combined, uncertainty_of_width(item->high - item->low));
    budget.expanded = COVERAGE_FACTOR * budget.combined;
    return budget;
}

double uncertainty_stated(double expanded, int *decimals)
{
    *decimals = expanded > 0 ? (int)number_clamp(1 - floor(log10(expanded)), 0, 9) : 0;
    double scale = pow(10, *decimals);
    return ceil(number_round(expanded * scale, 9)) / scale;
}
