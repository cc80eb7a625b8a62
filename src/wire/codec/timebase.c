#include "wire/codec/timebase.h"

static const double SLOW_PERIOD_S = 0.2; /* so far apart, samples are timed by their arrival */
static const double GAP_S = 0.5;         /* no burst is as late as this */
static const double LOSS_S = 0.15;       /* late by this for a whole window: samples were lost */
static const double WINDOW_S = 2;
static const double PULL = 0.25;          /* of the lag is made up in the next window */
static const double MEMORY = 0.95;        /* of the measured past outlives a window */
static const double NOMINAL_TRUST_S = 10; /* the nominal rate weighs as so long a measurement */
static const double SURPRISE_RATIO = 1.1;
static const double SHORTEST_STEP_S = 2e-4;

static double lag_of(const struct timebase *timebase, double arrival_s, size_t count)
{
    return arrival_s - (timebase->last_s + (double)count * timebase->step_s);
}

bool timebase_would_jump(const struct timebase *timebase, double arrival_s, size_t count)
{
    return timebase->nominal_s > 0 && lag_of(timebase, arrival_s, count) > GAP_S;
}

static void begin_window(struct timebase *timebase, double arrival_s)
{
    timebase->window_start_s = arrival_s;
    timebase->window_count = 0;
    timebase->least_lag_s = INFINITY;
}

/* Two like surprises in a row mean that the rate is not the one believed, as with an edited
 * sketch, and the past is dropped. */
static void measure_period(struct timebase *timebase, double elapsed_s)
{
    double ratio =
        elapsed_s / timebase->window_count / (timebase->measured_s / timebase->measured_count);
    int surprise = (ratio > SURPRISE_RATIO) - (ratio < 1 / SURPRISE_RATIO);
    double kept = surprise && surprise == timebase->surprise ? 0 : MEMORY;
    timebase->measured_s = timebase->measured_s * kept + elapsed_s;
    timebase->measured_count = timebase->measured_count * kept + timebase->window_count;
    timebase->surprise = surprise;
}

/* Delivery can only delay a sample, so the least lag of a window is the truest. */
static void end_window(struct timebase *timebase, double arrival_s)
{
    double lag_s = timebase->least_lag_s;
    measure_period(timebase, arrival_s - timebase->window_start_s);
    if (lag_s > LOSS_S) {
        timebase->last_s += lag_s;
        lag_s = 0;
    }
    double slew = fmax(PULL * lag_s / WINDOW_S, -0.5);
    timebase->step_s =
        fmax(timebase->measured_s / timebase->measured_count * (1 + slew), SHORTEST_STEP_S);
    begin_window(timebase, arrival_s);
}

static void follow(struct timebase *timebase, double arrival_s, size_t count)
{
    bool was_silent = arrival_s - timebase->heard_s - (double)count * timebase->step_s > GAP_S;
    timebase->window_count += (double)count;
    timebase->least_lag_s = fmin(timebase->least_lag_s, arrival_s - timebase->last_s);
    if (was_silent)
        begin_window(timebase, arrival_s);
    else if (arrival_s - timebase->window_start_s >= WINDOW_S)
        end_window(timebase, arrival_s);
}

static void restart(struct timebase *timebase, double arrival_s, double nominal_s)
{
    timebase->nominal_s = timebase->step_s = nominal_s;
    timebase->measured_s = NOMINAL_TRUST_S;
    timebase->measured_count = NOMINAL_TRUST_S / nominal_s;
    timebase->surprise = 0;
    timebase->heard_s = arrival_s;
    begin_window(timebase, arrival_s);
}

/* A device that idled at a lower rate is back at its own, and its samples are outrunning the clock.
 */
static bool has_woken(const struct timebase *timebase, double arrival_s, size_t count)
{
    return timebase->step_s > SURPRISE_RATIO * timebase->nominal_s &&
           lag_of(timebase, arrival_s, count) < -GAP_S;
}

struct spacing timebase_place(struct timebase *timebase, double arrival_s, size_t count,
                              double nominal_s)
{
    bool is_first = timebase->nominal_s == 0;
    bool afresh = nominal_s != timebase->nominal_s || nominal_s >= SLOW_PERIOD_S;
    if (afresh || has_woken(timebase, arrival_s, count))
        restart(timebase, arrival_s, nominal_s);
    struct spacing spacing = {is_first ? 0 : timebase->last_s + timebase->step_s, timebase->step_s};
    double span_s = (double)(count - 1) * spacing.step_s;
    double origin_s = arrival_s < 0 ? -INFINITY : 0; /* only a lead-in goes before it */
    bool jumps = timebase_would_jump(timebase, arrival_s, count);
    if (!isnan(arrival_s) && (afresh || jumps))
        spacing.first_s =
            fmax(arrival_s - span_s, is_first ? origin_s : timebase->last_s + SHORTEST_STEP_S);
    timebase->last_s = spacing.first_s + span_s;
    if (!isnan(arrival_s) && !afresh)
        follow(timebase, arrival_s, count);
    timebase->heard_s = arrival_s;
    return spacing;
}
