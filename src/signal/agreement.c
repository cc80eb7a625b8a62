#include "signal/agreement.h"

#include "base/stats.h"

enum { FEWEST_PAIRS_FOR_LAG = 20 };
static const double SAME_TIME_S = 1e-3;

/* With less than this SD of the reference, the best lag is that of a flicker. */
static const double LEAST_SWING[] = {[CHANNEL_SPO2] = 1, [CHANNEL_HR] = 2};

void agreement_add_pairs(struct reading_pairs *pairs, const struct trend *test,
                         const struct trend *reference, enum channel channel, double lag_s,
                         size_t subject)
{
    size_t at = 0;
    FOR_EACH (row, reference) {
        while (at < test->count && test->items[at].time_s < row->time_s + lag_s - SAME_TIME_S)
            at++;
        if (at == test->count || test->items[at].time_s > row->time_s + lag_s + SAME_TIME_S)
            continue;
        struct reading_pair pair = {TREND_VALUE(&test->items[at], channel),
                                    TREND_VALUE(row, channel), subject};
        if (!isnan(pair.test) && !isnan(pair.reference))
            ARRAY_PUSH(pairs, pair);
    }
}

struct difference_sums {
    double count, sum, squares;
};

static void add_sums(struct difference_sums *total, struct difference_sums part)
{
    total->count += part.count;
    total->sum += part.sum;
    total->squares += part.squares;
}

static double squares_about_mean(struct difference_sums sums)
{
    return fmax(sums.squares - sums.sum * sums.sum / sums.count, 0);
}

/* The limits come from a one-way analysis of variance by subject, with the true value varying. */
struct agreement agreement_within(const struct reading_pairs *pairs, double from, double to)
{
    struct difference_sums all = {0}, own = {0};
    double subjects = 0, within = 0, squared_counts = 0;
    FOR_EACH (pair, pairs) {
        double difference = pair->test - pair->reference;
        if (pair->reference >= from && pair->reference < to)
            add_sums(&own, (struct difference_sums){1, difference, difference * difference});
        bool ends_subject =
            pair + 1 == pairs->items + pairs->count || pair[1].subject != pair->subject;
        if (!ends_subject || !own.count)
            continue;
        subjects++;
        within += squares_about_mean(own);
        squared_counts += own.count * own.count;
        add_sums(&all, own);
        own = (struct difference_sums){0};
    }
    double n = all.count;
    if (!n)
        return (struct agreement){0, 0, NAN, NAN, NAN, NAN};
    double sd = n > 1 ? sqrt(squares_about_mean(all) / (n - 1)) : NAN, limits_sd = sd;
    if (subjects > 1 && n > subjects) {
        double mean_within = within / (n - subjects);
        double mean_between = (squares_about_mean(all) - within) / (subjects - 1);
        double usual_count = (n * n - squared_counts) / ((subjects - 1) * n);
        limits_sd = sqrt(mean_within + fmax(0, (mean_between - mean_within) / usual_count));
    }
    return (struct agreement){(size_t)n, (size_t)subjects,      all.sum / n,
                              sd,        sqrt(all.squares / n), limits_sd};
}

struct agreement agreement_of(const struct reading_pairs *pairs)
{
    return agreement_within(pairs, -INFINITY, INFINITY);
}

static bool swings(const struct trend *trend, enum channel channel)
{
    AUTO_FREE struct doubles values = {0};
    FOR_EACH (row, trend)
        ARRAY_PUSH(&values, TREND_VALUE(row, channel));
    return stats_summary(values.items, values.count).sd >= LEAST_SWING[channel];
}

static double best_lag_by(const struct trend *test, const struct trend *reference,
                          enum channel channel)
{
    AUTO_FREE struct reading_pairs pairs = {0};
    double best_s = NAN, least_sd = INFINITY, fewest = FEWEST_PAIRS_FOR_LAG;
    /* 0, 1, -1, 2 and so on: of equal lags the shortest wins. */
    for (int step = 0; step <= 2 * AGREEMENT_LONGEST_LAG_S; step++) {
        double lag_s = ceil(step / 2.0) * (step % 2 ? 1 : -1);
        pairs.count = 0;
        agreement_add_pairs(&pairs, test, reference, channel, lag_s, 0);
        /* A short overlap may agree by chance. */
        fewest = fmax(fewest, (double)pairs.count / 2);
        double sd = agreement_of(&pairs).sd;
        if ((double)pairs.count >= fewest && sd < least_sd - 1e-9) {
            least_sd = sd;
            best_s = lag_s;
        }
    }
    return best_s;
}

double agreement_best_lag_s(const struct trend *test, const struct trend *reference)
{
    double lag_s = NAN;
    for (enum channel channel = CHANNEL_SPO2; channel <= CHANNEL_HR && isnan(lag_s); channel++)
        if (swings(reference, channel))
            lag_s = best_lag_by(test, reference, channel);
    return lag_s;
}
