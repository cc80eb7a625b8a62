#include "metrology/verification/coverage.h"

#include "base/decimal_mark.h"
#include "base/stats.h"

enum { DECIMALS = 4 };

/* A listed setpoint may be written down rounded: 333 for 333.3. */
static const double NEAR_SHARE = 0.005;

/* Of the range: five even points lie a quarter apart, and one of them may be out of its place. */
static const double GAP_SHARE = 0.5, END_GAP_SHARE = 0.25;

static struct doubles setpoints_of(const struct reading_log *readings,
                                   const struct measurand *channel)
{
    struct doubles setpoints = {0};
    FOR_EACH (point, &readings->points)
        if (point->channel == channel)
            ARRAY_PUSH(&setpoints, point->setpoint);
    return setpoints;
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

struct names coverage_find_missing(const struct reading_log *readings,
                                   const struct measurand *channel)
{
    struct names missing = {0};
    size_t count = reading_log_count_points(readings, channel);
    if (count < channel->fewest_points) {
        ARRAY_PUSH(&missing, text_format(_("points: %zu of %zu"), count, channel->fewest_points));
        return missing;
    }
    AUTO_FREE struct doubles setpoints = setpoints_of(readings, channel);
    FOR_EACH (listed, &channel->setpoints) {
        bool is_needed = channel->coverage == COVERAGE_LISTED;
        FOR_EACH (setpoint, &setpoints)
            is_needed &= fabs(*setpoint - *listed) > NEAR_SHARE * fabs(*listed);
        if (is_needed)
            ARRAY_PUSH(&missing,
                       text_format(_("no point at %s"), decimal_short(*listed, DECIMALS).text));
    }
    struct summary tried = stats_summary(setpoints.items, setpoints.count);
    struct setpoint_span gap;
    if (coverage_is_bunched(readings, channel, &gap))
        ARRAY_PUSH(&missing,
                   text_format(_("the range is not covered: no point lies between %s and %s"),
                               decimal_short(gap.from, DECIMALS).text,
                               decimal_short(gap.to, DECIMALS).text));
    if (channel->coverage == COVERAGE_POLARITIES && !(tried.min < 0 && tried.max > 0))
        ARRAY_PUSH(&missing, text_duplicate(_("points of both polarities are needed")));
    FOR_EACH (range, &reading_log_tolerances(readings)->limits)
        if (channel_needs_ranges(channel) && text_equal(range->channel, channel->name) &&
            !has_point_in(readings, channel, range))
            ARRAY_PUSH(&missing, text_format(_("no point from %s to %s"),
                                             decimal_short(range->from, DECIMALS).text,
                                             decimal_short(range->to, DECIMALS).text));
    return missing;
}

bool coverage_is_bunched(const struct reading_log *readings, const struct measurand *channel,
                         struct setpoint_span *gap)
{
    AUTO_FREE struct doubles setpoints = setpoints_of(readings, channel);
    if (channel->coverage != COVERAGE_SPREAD || setpoints.count < channel->fewest_points)
        return false;
    /* That of the procedure's setpoints, as far as the device is rated. */
    struct summary listed = stats_summary(channel->setpoints.items, channel->setpoints.count);
    struct setpoint_span rated = tolerances_span(reading_log_tolerances(readings), channel);
    struct setpoint_span range = {fmax(listed.min, rated.from), fmin(listed.max, rated.to)};
    struct summary tried = stats_summary(setpoints.items, setpoints.count);
    for (gap->to = range.from; gap->to < range.to;) {
        *gap = (struct setpoint_span){gap->to, range.to};
        FOR_EACH (setpoint, &setpoints)
            if (*setpoint > gap->from)
                gap->to = fmin(gap->to, *setpoint);
        bool is_at_end = gap->from < tried.min || gap->to > tried.max;
        if (gap->to - gap->from > (range.to - range.from) * (is_at_end ? END_GAP_SHARE : GAP_SHARE))
            return true;
    }
    return false;
}
