#include "metrology/verification/coverage.h"

#include "base/stats.h"

enum { DECIMALS = 4 };

/* A listed setpoint may be written down rounded: 333 for 333.3. */
static const double NEAR_SHARE = 0.005;

static bool has_point_near(const struct reading_log *readings, const struct measurand *channel,
                           double listed)
{
    FOR_EACH (point, &readings->points)
        if (point->channel == channel &&
            fabs(point->setpoint - listed) <= NEAR_SHARE * fabs(listed))
            return true;
    return false;
}

static bool has_point_in(const struct reading_log *readings, const struct measurand *channel,
                         const struct limit *range)
{
    FOR_EACH (point, &readings->points)
        if (point->channel == channel &&
            tolerances_find(reading_log_tolerances(readings), channel, point->setpoint) == range)
            return true;
    return false;
}

static bool has_both_polarities(const struct reading_log *readings, const struct measurand *channel)
{
    bool has_positive = false, has_negative = false;
    FOR_EACH (point, &readings->points) {
        has_positive |= point->channel == channel && point->setpoint > 0;
        has_negative |= point->channel == channel && point->setpoint < 0;
    }
    return has_positive && has_negative;
}

struct names coverage_find_missing(const struct reading_log *readings,
                                   const struct measurand *channel)
{
    struct names missing = {0};
    size_t count = reading_log_count_points(readings, channel);
    if (count < channel->fewest_points) {
        ARRAY_PUSH(&missing, text_format(_("points: %zu of %zu"), count, channel->fewest_points));
        return missing;
    }
    FOR_EACH (listed, &channel->setpoints)
        if (channel->coverage == COVERAGE_LISTED && !has_point_near(readings, channel, *listed))
            ARRAY_PUSH(&missing,
                       text_format(_("no point at %s"), number_short(*listed, DECIMALS).text));
    if (channel->coverage == COVERAGE_POLARITIES && !has_both_polarities(readings, channel))
        ARRAY_PUSH(&missing, text_duplicate(_("points of both polarities are needed")));
    FOR_EACH (range, &reading_log_tolerances(readings)->limits)
        if (channel_needs_ranges(channel) && text_equal(range->channel, channel->name) &&
            !has_point_in(readings, channel, range))
            ARRAY_PUSH(&missing, text_format(_("no point from %s to %s"),
                                             number_short(range->from, DECIMALS).text,
                                             number_short(range->to, DECIMALS).text));
    return missing;
}

/* That of the procedure's setpoints, as far as the device is rated. */
static struct setpoint_span range_to_try(const struct tolerances *tolerances,
                                         const struct measurand *channel)
{
    struct summary listed = stats_summary(channel->setpoints.items, channel->setpoints.count);
    struct setpoint_span rated = tolerances_span(tolerances, channel);
    return (struct setpoint_span){fmax(listed.min, rated.from), fmin(listed.max, rated.to)};
}

/* Or `end`, if that comes first. */
static double next_setpoint(const struct reading_log *readings, const struct measurand *channel,
                            double after, double end)
{
    FOR_EACH (point, &readings->points)
        if (point->channel == channel && point->setpoint > after)
            end = fmin(end, point->setpoint);
    return end;
}

bool coverage_is_bunched(const struct reading_log *readings, const struct measurand *channel,
                         struct setpoint_span *gap)
{
    if (channel->coverage != COVERAGE_SPREAD ||
        reading_log_count_points(readings, channel) < channel->fewest_points)
        return false;
    struct setpoint_span range = range_to_try(reading_log_tolerances(readings), channel);
    gap->to = range.from;
    while (gap->to < range.to) {
        *gap = (struct setpoint_span){gap->to, next_setpoint(readings, channel, gap->to, range.to)};
        if (gap->to - gap->from > (range.to - range.from) / 2)
            return true;
    }
    return false;
}
