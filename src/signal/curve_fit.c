#include "signal/curve_fit.h"

#include "base/stats.h"

enum { FEWEST_PAIRS = 20, FEWEST_BEATS = 2, FEWEST_SUBJECTS = 3, STRETCHES = 5, LEAST_SPAN = 5 };
static const double REACH_S = 4;  /* an oximeter averages over about twice that */
static const double TAIL = 0.025; /* of the pairs at each end cover no range of their own */

void curve_fit_add_pairs(struct reading_pairs *pairs, const struct beats *beats,
                         const struct trend *reference, double lag_s, size_t subject)
{
    AUTO_FREE struct doubles ratios = {0};
    size_t first = 0;
    FOR_EACH (row, reference) {
        double time_s = row->time_s + lag_s;
        while (first < beats->count && beats->items[first].time_s < time_s - REACH_S)
            first++;
        ratios.count = 0;
        for (size_t i = first; i < beats->count && beats->items[i].time_s <= time_s + REACH_S;
             i++) {
            const struct beat *beat = &beats->items[i];
            /* To be off the present curve is no fault of a beat. */
            if (beat->quality == QUALITY_GOOD || beat->quality == QUALITY_OFF_CURVE)
                ARRAY_PUSH(&ratios, beat->ratio[RATIO_FOR_SPO2]);
        }
        double ratio =
            ratios.count >= FEWEST_BEATS ? stats_median(ratios.items, ratios.count) : NAN;
        if (ratio > 0 && !isnan(row->spo2))
            ARRAY_PUSH(pairs, (struct reading_pair){ratio, row->spo2, subject});
    }
}

/* Neighbouring seconds are alike, so whole subjects or stretches are left out, never single pairs.
 */
static size_t fold_of(const struct reading_pairs *pairs, size_t index, bool by_subject)
{
    return by_subject ? pairs->items[index].subject : index * STRETCHES / pairs->count;
}

static double left_out_error(const struct reading_pairs *pairs, const double *ratios, double *spo2,
                             bool by_subject)
{
    double squares = 0;
    for (size_t first = 0, end = 0; first < pairs->count; first = end) {
        while (end < pairs->count &&
               fold_of(pairs, end, by_subject) == fold_of(pairs, first, by_subject))
            spo2[end++] = NAN;
        struct line_fit line = stats_fit_line(ratios, spo2, pairs->count);
        for (size_t i = first; i < end; i++) {
            spo2[i] = pairs->items[i].reference;
            squares += pow(fmin(line.intercept + line.slope * ratios[i], 100) - spo2[i], 2);
        }
    }
    return sqrt(squares / (double)pairs->count);
}

static struct curve_point point_near(struct line_fit line, double ratio)
{
    double spo2 = number_clamp(line.intercept + line.slope * ratio, 0, 100);
    return (struct curve_point){(spo2 - line.intercept) / line.slope, spo2};
}

bool curve_fit(const struct reading_pairs *pairs, struct curve_fit *fit, struct error *error)
{
    size_t count = pairs->count;
    if (count < FEWEST_PAIRS)
        return FAIL(
            error,
            _("it takes %d readings of the reference with good beats beside them, and there are %zu"),
            FEWEST_PAIRS, count);
    AUTO_FREE double *ratios = memory_zeroed(count, sizeof *ratios),
                     *spo2 = memory_zeroed(count, sizeof *spo2);
    for (size_t i = 0; i < count; i++) {
        ratios[i] = pairs->items[i].test;
        spo2[i] = pairs->items[i].reference;
    }
    if (stats_quantile(spo2, count, 1 - TAIL) - stats_quantile(spo2, count, TAIL) < LEAST_SPAN)
        return FAIL(error, _("the reference's SpO2 covers less than %d points"), LEAST_SPAN);
    struct line_fit line = stats_fit_line(ratios, spo2, count);
    bool by_subject = agreement_of(pairs).subjects >= FEWEST_SUBJECTS;
    *fit = (struct curve_fit){line.intercept,
                              line.slope,
                              {point_near(line, stats_quantile(ratios, count, TAIL)),
                               point_near(line, stats_quantile(ratios, count, 1 - TAIL))},
                              left_out_error(pairs, ratios, spo2, by_subject),
                              by_subject,
                              count};
    /* Else the mean of the reference would do as well as the line. */
    return (line.slope < 0 && fit->ends[0].spo2 > fit->ends[1].spo2 &&
            fit->error < stats_summary(spo2, count).sd) ||
           FAIL(error, _("the reference's SpO2 does not fall steadily as R rises"));
}
