#include "wire/codec/timebase.h"
#include "wire_kit.h"

static const double NOMINAL_HZ = 100;

struct link {
    double true_hz, duration_s;
    double burst_s, jitter_s; /* how the adapter delivers */
    double lost_at_s, lost_s; /* samples that never arrive */
    double judged_from_s;
};

struct outcome {
    double worst_error_s; /* against the host's time of the sample */
    double worst_step;    /* as a share of the true period, apart from one gap */
};

static struct outcome play(struct link link)
{
    struct timebase timebase = {0};
    struct outcome outcome = {0};
    struct random random = {7};
    double last_s = NAN, delivered = 0;
    for (long burst = 1; (double)burst * link.burst_s < link.duration_s; burst++) {
        double cut_s = (double)burst * link.burst_s, due = ceil(cut_s * link.true_hz);
        size_t count = (size_t)(due - delivered);
        delivered = due;
        if (!count || (cut_s > link.lost_at_s && cut_s < link.lost_at_s + link.lost_s))
            continue;
        double arrival_s = cut_s + random_uniform(&random, 0, link.jitter_s);
        struct spacing spacing = timebase_place(&timebase, arrival_s, count, 1 / NOMINAL_HZ);
        double step = (spacing.first_s - last_s) * link.true_hz;
        assert_false(step <= 0);
        last_s = spacing.first_s + (double)(count - 1) * spacing.step_s;
        if (cut_s < link.judged_from_s)
            continue;
        outcome.worst_error_s =
            fmax(outcome.worst_error_s, fabs(last_s - (due - 1) / link.true_hz));
        outcome.worst_step = fmax(outcome.worst_step, fabs(step - 1));
    }
    return outcome;
}

TEST(a_clock_one_percent_off_stays_with_the_host_for_a_day)
{
    for (int percent = -1; percent <= 1; percent += 2) {
        struct outcome outcome =
            play((struct link){NOMINAL_HZ + percent, 24 * 3600, 0.032, 0.01, .lost_s = 0});
        assert_near(outcome.worst_error_s, 0, 0.08);
        assert_near(outcome.worst_step, 0, 0.015);
    }
}

TEST(long_uneven_bursts_leave_the_times_even)
{
    struct outcome outcome = play((struct link){NOMINAL_HZ, 600, 0.25, 0.1, .lost_s = 0});
    assert_near(outcome.worst_error_s, 0, 0.12);
    assert_near(outcome.worst_step, 0, 0.02);
}

TEST(lost_samples_leave_a_gap_and_no_lasting_error)
{
    const double losses_s[] = {0.05, 0.3, 0.8, 20};
    for (size_t i = 0; i < COUNT_OF(losses_s); i++) {
        struct outcome outcome =
            play((struct link){NOMINAL_HZ, 120, 0.016, 0.004, 30, losses_s[i], 35 + losses_s[i]});
        assert_near(outcome.worst_error_s, 0, 0.06);
        assert_near(outcome.worst_step, 0, 0.02);
    }
}

TEST(a_rate_far_from_the_nominal_is_found)
{
    const double rates_hz[] = {25, 80, 125, 400};
    for (size_t i = 0; i < COUNT_OF(rates_hz); i++) {
        struct outcome outcome =
            play((struct link){rates_hz[i], 180, 0.016, 0.004, .judged_from_s = 60});
        assert_near(outcome.worst_error_s, 0, 0.05);
        assert_near(outcome.worst_step, 0, 0.01);
    }
}

TEST(a_device_that_idles_at_a_lower_rate_does_not_run_ahead_when_it_wakes)
{
    struct timebase timebase = {0};
    double error_s = NAN;
    for (int tick = 1; tick <= 6000; tick++) {
        bool is_idle = tick > 1000 && tick <= 3000;
        if (is_idle && tick % 10 != 0)
            continue;
        double arrival_s = tick / NOMINAL_HZ;
        error_s = timebase_place(&timebase, arrival_s, 1, 1 / NOMINAL_HZ).first_s - arrival_s;
        assert_near(error_s, 0, 0.55);
    }
    assert_near(error_s, 0, 0.03);
}

TEST(the_backlog_of_a_host_that_was_held_up_keeps_its_times)
{
    struct profile *profile = profile_of("oxibench-sim");
    struct samples samples = {0};
    struct encoder *encoder = encoder_new(profile);
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){.on_sample = keep_sample, .context = &samples});
    struct buffer bytes = {0};
    for (int i = 0; i < 2000; i++) {
        struct sample sample = resting_sample(profile, i / NOMINAL_HZ);
        encoder_push(encoder, &sample, &bytes);
        while (bytes.size && (i < 500 || i > 1500)) {
            size_t size = bytes.size < 4095 ? bytes.size : 4095;
            decoder_push(decoder, sample.time_s, (uint8_t *)bytes.data, NULL, size);
            buffer_drop(&bytes, size);
        }
    }
    assert_int_equal(samples.count, 2000);
    for (size_t i = 0; i < samples.count; i++)
        assert_near(samples.items[i].time_s, (double)i / NOMINAL_HZ, 0.001);
    buffer_free(&bytes);
    free(samples.items);
    decoder_free(decoder);
    encoder_free(encoder);
    profile_free(profile);
}

TEST(a_status_that_comes_often_in_place_of_the_wave_keeps_to_the_clock)
{
    struct profile *profile = profile_of("rate_hz = 100\n[packet w]\ntext = W{pleth}\n"
                                         "[packet n]\ntext = OUT\nno_patient = yes\n");
    struct samples samples = {0};
    struct decoder *decoder =
        decoder_new(profile, (struct decoder_sink){.on_sample = keep_sample, .context = &samples});
    for (int burst = 1; burst <= 500; burst++) {
        const char *lines = burst > 100 && burst <= 400 ? "OUT\nOUT\n" : "W10\nW11\n";
        decoder_push(decoder, burst * 0.02, (const uint8_t *)lines, NULL, strlen(lines));
        assert_near(samples.items ? samples.items[samples.count - 1].time_s : NAN,
                    burst * 0.02 - 0.3, 0.31);
    }
    assert_in_range(samples.count, 400 + 6, 400 + 12);
    free(samples.items);
    decoder_free(decoder);
    profile_free(profile);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clock_one_percent_off_stays_with_the_host_for_a_day),
        cmocka_unit_test(long_uneven_bursts_leave_the_times_even),
        cmocka_unit_test(lost_samples_leave_a_gap_and_no_lasting_error),
        cmocka_unit_test(a_rate_far_from_the_nominal_is_found),
        cmocka_unit_test(a_device_that_idles_at_a_lower_rate_does_not_run_ahead_when_it_wakes),
        cmocka_unit_test(the_backlog_of_a_host_that_was_held_up_keeps_its_times),
        cmocka_unit_test(a_status_that_comes_often_in_place_of_the_wave_keeps_to_the_clock),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
