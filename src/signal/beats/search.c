#include "signal/beats/search.h"

#include "signal/beats/arithmetic.h"
#include "signal/beats/picker.h"
#include "signal/beats/pulse_score.h"

/* The sharp filter takes out most of what motion adds, but also most of a slow, rounded pulse. */
enum { SHARP_REACH = 12, SOFT_REACH = 30, SOFT_BLUR = 3, SOFT_SHORTEST_PERIOD = 45 };

static const double HARMONIC_PERIODS = 1.5, SIZE_CHANGE = 3;

/* Page's CUSUM test, where beats less similar than the neutral value count against. */
static const double NEUTRAL_SIMILARITY = 0.45, BEST_SIMILARITY = 0.98, MOST_FROM_ONE_BEAT = 2.9;
static const double ROUGHEST = 1.1; /* rougher than white noise is hum */

/* The lesser sum does for a whole short record; the lesser score also for near-identical beats. */
static const double FULL_CUSUM = 6, LESSER_CUSUM = 1.9;
static const double FULL_PULSE_SCORE = 3, LESSER_PULSE_SCORE = 2.2, IDENTICAL_SIMILARITY = 0.95;
static const double NOISE_PULSE_SCORE = 1.2;

/* A pulse and a runner's steps can together repeat as closely, but then no upstroke dominates. */
static const double CLEAR_SIMILARITY = 0.97, CLEAR_TICKS = 125, CLEAR_DOMINANCE = 0.65;

struct beat_run {
    struct slope_filter filter;
    int64_t from;
    double cusum, beats, similarity_sum;
    double clear_ticks; /* for how long its beats have been clearly alike */
    double period;
    double dominance; /* the beats' share in the height of all upstrokes */
};

/* Where the wave took on its present size. The jolt of a finger going in would dwarf the pulse, and
 * a silence would water it down. */
static int64_t steady_from(const struct wave *wave, int64_t from)
{
    double steepest = 0;
    int64_t active = wave->end;
    for (int64_t tick = wave->end - 1; tick > from; tick--) {
        double slope = fabs(wave_slope(wave, tick, 0));
        if (wave->end - tick <= RHYTHM_LONGEST_TICKS)
            steepest = greater(steepest, slope);
        else if (slope > SIZE_CHANGE * steepest)
            return tick + RHYTHM_SHORTEST_TICKS / 2;
        if (slope > steepest / SIZE_CHANGE)
            active = tick;
        else if (active - tick > RHYTHM_LONGEST_TICKS)
            return active - RHYTHM_SHORTEST_TICKS;
    }
    return from;
}

static double cusum_step(const struct cycle *cycle)
{
    if (!cycle->oscillates || cycle->roughness > ROUGHEST || cycle->interval > RHYTHM_LONGEST_TICKS)
        return -1;
    double cusum = log((1 - NEUTRAL_SIMILARITY) / (1 - lesser(cycle->similarity, BEST_SIMILARITY)));
    /* A long match proves more, but never enough by itself. */
    return lesser(cusum * greater(1, cycle->interval / WAVE_RATE_HZ), MOST_FROM_ONE_BEAT);
}

/* What may be an echo counts against, so that the search lasts until that is known. */
static void extend_run(struct beat_run *run, const struct cycle *cycle, bool may_be_echo)
{
    run->cusum += may_be_echo ? -1 : cusum_step(cycle);
    run->beats++;
    run->similarity_sum += cycle->similarity;
    run->clear_ticks =
        cycle->similarity > CLEAR_SIMILARITY ? run->clear_ticks + cycle->interval : 0;
    if (run->cusum <= 0)
        *run = (struct beat_run){.filter = run->filter,
                                 .from = cycle->from > run->from ? cycle->from : run->from};
}

/* The run of similar beats that goes on to the end of the wave; with a sum of 0 if there is none.
 */
static struct beat_run find_run(const struct wave *wave, int64_t from, struct slope_filter filter)
{
    struct picker picker;
    picker_start(&picker, from, filter);
    struct beat_run run = {.filter = filter, .from = from};
    struct cycle cycle = {.tick = NAN};
    double height = 0;
    while (picker_next(&picker, wave, true, cycle.tick, &cycle)) {
        height += picker.last.height;
        if (!isnan(cycle.similarity))
            extend_run(&run, &cycle, picker.last.echo.delay > 0);
    }
    if ((double)wave->end - cycle.tick > PICKER_SILENCE_TICKS)
        run.cusum = 0;
    run.period = picker.rhythm.period;
    run.dominance = height / picker.upstrokes.total_height;
    return run;
}

static struct slope_filter sharp_filter(int polarity)
{
    return (struct slope_filter){polarity, 0, SHARP_REACH};
}

struct slope_filter search_fit_filter(struct slope_filter filter, double period)
{
    return period < SOFT_SHORTEST_PERIOD ? sharp_filter(filter.polarity) : filter;
}

static bool is_clear(const struct beat_run *run)
{
    return run->clear_ticks > CLEAR_TICKS && run->dominance > CLEAR_DOMINANCE;
}

/* The slower the pulse, the more the soft filter is favoured. In the sharp one, a rounded pulse may
 * even show nothing but its second harmonic. */
static struct beat_run best_run(const struct wave *wave, int64_t from, int polarity)
{
    struct beat_run sharp = find_run(wave, from, sharp_filter(polarity));
    struct beat_run soft =
        find_run(wave, from, (struct slope_filter){polarity, SOFT_BLUR, SOFT_REACH});
    bool proves_more = soft.cusum * soft.period > sharp.cusum * WAVE_RATE_HZ;
    bool is_fundamental = is_clear(&soft) && soft.period > HARMONIC_PERIODS * sharp.period;
    return soft.period >= SOFT_SHORTEST_PERIOD && (proves_more || is_fundamental) ? soft : sharp;
}

static int polarity_of(const struct wave *wave, int64_t from, double polarity_bias)
{
    return pulse_asymmetry(wave, from) + polarity_bias < 0 ? -1 : 1;
}

static bool proves_pulse(const struct beat_run *run, const struct wave *wave, bool ending)
{
    bool is_whole_record = ending && run->from == wave->start;
    bool is_near_identical = run->similarity_sum > IDENTICAL_SIMILARITY * run->beats;
    return run->cusum > (is_whole_record ? LESSER_CUSUM : FULL_CUSUM) &&
           !pulse_is_tone(wave, run->from) &&
           pulse_score(wave, run->from) >
               (is_whole_record || is_near_identical ? LESSER_PULSE_SCORE : FULL_PULSE_SCORE);
}

/* Picking beats in noise is slow, and most noise can be told without that. */
static bool is_worth_a_search(const struct wave *wave, int64_t from)
{
    return pulse_score(wave, wave_ago(wave, SEARCH_SHORT_TICKS, from)) > NOISE_PULSE_SCORE;
}

struct search_result search_pulse(const struct wave *wave, int64_t from, double polarity_bias,
                                  bool ending)
{
    from = steady_from(wave, from);
    if (!is_worth_a_search(wave, from))
        return (struct search_result){.found = false};
    struct beat_run run = best_run(wave, from, polarity_of(wave, from, polarity_bias));
    if (!proves_pulse(&run, wave, ending))
        return (struct search_result){.found = false};
    run.filter.polarity =
        polarity_of(wave, run.from, polarity_bias); /* now without the noise before it */
    return (struct search_result){
        .found = true,
        .is_clear = is_clear(&run),
        .filter = run.filter,
        .from = run.from,
    };
}
