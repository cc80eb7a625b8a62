#include "signal/beats/cycle.h"

#include "signal/beats/arithmetic.h"

enum {
    LONGEST_TAIL_TICKS = 60,
    LEAST_SPAN_TICKS = 2,
    FEWEST_POINTS = 6,
    FEWEST_MOVES = 12,
    FINE_TICKS = 2
};

static const double STILL_SHARE = 1e-4;
static const double LEAD_SHARE = 0.25; /* of a cycle, before the middle of its upstroke */
static const double SHORTEST_MATCH_TICKS = 30, LONGEST_MATCH_TICKS = 55, SPAN_SHARE = 0.06;

static int64_t clamp_tick(int64_t tick, int64_t low, int64_t high)
{
    return tick < low ? low : tick > high ? high : tick;
}

/* A cycle that would reach past the known wave is moved, so that it stays one period long. */
static void place(struct cycle *cycle, const struct wave *wave, double period)
{
    bool regular = cycle->interval > 0.7 * period && cycle->interval < 1.4 * period;
    int64_t length = (int64_t)((regular ? cycle->interval : period) + 0.5);
    double tail = lesser((1 - LEAD_SHARE) * (double)length, LONGEST_TAIL_TICKS);
    int64_t oldest = wave_oldest(wave), newest = wave->end - 1;
    cycle->from = clamp_tick((int64_t)(cycle->tick + tail), oldest, newest) - length;
    cycle->from = clamp_tick(cycle->from, oldest, newest);
    cycle->to = clamp_tick(cycle->from + length, oldest, newest);
}

static int64_t find_extreme(const struct wave *wave, int sign, int64_t from, int64_t to)
{
    int64_t best = from;
    double top = -INFINITY;
    for (int64_t tick = from; tick <= to; tick++) {
        double value = sign * wave_at(wave, tick)->smooth;
        best = value > top ? tick : best;
        top = greater(top, value);
    }
    return best;
}

static double rise_at(const struct wave *wave, int64_t tick, int64_t span)
{
    return wave_at(wave, tick)->smooth - wave_at(wave, tick - span)->smooth;
}

/* Sums of values taken at steps 1, 2, 3 and so on. */
struct trend_sums {
    double sum, moment;
};

/* The sum of products of two series, once each has had its straight line taken away. */
static double detrended(double products, struct trend_sums a, struct trend_sums b, double n)
{
    double middle = (n + 1) / 2, spread = n * (n * n - 1) / 12;
    return products - a.sum * b.sum / n -
           (a.moment - middle * a.sum) * (b.moment - middle * b.sum) / spread;
}

/* The correlation of the slopes of two beats. Within a beat, a wandering baseline adds little more
 * than a straight line to the slope. A slow pulse has its slope taken over a longer span, to keep
 * as much noise out. */
static void compare_with_last(struct cycle *cycle, const struct wave *wave, int blur)
{
    int64_t shift = (int64_t)cycle->interval, period = cycle->to - cycle->from;
    int64_t span = LEAST_SPAN_TICKS + blur + (int64_t)(SPAN_SHARE * (double)period),
            stride = span / 2;
    double part = cycle->interval - (double)shift;
    double length = number_clamp((double)period, SHORTEST_MATCH_TICKS, LONGEST_MATCH_TICKS);
    int64_t from = (int64_t)(cycle->tick - LEAD_SHARE * length) + stride;
    int64_t to = from + (int64_t)length;
    from = clamp_tick(from, wave_oldest(wave) + shift + span + 1, INT64_MAX);

    struct trend_sums x = {0}, y = {0};
    double n = 0, xx = 0, yy = 0, xy = 0;
    for (int64_t tick = from; tick < to && tick < wave->end; tick += stride) {
        double now = rise_at(wave, tick, span);
        double before = (1 - part) * rise_at(wave, tick - shift, span) +
                        part * rise_at(wave, tick - shift - 1, span);
        n++;
        x = (struct trend_sums){x.sum + now, x.moment + n * now};
        y = (struct trend_sums){y.sum + before, y.moment + n * before};
        xx += now * now;
        yy += before * before;
        xy += now * before;
    }
    if (n < FEWEST_POINTS)
        return;
    double power = detrended(xx, x, x, n), power_before = detrended(yy, y, y, n);
    cycle->similarity = detrended(xy, x, y, n) / sqrt(power * power_before);
    cycle->slope_rms = sqrt(power / n) / (double)span;
    cycle->growth = sqrt(power / power_before);
}

/* Noise changes as much in a short time as in a long one. */
static void measure_roughness(struct cycle *cycle, const struct wave *wave)
{
    double fine = 0, coarse = 0, still = STILL_SHARE * cycle->amplitude;
    int rises = 0, falls = 0;
    int64_t span = clamp_tick((cycle->to - cycle->from) / 4, 6, 20);
    int64_t from = clamp_tick(cycle->to - (int64_t)SHORTEST_MATCH_TICKS, INT64_MIN, cycle->from);
    for (int64_t tick = clamp_tick(from, wave_oldest(wave) + span, INT64_MAX); tick <= cycle->to;
         tick++) {
        double value = wave_at(wave, tick)->raw;
        double short_step = value - wave_at(wave, tick - FINE_TICKS)->raw;
        double long_step = value - wave_at(wave, tick - span)->raw;
        rises += short_step > still;
        falls += short_step < -still;
        fine += short_step * short_step;
        coarse += long_step * long_step;
    }
    cycle->roughness = coarse > 0 ? fine / coarse : 1;
    cycle->oscillates = rises > 0 && falls > 0 && rises + falls >= FEWEST_MOVES;
}

/* A converter at the end of its range gives a long level stretch with a sharp corner, which the
 * steps of a coarse but sound wave do not. The smoothed wave is a tick or two behind the raw. */
static bool is_cut_flat(const struct wave *wave, const struct cycle *cycle, int64_t extreme)
{
    int64_t oldest = wave_oldest(wave) + 2, newest = wave->end - 3;
    if (oldest > newest)
        return false;
    int64_t first = clamp_tick(extreme - 2, oldest, newest), last = first;
    double value = wave_at(wave, first)->raw, still = STILL_SHARE * cycle->amplitude;
    while (first > oldest && fabs(wave_at(wave, first - 1)->raw - value) < still)
        first--;
    while (last < newest && fabs(wave_at(wave, last + 1)->raw - value) < still)
        last++;
    double corner = greater(fabs(wave_at(wave, first - 2)->raw - value),
                            fabs(wave_at(wave, last + 2)->raw - value));
    return last - first >= 3 && corner > 0.3 * cycle->amplitude;
}

struct cycle cycle_measure(const struct wave *wave, struct slope_filter filter, double tick,
                           double interval, double period)
{
    struct cycle cycle = {
        .tick = tick, .interval = interval, .similarity = NAN, .growth = NAN, .slope_rms = NAN};
    place(&cycle, wave, period);
    int64_t middle = clamp_tick((int64_t)tick, cycle.from, cycle.to);
    int64_t reach = (cycle.to - cycle.from) / 3 + 1;
    cycle.foot = find_extreme(wave, -filter.polarity,
                              clamp_tick(middle - reach, cycle.from, middle), middle);
    cycle.peak =
        find_extreme(wave, filter.polarity, middle, clamp_tick(middle + reach, middle, cycle.to));

    double foot = wave_at(wave, cycle.foot)->smooth, peak = wave_at(wave, cycle.peak)->smooth;
    cycle.amplitude = fabs(peak - foot);
    cycle.level = (foot + peak) / 2;
    if (!isnan(interval))
        compare_with_last(&cycle, wave, filter.blur);
    measure_roughness(&cycle, wave);
    cycle.flat_peak = is_cut_flat(wave, &cycle, cycle.peak);
    cycle.flat_foot = is_cut_flat(wave, &cycle, cycle.foot);
    return cycle;
}
