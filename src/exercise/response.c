#include "exercise/response.h"

enum {
    SPO2_BAND = 2,     /* points */
    HR_BAND = 5,       /* per minute, or a tenth of the resting pulse if that is more */
    SETTLED_ROWS = 10, /* in a row within the band */
    RESPONSE_S = 60,   /* after the effort, in which the extremes are expected */
    LONGEST_LOSS_ROWS = 15,
    SHORTEST_GOOD_ROWS = 4
};

/* Only the time after the effort counts: squats are expected to spoil the signal. */
static bool was_lost(const struct test_times *times, enum channel channel)
{
    double to_s = fmin(times->to_s, times->effort_to_s + RESPONSE_S);
    int run = 0;
    TREND_FOR_ROWS (row, times->trend, times->effort_to_s, to_s) {
        run = isnan(trend_row_trusted(row, channel)) ? run + 1 : 0;
        if (run > LONGEST_LOSS_ROWS)
            return true;
    }
    return isnan(trend_mean(times->trend, channel, times->effort_from_s, times->to_s));
}

static bool is_trusted(const struct trend_row *row, enum channel channel)
{
    return !isnan(trend_row_trusted(row, channel));
}

/* NaN for a row that may set no extreme: a second or two that look good amid motion are luck. */
static double counted_value(const struct trend *trend, const struct trend_row *row,
                            enum channel channel)
{
    const struct trend_row *first = row, *end = row, *last = trend->items + trend->count;
    while (row - first < SHORTEST_GOOD_ROWS && first > trend->items &&
           is_trusted(first - 1, channel))
        first--;
    while (end - row < SHORTEST_GOOD_ROWS && end < last && is_trusted(end, channel))
        end++;
    return end - first >= SHORTEST_GOOD_ROWS ? trend_row_trusted(row, channel) : NAN;
}

/* The first stretch of rows at the extreme: whole-number readings flatten it. */
struct flat_extreme {
    double value, first_s, last_s;
};

static struct flat_extreme find_extreme(const struct test_times *times, enum channel channel,
                                        enum direction direction, double rest)
{
    struct flat_extreme flat = {NAN, NAN, NAN};
    double furthest = -INFINITY;
    bool goes_on = false;
    TREND_FOR_ROWS (row, times->trend, times->effort_from_s, times->to_s) {
        double value = counted_value(times->trend, row, channel);
        double reach = direction ? direction * value : fabs(value - rest);
        goes_on = reach > furthest || (goes_on && value == flat.value);
        if (reach > furthest) {
            furthest = reach;
            flat = (struct flat_extreme){value, row->time_s, row->time_s};
        } else if (goes_on) {
            flat.last_s = row->time_s;
        }
    }
    return flat;
}

/* The rows that were left out just before and just after the extreme. */
static int count_hidden(const struct test_times *times, enum channel channel,
                        struct flat_extreme flat)
{
    int before = 0, after = 0;
    TREND_FOR_ROWS (row, times->trend, times->effort_from_s, flat.first_s)
        before = isnan(counted_value(times->trend, row, channel)) ? before + 1 : 0;
    TREND_FOR_ROWS (row, times->trend, nextafter(flat.last_s, INFINITY), times->to_s) {
        if (!isnan(counted_value(times->trend, row, channel)))
            break;
        after++;
    }
    return before + after;
}

struct response response_measure(const struct test_times *times, enum channel channel,
                                 enum direction direction)
{
    const struct trend *trend = times->trend;
    struct response response = {NAN, NAN, NAN, NAN, 0};
    response.rest = trend_mean(trend, channel, times->rest_from_s, times->rest_to_s);
    if (isnan(times->effort_from_s))
        return response;
    if (times->to_s - times->effort_to_s >= SETTLED_ROWS)
        response.recovered = trend_mean(trend, channel, times->to_s - SETTLED_ROWS, times->to_s);
    if (was_lost(times, channel))
        return response;
    struct flat_extreme flat = find_extreme(times, channel, direction, response.rest);
    response.extreme = flat.value;
    response.extreme_s = floor((flat.first_s + flat.last_s) / 2);
    response.hidden_s = isnan(flat.value) ? 0 : count_hidden(times, channel, flat);
    return response;
}

double percent_change(double value, double rest)
{
    return rest > 0 ? 100 * (value - rest) / rest : NAN;
}

bool spo2_is_below(double rest, double spo2)
{
    return rest - spo2 > SPO2_BAND - 1e-6;
}

bool response_dropped(struct response spo2)
{
    return spo2_is_below(spo2.rest, spo2.extreme);
}

/* Only on the side that an effort pushes it to: a pulse under its resting value has recovered. */
static bool is_away(enum channel channel, double rest, double value)
{
    return channel == CHANNEL_SPO2 ? spo2_is_below(rest, value)
                                   : value - rest > fmax(HR_BAND, rest / 10);
}

/* The finger lags behind the lungs, and the pulse rebounds: values near rest before the extreme are
 * no recovery. But a pulse that rises after the first minute answers something else. */
static double recovery_start_s(struct test_times times, enum channel channel, double rest)
{
    if (channel == CHANNEL_HR)
        times.to_s = fmin(times.to_s, times.effort_to_s + RESPONSE_S);
    times.effort_from_s = times.effort_to_s;
    struct flat_extreme flat =
        find_extreme(&times, channel, channel == CHANNEL_HR ? DIRECTION_UP : DIRECTION_DOWN, rest);
    return is_away(channel, rest, flat.value) ? flat.first_s : times.effort_to_s;
}

double response_recovery_s(const struct test_times *times, enum channel channel, double rest)
{
    double since_s = NAN;
    int settled = 0;
    TREND_FOR_ROWS (row, times->trend, recovery_start_s(*times, channel, rest), times->to_s) {
        double value = trend_row_trusted(row, channel);
        if (isnan(value))
            continue;
        if (is_away(channel, rest, value))
            settled = 0;
        else if (!settled++)
            since_s = row->time_s;
        if (settled == SETTLED_ROWS)
            return since_s - times->effort_to_s;
    }
    return NAN;
}
