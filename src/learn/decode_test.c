#include "learn/decode_test.h"

#include "base/stats.h"

/* The decoder spreads a packet's samples over the time before it came. */
#define TIMING_SLACK_S 0.6
#define SPIKE_STEPS 2.0 /* of the steepest that the waveform commonly takes */

static void keep_sample(void *context, const struct sample *sample)
{
    ARRAY_PUSH((struct samples *)context, *sample);
}

struct decoder_counts decode_input(const struct profile *profile, const struct learn_input *input,
                                   struct samples *samples)
{
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){keep_sample, NULL, samples});
    learn_input_decode(input, decoder);
    struct decoder_counts counts = decoder_counts(decoder);
    decoder_free(decoder);
    return counts;
}

/* A device that falls silent shows no value too. */
static bool was_shown(const struct samples *samples, const struct slow_table *slow, double typed_s,
                      enum channel channel, double typed)
{
    double slack_s = TIMING_SLACK_S + slow->interval_s;
    double last_s = typed_s - slow->before_s - slack_s,
           end_s = typed_s + slow->after_s + TIMING_SLACK_S;
    double from_s = last_s, silence_s = 0;
    FOR_EACH (sample, samples) {
        if (sample->time_s < from_s || sample->time_s > end_s)
            continue;
        double value = sample->values[channel];
        if (isnan(typed) ? isnan(value)
                         : fabs(value - typed) < vital_tolerance(slow, channel, typed) + 1)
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
           (typed > 1.05 * hypothesis->fields[CHANNEL_HR].best.highest ||
            (test->missed[CHANNEL_SPO2] > 0 &&
             test->first_missed_s[CHANNEL_SPO2] == reading->time_s));
}

static void compare_readings(const struct format_hypothesis *hypothesis,
                             const struct samples *samples, struct decode_test *test)
{
    FOR_TYPED_CHANNELS (channel) {
        const struct field_candidate *field = hypothesis_field(hypothesis, channel);
        if (!field)
            continue;
        double proven = channel == CHANNEL_HR ? candidate_proven_pulse(field) : INFINITY;
        FOR_EACH (reading, &hypothesis->framing->input->readings) {
            double typed = reading->values[channel];
            if ((isnan(typed) && !reading_is_blank(reading)) ||
                (typed >= proven && reading->time_s != field->missed_s) ||
                was_shown(samples, field->slow, reading->time_s, channel, typed) ||
                (field->slow->is_loose &&
                 was_shown(samples, field->slow, reading->time_s, channel, NAN)))
                continue;
            test->misses_true_pulse |= channel == CHANNEL_HR && !field->slow->is_loose &&
                                       was_no_typo(hypothesis, reading, test);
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
    const struct field_candidate *pulse = hypothesis_field(hypothesis, CHANNEL_HR);
    bool has_spo2 = hypothesis_field(hypothesis, CHANNEL_SPO2);
    double proven = pulse ? candidate_proven_pulse(pulse) : 0;
    double valued = 0, implausible = 0, beating = 0, missing = 0, agreements[3] = {0};
    FOR_EACH (sample, samples) {
        test->wave_samples += sample_has_wave(sample);
        valued += !isnan(sample->spo2) || !isnan(sample->hr);
        implausible += (!isnan(sample->spo2) && !typed_is_plausible(CHANNEL_SPO2, sample->spo2)) ||
                       (!isnan(sample->hr) && !typed_is_plausible(CHANNEL_HR, sample->hr));
        const struct beat_rate *second =
            beat_rate_at(&hypothesis->waveform.beat_rates, sample->time_s);
        beating += second && second->rate_bpm > 0;
        missing +=
            second && second->rate_bpm > 0 &&
            ((has_spo2 && isnan(sample->spo2)) || (isnan(sample->hr) && second->rate_bpm < proven));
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
        double step =
            fabs(sample_height(&samples->items[i]) - sample_height(&samples->items[i - 1]));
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
        double up = sample_height(&samples->items[i - 1]) - sample_height(&samples->items[i - 2]);
        double down = sample_height(&samples->items[i - 1]) - sample_height(&samples->items[i]);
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
    struct decoder_counts counts = decode_input(profile, hypothesis->framing->input, &samples);
    test.rejected_share = (double)counts.rejected_bytes / (double)counts.bytes;
    compare_readings(hypothesis, &samples, &test);
    review_samples(hypothesis, &samples, &test);
    test.even_spikes = count_even_spikes(&samples);
    profile_free(profile);
    return test;
}
