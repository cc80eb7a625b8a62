#include "signal/beats/detector.h"

#include "signal/beats/arithmetic.h"
#include "signal/beats/pulse_score.h"
#include "signal/beats/search.h"

enum {
    SEARCH_TICKS = 14 * WAVE_RATE_HZ,
    LATEST_TICKS = 10 * WAVE_RATE_HZ, /* older beats prove a pulse, but are not given */
    REVIEW_EVERY_TICKS = WAVE_RATE_HZ,
    POLARITY_EVERY_TICKS = 5 * WAVE_RATE_HZ,
    BRIEF_DOUBT_TICKS = 4 * WAVE_RATE_HZ, /* beyond this, dissimilar beats get a new search */
    PATIENCE_TICKS = 14 * WAVE_RATE_HZ,   /* and beyond this, they must stand out from noise */
    /* A search costs as much as following for half a minute, so a long doubt gets fewer. */
    LONG_DOUBT_TICKS = 30 * WAVE_RATE_HZ,
    RARE_REVIEW_EVERY_TICKS = 3 * WAVE_RATE_HZ,
};

static const double NOISE_SIMILARITY = 0.6, DOUBTFUL_SIMILARITY = 0.8, SURE_SIMILARITY = 0.9;
static const double RETRY_SHARE = 0.4; /* of the doubt so far, until the next search */
static const double RECENT_GAIN = 0.25, SLOPE_GAIN = 0.1, NOISE_FADING = 0.05;

/* Motion is given time to pass, but ever more is asked of a pulse that nothing confirms. A wave
 * that has turned rough or faint is soon given up. */
static const double LEAST_PULSE_SCORE = 0.52, SURE_PULSE_SCORE = 1.5;
static const double ROUGH = 0.45, FAINT_SHARE = 0.15, SOME_NOISE = 0.3, MOST_NOISE = 0.65;

static const double CLEAR_ASYMMETRY = 0.25, SURE_GAIN = 0.2, UNSURE_GAIN = 0.05;
static const double PAST_WEIGHT =
    2; /* the weight of the past asymmetry against that of a new search */

void detector_start(struct detector *detector, int64_t tick, int polarity)
{
    detector->following = false;
    detector->polarity = polarity;
    detector->asymmetry = 0;
    detector->unread = detector->sure = detector->polarity_due = tick;
    detector->review_due = tick + 2 * REVIEW_EVERY_TICKS;
}

static struct search_result search_from(const struct detector *detector, const struct wave *wave,
                                        int64_t from, bool ending)
{
    double polarity_bias =
        greater(CLEAR_ASYMMETRY, PAST_WEIGHT * detector->polarity * detector->asymmetry);
    return search_pulse(wave, from, detector->polarity * polarity_bias, ending);
}

static void start_following(struct detector *detector, const struct wave *wave,
                            struct search_result result)
{
    picker_start(&detector->picker, wave_ago(wave, LATEST_TICKS, result.from), result.filter);
    detector->following = true;
    detector->has_reported = false;
    detector->polarity = result.filter.polarity;
    detector->similarity = SURE_SIMILARITY;
    detector->noise = detector->slope_rms = 0;
    detector->last_tick = NAN;
    detector->sure = detector->confirmed = wave->end;
}

static void search(struct detector *detector, const struct wave *wave, bool ending)
{
    struct search_result result =
        search_from(detector, wave, wave_ago(wave, SEARCH_TICKS, detector->unread), ending);
    if (!result.found)
        return;
    start_following(detector, wave, result);
    /* A search ends as soon as it can, which may be before a slower rhythm has shown itself. */
    detector->recheck_due = result.from + SEARCH_SHORT_TICKS;
    detector->unread = wave_ago(wave, LATEST_TICKS, result.from);
}

/* What the picker has learnt may be the very reason why its beats differ: after a sudden fall
 * of the rate, it expects a beat where the dicrotic wave now is. */
static void search_again(struct detector *detector, const struct wave *wave)
{
    struct search_result result =
        search_from(detector, wave, wave_ago(wave, SEARCH_SHORT_TICKS, wave->start), false);
    detector->recheck_due = INT64_MAX;
    if (result.is_clear)
        start_following(detector, wave, result);
}

/* Motion is asymmetric too, so dissimilar beats have less weight. They still have some, because
 * being upside down may be what makes them dissimilar. */
static void check_polarity(struct detector *detector, const struct wave *wave)
{
    detector->polarity_due = wave->end + POLARITY_EVERY_TICKS;
    double asymmetry = pulse_asymmetry(wave, wave_ago(wave, POLARITY_EVERY_TICKS, wave->start));
    double gain = detector->similarity > SURE_SIMILARITY ? SURE_GAIN : UNSURE_GAIN;
    detector->asymmetry += gain * (asymmetry - detector->asymmetry);
    if (detector->polarity * detector->asymmetry < -CLEAR_ASYMMETRY) {
        detector->polarity = -detector->polarity;
        detector->following = false;
    }
}

static void check_pulse(struct detector *detector, const struct wave *wave)
{
    struct picker *picker = &detector->picker;
    picker->upstrokes.filter = search_fit_filter(picker->upstrokes.filter, picker->rhythm.period);
    if (detector->similarity > SURE_SIMILARITY)
        detector->sure = detector->confirmed = wave->end;
    int64_t doubt = detector->similarity < DOUBTFUL_SIMILARITY ? wave->end - detector->sure : 0;
    if (doubt == 0)
        detector->retry_due = 0;
    bool retries = doubt > BRIEF_DOUBT_TICKS && wave->end >= detector->retry_due;
    if (retries)
        detector->retry_due =
            wave->end + (int64_t)lesser(RETRY_SHARE * (double)doubt, LONG_DOUBT_TICKS);
    if (retries || wave->end >= detector->recheck_due)
        search_again(detector, wave);
    if (wave->end >= detector->polarity_due)
        check_polarity(detector, wave);
    int64_t unconfirmed = wave->end - detector->confirmed;
    if (doubt > PATIENCE_TICKS && unconfirmed > PATIENCE_TICKS &&
        pulse_score(wave, wave->end - PATIENCE_TICKS) <
            lesser(SURE_PULSE_SCORE, LEAST_PULSE_SCORE * (double)unconfirmed / PATIENCE_TICKS))
        detector->following = false;
}

static void review(struct detector *detector, const struct wave *wave, bool ending)
{
    if (detector->following)
        check_pulse(detector, wave);
    if (!detector->following)
        search(detector, wave, ending);
    bool is_long = wave->end - detector->sure > LONG_DOUBT_TICKS;
    detector->review_due = wave->end + (is_long ? RARE_REVIEW_EVERY_TICKS : REVIEW_EVERY_TICKS);
}

/* Learns from the cycle, and returns whether it may pass for a beat. */
static bool admit(struct detector *detector, const struct cycle *cycle)
{
    if (isnan(cycle->similarity))
        return cycle->roughness < ROUGH || isnan(detector->last_tick);
    bool sure = cycle->similarity > SURE_SIMILARITY && cycle->oscillates;
    bool alike = cycle->similarity > NOISE_SIMILARITY && cycle->oscillates;
    bool rough = !alike && cycle->roughness > ROUGH;
    bool faint = !sure && cycle->slope_rms < FAINT_SHARE * detector->slope_rms;
    detector->similarity += RECENT_GAIN * (cycle->similarity - detector->similarity);
    if (rough || faint)
        detector->noise += RECENT_GAIN * (1 - detector->noise);
    else
        detector->noise *= 1 - (sure ? RECENT_GAIN : NOISE_FADING);
    if (sure && detector->similarity > SURE_SIMILARITY)
        detector->slope_rms += SLOPE_GAIN * (cycle->slope_rms - detector->slope_rms);
    return !rough && !(faint && detector->noise > SOME_NOISE);
}

static bool follow(struct detector *detector, const struct wave *wave, bool ending,
                   struct cycle *cycle)
{
    while (detector->noise < MOST_NOISE &&
           picker_next(&detector->picker, wave, ending, detector->last_tick, cycle)) {
        if (!admit(detector, cycle))
            continue;
        detector->last_tick = cycle->tick;
        cycle->is_first = !detector->has_reported;
        if (cycle->is_first && cycle->tick < (double)detector->unread)
            continue; /* a new search goes over beats that were given before */
        detector->has_reported = true;
        detector->unread = cycle->peak + 1;
        return true;
    }
    bool silent = wave->end - detector->unread > PICKER_SILENCE_TICKS + PICKER_LOOKAHEAD_TICKS;
    if (silent || detector->noise >= MOST_NOISE) {
        detector->following = false;
        detector->review_due = wave->end + 1;
    }
    return false;
}

bool detector_next(struct detector *detector, const struct wave *wave, bool ending,
                   struct cycle *cycle)
{
    if (detector->following && follow(detector, wave, ending, cycle))
        return true;
    if (ending ? detector->following : wave->end < detector->review_due)
        return false;
    review(detector, wave, ending);
    return detector->following && follow(detector, wave, ending, cycle);
}
