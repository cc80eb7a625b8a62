#include "learn/decode_test.h"

#include "base/stats.h"
#include "wire/codec/decoder.h"

/* The decoder spreads a packet's samples over the time before it came. */
#define TIMING_SLACK_S 0.6
#define SPIKE_STEPS 2.0 /* of the steepest that the waveform commonly takes */

static void keep_sample(void *context, const struct sample *sample)
{
    ARRAY_PUSH((struct samples *)context, *sample);
}

static struct decoder_counts decode(const struct profile *profile, const struct learn_input *input,
                                    struct samples *samples)
{
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){keep_sample, NULL, samples});
    const double *arrivals_s = input->arrivals_s.items;
    for (size_t at = 0, end = 0; at < input->bytes.count; at = end) {
        while (end < input->bytes.count && arrivals_s[end] == arrivals_s[at])
            end++;
        decoder_push(decoder, arrivals_s[at], input->bytes.items + at, NULL, end - at);
    }
    decoder_flush(decoder);
    struct decoder_counts counts = decoder_counts(decoder);
    decoder_free(decoder);
    return counts;
}

/* A device that falls silent shows no value too. */
static bool was_shown(const struct samples *samples, double typed_s, double slack_s,
                      enum channel channel, double typed)
{
    double last_s = typed_s - READING_LATE_S - slack_s, end_s = typed_s + READING_EARLY_S + slack_s;
    double from_s = last_s, silence_s = 0;
    FOR_EACH (sample, samples) {
        if (sample->time_s < from_s || sample->time_s > end_s)
            continue;
        double value = sample->values[channel];
        if (isnan(typed) ? isnan(value) : fabs(value - typed) < vital_tolerance(channel, typed) + 1)
            return true;
        silence_s = fmax(silence_s, sample->time_s - last_s);
        last_s = sample->time_s;
    }
    return isnan(typed) && fmax(silence_s, end_s - last_s) > 2 * slack_s;
}

/* The beats confirm the pulse, and either the field never gets so high or SpO2 is missed too. */
static bool was_no_typo(const struct format_hypothesis *hypothesis,
                        const struct typed_reading *reading, const struct decode_test *test)
{
    double typed = reading->values[CHANNEL_HR];
    return beat_rates_compare(&hypothesis->waveform.beat_rates, reading->time_s, typed) ==
               BEATS_AGREE &&
           (typed > 1.05 * hypothesis->fields[CHANNEL_HR].highest ||
            (test->missed[CHANNEL_SPO2] > 0 &&
             test->first_missed_s[CHANNEL_SPO2] == reading->time_s));
}

static void compare_readings(const struct format_hypothesis *hypothesis,
                             const struct samples *samples, struct decode_test *test)
{
    FOR_TYPED_CHANNELS (channel) {
        double slack_s = TIMING_SLACK_S + hypothesis->fields[channel].slow->interval_s;
        FOR_EACH (reading, &hypothesis->framing->input->readings) {
            double typed = reading->values[channel];
            if ((isnan(typed) && !reading_is_blank(reading)) ||
                was_shown(samples, reading->time_s, slack_s, channel, typed))
                continue;
            test->misses_true_pulse |=
                channel == CHANNEL_HR && was_no_typo(hypothesis, reading, test);
            if (isnan(typed))
                test->unblanked_s = reading->time_s;
            else if (test->missed[channel]++ == 0)
                test->first_missed_s[channel] = reading->time_s;
        }
    }
}

static void review_samples(const struct format_hypothesis *hypothesis,
                           const struct samples *samples, struct decode_test *test)
{
    double valued = 0, implausible = 0, beating = 0, missing = 0, agreements[3] = {0};
    FOR_EACH (sample, samples) {
        test->wave_samples += isnan(sample->pleth) ? 0 : 1;
        valued += !isnan(sample->spo2) || !isnan(sample->hr);
        implausible += (!isnan(sample->spo2) && !typed_is_plausible(CHANNEL_SPO2, sample->spo2)) ||
                       (!isnan(sample->hr) && !typed_is_plausible(CHANNEL_HR, sample->hr));
        const struct beat_rate *second =
            beat_rate_at(&hypothesis->waveform.beat_rates, sample->time_s);
        beating += second && second->rate_bpm > 0;
        missing += second && second->rate_bpm > 0 && (isnan(sample->spo2) || isnan(sample->hr));
        agreements[beat_rates_compare(&hypothesis->waveform.beat_rates, sample->time_s,
                                      sample->hr)]++;
    }
    test->missing_share = missing / fmax(1, beating);
    test->implausible_share = implausible / fmax(1, valued);
    test->disagreeing_share =
        agreements[BEATS_DISAGREE] / fmax(1, agreements[BEATS_AGREE] + agreements[BEATS_DISAGREE]);
}

static double spike_height(const struct samples *samples)
{
    AUTO_FREE struct doubles steps = {0};
    for (size_t i = 1; i < samples->count; i++) {
        double step = fabs(samples->items[i].pleth - samples->items[i - 1].pleth);
        if (step > 0)
            ARRAY_PUSH(&steps, step);
    }
    return SPIKE_STEPS * stats_quantile(steps.items, steps.count, 0.98);
}

/* Damage makes spikes too, but at no even intervals. */
static size_t count_even_spikes(const struct samples *samples)
{
    double far = spike_height(samples);
    AUTO_FREE struct doubles gaps = {0};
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
    return even;
}

struct decode_test decode_test_run(const struct format_hypothesis *hypothesis,
                                   const struct buffer *format)
{
    struct decode_test test = {.unblanked_s = NAN};
    struct profile *profile =
        profile_parse("learned.ini", format->data, format->size, &test.load_error);
    if (!profile)
        return test;
    AUTO_FREE struct samples samples = {0};
    struct decoder_counts counts = decode(profile, hypothesis->framing->input, &samples);
    test.rejected_share = (double)counts.rejected_bytes / (double)counts.bytes;
    compare_readings(hypothesis, &samples, &test);
    review_samples(hypothesis, &samples, &test);
    test.even_spikes = count_even_spikes(&samples);
    profile_free(profile);
    return test;
}
