#include "signal/average.h"

/* With the detector's delay, a step is followed in full within 8 s. */
static const double WINDOW_S = 6, RATE_WINDOW_S = 6.5;

/* How far an interval is from the usual one. Sound beats are seldom missed or extra. */
static const double EVEN_SHARE = 0.2, ODD_SHARE = 0.4, SOUND_ODD_SHARE = 0.6;

static const struct measured_beat *beat_at(const struct average *average, size_t index)
{
    return &average->beats[index % AVERAGE_KEPT];
}

static enum quality prevailing_quality(const struct average *average)
{
    size_t counts[QUALITY_COUNT] = {0};
    for (size_t i = average->first; i < average->end; i++)
        counts[beat_at(average, i)->quality]++;
    if (2 * counts[QUALITY_GOOD] > average->end - average->first)
        return QUALITY_GOOD;
    enum quality commonest = QUALITY_MOTION;
    for (enum quality reason = commonest; reason < QUALITY_COUNT; reason++)
        commonest = counts[reason] > counts[commonest] ? reason : commonest;
    return commonest;
}

void average_add(struct average *average, const struct measured_beat *beat)
{
    average->beats[average->end++ % AVERAGE_KEPT] = *beat;
    while (average->end - average->first > AVERAGE_KEPT ||
           beat_at(average, average->first)->time_s < beat->time_s - WINDOW_S)
        average->first++;
    average->quality = prevailing_quality(average);
}

/* Of the averaged beats, and after them the provisional ones. */
static double interval_at(const struct average *average,
                          const struct provisional_beats *provisional, size_t index)
{
    if (index < average->end)
        return beat_at(average, index)->values[MEASURE_INTERVAL_S];
    const double *time_s = &provisional->times_s[index - average->end];
    return *time_s - (index == average->end ? beat_at(average, index - 1)->time_s : time_s[-1]);
}

struct counted_rate average_rate(const struct average *average,
                                 const struct provisional_beats *provisional)
{
    bool is_sound = average->quality == QUALITY_GOOD || average->quality == QUALITY_IRREGULAR;
    double usual_s = average_of(average, MEASURE_INTERVAL_S);
    double count = 0, counted_s = 0, even_s = 0, total_s = 0;
    for (size_t i = average->end + provisional->count;
         i-- > average->first && total_s < RATE_WINDOW_S;) {
        double interval_s = interval_at(average, provisional, i),
               away = fabs(interval_s / usual_s - 1);
        if (isnan(interval_s))
            continue;
        double within_s = fmin(interval_s, RATE_WINDOW_S - total_s);
        total_s += within_s;
        even_s += away < EVEN_SHARE ? within_s : 0;
        if (away < (is_sound ? SOUND_ODD_SHARE : ODD_SHARE)) {
            count += within_s / interval_s;
            counted_s += within_s;
        }
    }
    return (struct counted_rate){count > 0 ? 60 * count / counted_s : 60 / usual_s,
                                 even_s / total_s};
}

double average_of(const struct average *average, enum measure measure)
{
    double sorted[AVERAGE_KEPT];
    size_t count = 0;
    for (size_t i = average->first; i < average->end; i++) {
        const struct measured_beat *beat = beat_at(average, i);
        double value = beat->values[measure];
        if (isnan(value) || (average->quality == QUALITY_GOOD && beat->quality != QUALITY_GOOD))
            continue;
        size_t place = count++;
        for (; place > 0 && sorted[place - 1] > value; place--)
            sorted[place] = sorted[place - 1];
        sorted[place] = value;
    }
    size_t outliers = (count + 1) / 4;
    double sum = 0;
    for (size_t i = outliers; i < count - outliers; i++)
        sum += sorted[i];
    return count > 0 ? sum / (double)(count - 2 * outliers) : NAN;
}
