#include "report/common/average.h"

/* Keeps a time that is a whole number of steps, but for rounding, out of the step before. */
static const double ROUNDING = 1e-6;

struct mean {
    double sum, count;
};

static void mean_add(struct mean *mean, double value)
{
    if (isnan(value))
        return;
    mean->sum += value;
    mean->count++;
}

static double mean_of(struct mean mean)
{
    return mean.count > 0 ? mean.sum / mean.count : NAN;
}

static double step_start(double time_s, double origin_s, double step_s)
{
    return origin_s + step_s * floor((time_s - origin_s) / step_s + ROUNDING);
}

static struct trend_row mean_row(const struct trend_row *first, const struct trend_row *end)
{
    struct trend_row result = *first;
    for (size_t i = 0; i < COUNT_OF(result.values); i++) {
        struct mean mean = {0};
        for (const struct trend_row *row = first; row < end; row++)
            mean_add(&mean, row->values[i]);
        result.values[i] = mean_of(mean);
    }
    for (const struct trend_row *row = first; row < end; row++) {
        if (row->status == STATUS_POOR || (row->status == STATUS_OK && result.status > STATUS_POOR))
            result.status = row->status;
        result.quality = row->quality > result.quality ? row->quality : result.quality;
        result.computed |= row->computed;
    }
    return result;
}

void average_trend(struct excerpt *excerpt, double step_s)
{
    struct trend means = {0};
    const struct trend_row *rows = excerpt->trend.items;
    size_t next = 0, count = excerpt->trend.count;
    FOR_EACH (span, &excerpt->spans) {
        double origin_s = next < count ? rows[next].time_s : NAN;
        while (next < count && rows[next].time_s <= span->to_s) {
            size_t first = next++;
            double start_s = step_start(rows[first].time_s, origin_s, step_s);
            while (next < count && rows[next].time_s <= span->to_s &&
                   step_start(rows[next].time_s, origin_s, step_s) == start_s)
                next++;
            ARRAY_PUSH(&means, mean_row(&rows[first], &rows[next]));
            means.items[means.count - 1].time_s = start_s;
        }
    }
    free(excerpt->trend.items);
    excerpt->trend = means;
    excerpt->trend_step_s = step_s;
    excerpt->row_interval_s = fmax(excerpt->row_interval_s, step_s);
}

struct wave_averager {
    double origin_s, step_s;
    sample_handler *on_sample;
    void *context;
    double start_s; /* of the step being gathered; NaN before the first */
    struct mean waves[CHANNEL_READINGS];
};

static void finish_step(struct wave_averager *averager)
{
    if (isnan(averager->start_s))
        return;
    struct sample sample = sample_empty(averager->start_s, STATUS_OK);
    for (enum channel channel = 0; channel_is_wave(channel); channel++) {
        sample.values[channel] = mean_of(averager->waves[channel]);
        averager->waves[channel] = (struct mean){0};
    }
    averager->on_sample(averager->context, &sample);
}

static void gather_sample(void *context, const struct sample *sample)
{
    struct wave_averager *averager = context;
    double start_s = step_start(sample->time_s, averager->origin_s, averager->step_s);
    if (start_s != averager->start_s)
        finish_step(averager);
    averager->start_s = start_s;
    for (enum channel channel = 0; channel_is_wave(channel); channel++)
        mean_add(&averager->waves[channel], sample->values[channel]);
}

bool average_read_wave(const struct excerpt *excerpt, sample_handler *on_sample, void *context,
                       struct error *error)
{
    bool averages = excerpt->wave_step_s > 0;
    FOR_EACH (span, &excerpt->spans) {
        struct wave_averager averager = {span->from_s, excerpt->wave_step_s, on_sample, context,
                                         .start_s = NAN};
        if (!recording_read_wave(excerpt->recording, span->from_s, span->to_s,
                                 averages ? gather_sample : on_sample,
                                 averages ? &averager : context, error))
            return false;
        finish_step(&averager);
    }
    return true;
}
