#include "learn/trial.h"

#include <math.h>

#include "base/stats.h"
#include "wire/codec/decoder.h"

/* The decoder spreads a packet's samples over the time before it came. */
#define TIMING_SLACK_S 0.6
#define SPIKE_STEPS 2.0 /* of the steepest that the waveform commonly takes */

struct decoded ARRAY_OF(struct sample);

static void keep_sample(void *context, const struct sample *sample)
{
    ARRAY_PUSH((struct decoded *)context, *sample);
}

static struct decoder_counts decode(const struct profile *profile, const struct evidence *evidence,
                                    struct decoded *samples)
{
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){keep_sample, NULL, samples});
    const double *arrivals_s = evidence->arrivals_s.items;
    for (size_t at = 0, end = 0; at < evidence->bytes.count; at = end) {
        while (end < evidence->bytes.count && arrivals_s[end] == arrivals_s[at])
            end++;
        decoder_push(decoder, arrivals_s[at], evidence->bytes.items + at, NULL, end - at);
    }
    decoder_flush(decoder);
    struct decoder_counts counts = decoder_counts(decoder);
    decoder_free(decoder);
    return counts;
}

static double vital_of(const struct sample *sample, enum vital vital)
{
    return vital == VITAL_SPO2 ? sample->spo2 : sample->hr;
}

/* A device that falls silent shows no value too. */
static bool was_shown(const struct decoded *samples, double typed_s, double slack_s,
                      enum vital vital, double typed)
{
    double last_s = typed_s - READING_LATE_S - slack_s, end_s = typed_s + READING_EARLY_S + slack_s;
    double from_s = last_s, silence_s = 0;
    FOR_EACH (sample, samples) {
        if (sample->time_s < from_s || sample->time_s > end_s)
            continue;
        double value = vital_of(sample, vital);
        if (isnan(typed) ? isnan(value) : fabs(value - typed) < vital_tolerance(vital, typed) + 1)
            return true;
        silence_s = fmax(silence_s, sample->time_s - last_s);
        last_s = sample->time_s;
    }
    return isnan(typed) && fmax(silence_s, end_s - last_s) > 2 * slack_s;
}

/* The beats bear the pulse out, and either the field never gets so high or SpO2 is missed too. */
static bool was_no_slip(const struct theory *theory, const struct typed_reading *reading,
                        const struct trial *trial)
{
    double typed = reading->values[VITAL_HR];
    return cadence_testify(&theory->waveform.cadence, reading->time_s, typed) == BEATS_AGREE &&
           (typed > 1.05 * theory->vitals[VITAL_HR].best.highest ||
            (trial->missed[VITAL_SPO2] > 0 &&
             trial->first_missed_s[VITAL_SPO2] == reading->time_s));
}

static void compare_readings(const struct theory *theory, const struct decoded *samples,
                             struct trial *trial)
{
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++) {
        double slack_s = TIMING_SLACK_S + theory->vitals[vital].best.digest->interval_s;
        FOR_EACH (reading, &theory->evidence->readings) {
            double typed = reading->values[vital];
            if ((isnan(typed) && !reading_is_blank(reading)) ||
                was_shown(samples, reading->time_s, slack_s, vital, typed))
                continue;
            trial->misses_true_pulse |= vital == VITAL_HR && was_no_slip(theory, reading, trial);
            if (isnan(typed))
                trial->unblanked_s = reading->time_s;
            else if (trial->missed[vital]++ == 0)
                trial->first_missed_s[vital] = reading->time_s;
        }
    }
}

static void review_samples(const struct theory *theory, const struct decoded *samples,
                           struct trial *trial)
{
    double valued = 0, absurd = 0, beating = 0, vacant = 0, testimonies[3] = {0};
    FOR_EACH (sample, samples) {
        trial->wave_samples += isnan(sample->pleth) ? 0 : 1;
        valued += !isnan(sample->spo2) || !isnan(sample->hr);
        absurd += (!isnan(sample->spo2) && !vital_is_plausible(VITAL_SPO2, sample->spo2)) ||
                  (!isnan(sample->hr) && !vital_is_plausible(VITAL_HR, sample->hr));
        const struct cadence_second *second = cadence_at(&theory->waveform.cadence, sample->time_s);
        beating += second && second->rate_bpm > 0;
        vacant += second && second->rate_bpm > 0 && (isnan(sample->spo2) || isnan(sample->hr));
        testimonies[cadence_testify(&theory->waveform.cadence, sample->time_s, sample->hr)]++;
    }
    trial->vacant_share = vacant / fmax(1, beating);
    trial->absurd_share = absurd / fmax(1, valued);
    trial->disputed_share = testimonies[BEATS_DISAGREE] /
                            fmax(1, testimonies[BEATS_AGREE] + testimonies[BEATS_DISAGREE]);
}

static double spike_height(const struct decoded *samples)
{
    struct doubles steps = {0};
    for (size_t i = 1; i < samples->count; i++) {
        double step = fabs(samples->items[i].pleth - samples->items[i - 1].pleth);
        if (step > 0)
            ARRAY_PUSH(&steps, step);
    }
    double height = SPIKE_STEPS * stats_quantile(steps.items, steps.count, 0.98);
    free(steps.items);
    return height;
}

/* Damage makes spikes too, but at no even intervals. */
static size_t count_even_spikes(const struct decoded *samples)
{
    double far = spike_height(samples);
    struct doubles gaps = {0};
    for (size_t i = 2, last = 0; i < samples->count; i++) {
        double up = samples->items[i - 1].pleth - samples->items[i - 2].pleth;
        double down = samples->items[i - 1].pleth - samples->items[i].pleth;
        if ((up > far && down > far) || (up < -far && down < -far)) {
            ARRAY_PUSH(&gaps, (double)(i - last));
            last = i;
        }
    }
    double usual = stats_median(gaps.items, gaps.count);
    size_t even = 0;
    FOR_EACH (gap, &gaps)
        even += fabs(*gap - usual) <= 0.02 * usual;
    free(gaps.items);
    return even;
}

struct trial trial_hold(const struct theory *theory, const struct buffer *format)
{
    struct trial trial = {.unblanked_s = NAN};
    struct profile *profile =
        profile_parse("learned.ini", format->data, format->size, &trial.refusal);
    if (!profile)
        return trial;
    struct decoded samples = {0};
    struct decoder_counts counts = decode(profile, theory->evidence, &samples);
    trial.rejected_share = (double)counts.rejected_bytes / (double)counts.bytes;
    compare_readings(theory, &samples, &trial);
    review_samples(theory, &samples, &trial);
    trial.even_spikes = count_even_spikes(&samples);
    free(samples.items);
    profile_free(profile);
    return trial;
}
