#include "exercise/response.h"

enum {
    SPO2_BAND = 2,     /* points */
    HR_BAND = 5,       /* per minute, or a tenth of the resting pulse if that is more */
    SETTLED_ROWS = 10, /* in a row within both bands */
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

/* NaN for a row that may set no extreme: a second or two that look good amid motion are luck. */
static double counted_value(const struct trend *trend, const struct trend_row *row,
                            enum channel channel)
{
    const struct trend_row *first = row, *end = row, *last = trend->items + trend->count;
    while (row - first < SHORTEST_GOOD_ROWS && first > trend->items &&
           !trend_row_is_poor(first - 1))
        first--;
    while (end - row < SHORTEST_GOOD_ROWS && end < last && !trend_row_is_poor(end))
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

static bool is_a_drop(double rest, double spo2)
{
    return rest - spo2 > SPO2_BAND - 1e-6;
}

bool response_dropped(struct response spo2)
{
    return is_a_drop(spo2.rest, spo2.extreme);
}

double response_recovery_s(const struct test_times *times, struct response spo2, struct response hr)
{
    double hr_band = fmax(HR_BAND, hr.rest / 10), from_s = times->effort_to_s;
    /* The finger lags behind the lungs: values near rest before the extreme are no recovery. */
    if (response_dropped(spo2))
        from_s = fmax(from_s, spo2.extreme_s);
    if (fabs(hr.extreme - hr.rest) > hr_band)
        from_s = fmax(from_s, hr.extreme_s);
    double since_s = NAN;
    int settled = 0;
    TREND_FOR_ROWS (row, times->trend, from_s, times->to_s) {
        double pulse = trend_row_trusted(row, CHANNEL_HR);
        if (isnan(pulse))
            continue;
        if (is_a_drop(spo2.rest, row->spo2) || fabs(pulse - hr.rest) > hr_band)
            settled = 0;
        else if (!settled++)
            since_s = row->time_s;
        if (settled == SETTLED_ROWS)
            return since_s - times->effort_to_s;
    }
    return NAN;
}
