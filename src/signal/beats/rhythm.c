#include "signal/beats/rhythm.h"

#include "signal/beats/arithmetic.h"

static const double MEMORY_TICKS = 500;
static const double VOTE_REACH_BINS = 4;
static const double LEAST_VOTE = 0.01; /* ripples cast many, which cost time and decide nothing */

/* An upstroke that stands this far above the clutter has a full vote, however small it is. */
static const double FULL_VOTE_SHARE = 0.08, FULL_VOTE_CLUTTERS = 2.2;

static double bins_per_log(void)
{
    return (RHYTHM_BINS - 1) / log((double)RHYTHM_LONGEST_TICKS / RHYTHM_SHORTEST_TICKS);
}

void rhythm_start(struct rhythm *rhythm, double tick)
{
    *rhythm = (struct rhythm){.period = WAVE_RATE_HZ, .voted_tick = tick};
}

/* Old votes fade. Long intervals are fewer, so each weighs more. */
static void add_vote(struct rhythm *rhythm, double tick, double interval, double weight)
{
    float kept = (float)(MEMORY_TICKS / (MEMORY_TICKS + tick - rhythm->voted_tick));
    float middle = logf((float)interval / RHYTHM_SHORTEST_TICKS) * (float)bins_per_log();
    float height = (float)(weight * sqrt(interval));
    for (int bin = 0; bin < RHYTHM_BINS; bin++) {
        float away = ((float)bin - middle) / (float)VOTE_REACH_BINS, share = 1 - away * away;
        /* The trace of a vote in every bin keeps them out of slow subnormal numbers. */
        rhythm->votes[bin] = kept * rhythm->votes[bin] + height * (share + fabsf(share)) + 1e-20F;
    }
    rhythm->voted_tick = tick;
}

/* The top of a parabola through the fullest bin and its neighbours. */
static double winning_period(const float *votes)
{
    int best = 1;
    float most = votes[best];
    for (int bin = 2; bin < RHYTHM_BINS - 1; bin++) {
        best = votes[bin] > most ? bin : best;
        most = votes[bin] > most ? votes[bin] : most;
    }
    double bin = best + peak_offset(votes[best - 1], votes[best], votes[best + 1]);
    return RHYTHM_SHORTEST_TICKS * exp(bin / bins_per_log());
}

void rhythm_vote(struct rhythm *rhythm, const struct upstrokes *upstrokes, double clutter)
{
    size_t index = upstrokes->count - 1;
    const struct upstroke *newest = upstroke_at(upstrokes, index);
    if (upstroke_is_echo(newest))
        return;
    double full = upstrokes_strongest_near(upstrokes, index, RHYTHM_LONGEST_TICKS) *
                  lesser(1, FULL_VOTE_SHARE + FULL_VOTE_CLUTTERS * clutter);
    double own = lesser(newest->strength, full), between = 0;
    while (index-- > 0 && between < own) {
        const struct upstroke *earlier = upstroke_at(upstrokes, index);
        double interval = newest->tick - earlier->tick, both = lesser(earlier->strength, own);
        if (interval > RHYTHM_LONGEST_TICKS)
            break;
        if (upstroke_is_echo(earlier))
            continue;
        double excess = both * both - between * between;
        if (excess > LEAST_VOTE * full * full && interval > RHYTHM_SHORTEST_TICKS)
            add_vote(rhythm, newest->tick, interval, excess / (full * full));
        between = greater(between, both);
    }
    if (rhythm->voted_tick == newest->tick)
        rhythm->period = winning_period(rhythm->votes);
}
