#include "signal/beats/picker.h"

#include "signal/beats/arithmetic.h"

enum { PATH_LIMIT = 24 }; /* upstrokes within the lookahead; only noise has more */

/* Scores are in shares of a usual beat's strength. */
static const double CONVINCING = 0.45; /* a stronger upstroke is no likelier to be a beat */
static const double THRESHOLD = 0.06, THRESHOLD_CLUTTERS = 0.4, FAINTNESS_COST = 0.03;
static const double EARLY_COST = 0.6, LATE_COST = 0.8; /* for each period */

/* The dicrotic wave soon follows a beat, and is the weaker of the two. */
static const double DICROTIC_COST = 1;
static const double MISTAKING_PERIODS = 0.45, MISTAKING_COST = 0.5;

static const double REBOUND_TICKS = 40, REBOUND_COST = 0.2, REBOUND_HEIGHT = 0.4,
                    REBOUND_LEVEL = 0.25;
static const double PREMATURE_SLOPE = 0.3, PREMATURE_RISE_TICKS = 5.5, PREMATURE_SLOWNESS = 1.06;
static const double SAME_COUPLING_TICKS = 1.5;

static const double EARLY_PERIODS = 0.75, NEIGHBOUR_PERIODS = 1.6;
static const double STRENGTH_GAIN = 0.1, CLUTTER_GAIN = 0.25, FIRST_CLUTTER = 0.4;

void picker_start(struct picker *picker, int64_t tick, struct slope_filter filter)
{
    upstrokes_start(&picker->upstrokes, tick, filter);
    rhythm_start(&picker->rhythm, (double)tick);
    picker->judged = 0;
    picker->has_skipped = false;
    picker->skipped_delay = 0;
    picker->last = (struct upstroke){.tick = (double)tick};
    picker->usual_strength = 0;
    picker->clutter = FIRST_CLUTTER;
    picker->cycle_clutter = 0;
}

/* Its neighbours follow a sudden change of amplitude; past beats keep a pause from being filled. */
static double reward(const struct picker *picker, size_t index)
{
    double nearby = upstrokes_strongest_near(&picker->upstrokes, index,
                                             NEIGHBOUR_PERIODS * picker->rhythm.period);
    double usual = picker->usual_strength > 0 ? sqrt(nearby * picker->usual_strength) : nearby;
    double share = upstroke_at(&picker->upstrokes, index)->strength / usual;
    return lesser(share, CONVINCING) - THRESHOLD - THRESHOLD_CLUTTERS * picker->clutter -
           FAINTNESS_COST / share;
}

static double waiting_cost(const struct picker *picker, const struct upstroke *from, double tick)
{
    return LATE_COST * greater(0, (tick - from->tick) / picker->rhythm.period - 1);
}

/* Many devices filter the wave so that it undershoots after a beat and comes back. That rise lies
 * around the beat's foot, whereas a premature beat rides on its downslope. */
static bool is_rebound(const struct upstroke *beat, const struct upstroke *next)
{
    return next->height < beat->height * REBOUND_HEIGHT &&
           next->foot + next->height / 2 < beat->foot + beat->height * REBOUND_LEVEL;
}

static double step_cost(const struct picker *picker, const struct upstroke *from,
                        const struct upstroke *to)
{
    double interval = to->tick - from->tick, periods = interval / picker->rhythm.period;
    double rebound = interval < REBOUND_TICKS && is_rebound(from, to) ? REBOUND_COST : 0;
    if (periods > 1)
        return rebound + LATE_COST * (periods - 1);
    if (from->strength == 0)
        return 0;
    if (interval < RHYTHM_SHORTEST_TICKS)
        return INFINITY;
    double weaker = interval < DICROTIC_TICKS ? 1 - to->strength / from->strength : 0;
    return rebound + EARLY_COST * (1 - periods) + DICROTIC_COST * greater(0, weaker);
}

/* Dicrotic waves keep time as well as their beats do, and must not be taken in their place. */
static double mistaking_cost(const struct picker *picker, const struct upstroke *skipped,
                             const struct upstroke *taken)
{
    bool is_near = taken->tick - skipped->tick < MISTAKING_PERIODS * picker->rhythm.period;
    return is_near ? MISTAKING_COST * greater(0, 1 - taken->strength / skipped->strength) : 0;
}

/* The upstrokes from the one being judged up to the horizon. */
struct path {
    size_t count;
    double horizon;
    const struct upstroke *steps[PATH_LIMIT];
    double scores[PATH_LIMIT]; /* of the best path that starts with each */
};

static double best_after(const struct picker *picker, const struct path *path,
                         const struct upstroke *from, size_t first)
{
    double best = -waiting_cost(picker, from, path->horizon);
    for (size_t i = first; i < path->count; i++) {
        const struct upstroke *before = path->steps[i - 1], *to = path->steps[i];
        double cost =
            step_cost(picker, from, to) + (before == from ? 0 : mistaking_cost(picker, before, to));
        best = greater(best, path->scores[i] - cost);
    }
    return best;
}

/* Dynamic programming, backwards from the horizon. */
static bool is_on_best_path(const struct picker *picker, double horizon)
{
    double tick = upstroke_at(&picker->upstrokes, picker->judged)->tick;
    if (picker->last.strength > 0 && tick - picker->last.tick < RHYTHM_SHORTEST_TICKS)
        return false;
    struct path path;
    path.horizon = horizon;
    path.count = 0;
    for (size_t i = picker->judged; i < picker->upstrokes.count && path.count < PATH_LIMIT; i++) {
        path.steps[path.count] = upstroke_at(&picker->upstrokes, i);
        if (path.steps[path.count]->tick > horizon)
            break;
        path.count++;
    }
    if (path.count == 0)
        return false;
    for (size_t i = path.count; i-- > 0;)
        path.scores[i] =
            reward(picker, picker->judged + i) + best_after(picker, &path, path.steps[i], i + 1);
    return path.scores[0] - step_cost(picker, &picker->last, path.steps[0]) >
           best_after(picker, &path, &picker->last, 1);
}

/* Its height over its steepest slope. */
static double rise_ticks(const struct upstroke *upstroke)
{
    return upstroke->height * upstroke->height / (upstroke->strength * upstroke->strength);
}

/* Too late for a dicrotic wave, and as abrupt as a beat. */
static bool is_premature(const struct wave *wave, const struct upstroke *beat,
                         const struct upstroke *next)
{
    return next->tick - beat->tick > DICROTIC_TICKS &&
           rise_ticks(next) < lesser(PREMATURE_RISE_TICKS, PREMATURE_SLOWNESS * rise_ticks(beat)) &&
           wave_slope(wave, (int64_t)next->tick + 1, 0) /
                   wave_slope(wave, (int64_t)beat->tick + 1, 0) >
               PREMATURE_SLOPE;
}

/* A beat that may have been a dicrotic wave or a rebound is clutter too, so such mistakes end. */
static void learn(struct picker *picker, const struct wave *wave, const struct upstroke *upstroke,
                  bool is_beat)
{
    double interval = upstroke->tick - picker->last.tick;
    double share = lesser(1, upstroke->strength / picker->last.strength);
    bool doubtful = !is_beat || is_rebound(&picker->last, upstroke) ||
                    interval < lesser(DICROTIC_TICKS, EARLY_PERIODS * picker->rhythm.period);
    if (picker->last.strength > 0 && doubtful) {
        picker->cycle_clutter = greater(picker->cycle_clutter, share);
    } else if (picker->last.strength > 0) {
        /* Never quite 0, which would end in slow subnormal numbers. */
        picker->clutter += CLUTTER_GAIN * (picker->cycle_clutter + 1e-9 - picker->clutter);
        picker->cycle_clutter = 0;
    }
    if (!is_beat && picker->last.strength > 0 && is_premature(wave, &picker->last, upstroke)) {
        /* Unlike a ripple of noise, a coupled beat keeps its delay. */
        picker->has_skipped |= fabs(interval - picker->skipped_delay) < SAME_COUPLING_TICKS;
        picker->skipped_delay = interval;
    }
    if (!is_beat)
        return;
    picker->last = *upstroke;
    if (picker->usual_strength > 0)
        picker->usual_strength *= pow(upstroke->strength / picker->usual_strength, STRENGTH_GAIN);
    else
        picker->usual_strength = upstroke->strength;
}

/* Judges upstrokes until one is a beat, which is then `last`. */
static bool pick(struct picker *picker, const struct wave *wave, bool ending)
{
    while (upstrokes_find(&picker->upstrokes, wave, ending))
        rhythm_vote(&picker->rhythm, &picker->upstrokes, picker->clutter);

    while (picker->judged < picker->upstrokes.count) {
        const struct upstroke *upstroke = upstroke_at(&picker->upstrokes, picker->judged);
        double horizon = upstroke->tick + PICKER_LOOKAHEAD_TICKS;
        if (horizon > (double)wave->end && !ending)
            return false;
        horizon = lesser(horizon - picker->upstrokes.filter.reach, (double)wave->end);
        bool is_beat = is_on_best_path(picker, horizon);
        learn(picker, wave, upstroke, is_beat);
        picker->judged++;
        if (is_beat)
            return true;
    }
    return false;
}

bool picker_next(struct picker *picker, const struct wave *wave, bool ending, double last_tick,
                 struct cycle *cycle)
{
    if (!pick(picker, wave, ending))
        return false;
    double interval = picker->last.tick - last_tick;
    *cycle = cycle_measure(wave, picker->upstrokes.filter, picker->last.tick,
                           interval < PICKER_SILENCE_TICKS ? interval : NAN, picker->rhythm.period);
    cycle->skips_beat = picker->has_skipped;
    picker->has_skipped = false;
    return true;
}

struct provisional_beats picker_provisional(const struct picker *picker, const struct wave *wave)
{
    struct provisional_beats beats = {0};
    struct picker hasty = *picker;
    while (beats.count < COUNT_OF(beats.times_s) && pick(&hasty, wave, true))
        beats.times_s[beats.count++] = wave_time_s(hasty.last.tick);
    return beats;
}
