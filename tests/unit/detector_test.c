#include "unit.h"

#include "base/random.h"
#include "signal/analyzer.h"

/* A pulse wave whose beats are known: two bumps, the second being the dicrotic wave. */
struct pulse {
    double rate_hz, hr, dicrotic, noise, wander, scatter;
    double gain, offset;
    double (*shape)(double phase); /* in place of the bumps */
};

#define PULSE(...) ((struct pulse){.rate_hz = 100, .gain = 1, __VA_ARGS__})

struct trial {
    struct analyzer *analyzer;
    struct random random;
    struct beats found;
    struct doubles made_s, delays_s;
    double time_s, phase, stretch;
};

static void keep_beat(void *context, const struct beat *beat)
{
    struct trial *trial = context;
    ARRAY_PUSH(&trial->found, *beat);
    ARRAY_PUSH(&trial->delays_s, trial->time_s - beat->time_s);
}

static struct trial *trial_new(void)
{
    struct trial *trial = NEW(struct trial);
    trial->analyzer = analyzer_new((struct analyzer_setup){
        .pleth_low = NAN, .pleth_high = NAN, .on_beat = keep_beat, .context = trial});
    trial->random.state = 1;
    trial->stretch = 1;
    return trial;
}

static void trial_free(struct trial *trial)
{
    analyzer_free(trial->analyzer);
    free(trial->found.items);
    free(trial->made_s.items);
    free(trial->delays_s.items);
    free(trial);
}

static void push(struct trial *trial, double value, double rate_hz)
{
    struct sample sample = sample_empty(trial->time_s, STATUS_OK);
    sample.pleth = value;
    analyzer_push(trial->analyzer, &sample);
    trial->time_s += 1 / rate_hz;
}

static double bump(double phase, double at, double width)
{
    return exp(-0.5 * pow((phase - at) / width, 2));
}

static void play(struct trial *trial, struct pulse pulse, double seconds)
{
    const double upstroke = 0.19;
    for (double end_s = trial->time_s + seconds; trial->time_s < end_s;) {
        double step = pulse.hr / 60 / pulse.rate_hz / trial->stretch, phase = trial->phase;
        if (phase <= upstroke && phase + step > upstroke)
            ARRAY_PUSH(&trial->made_s, trial->time_s + (upstroke - phase) / step / pulse.rate_hz);
        double bumps = bump(phase, 0.26, 0.07) + pulse.dicrotic * bump(phase, 0.55, 0.11);
        double value = (pulse.shape ? pulse.shape(phase) : bumps) +
                       pulse.wander * sin(1.5 * trial->time_s) +
                       pulse.noise * random_normal(&trial->random);
        push(trial, pulse.offset + pulse.gain * value, pulse.rate_hz);
        trial->phase = fmod(phase + step, 1);
        if (trial->phase < phase)
            trial->stretch = 1 + random_uniform(&trial->random, -pulse.scatter, pulse.scatter);
    }
}

static size_t found_between(const struct trial *trial, double from_s, double to_s)
{
    size_t count = 0;
    FOR_EACH (beat, &trial->found)
        count += beat->time_s >= from_s && beat->time_s < to_s;
    return count;
}

/* Every beat made in the span is found, and nothing else is. */
static void check_beats(const struct trial *trial, double from_s, double to_s)
{
    size_t count = 0;
    double first_s = NAN, last_s = NAN;
    FOR_EACH (made_s, &trial->made_s) {
        if (*made_s < from_s || *made_s > to_s)
            continue;
        if (found_between(trial, *made_s - 0.1, *made_s + 0.1) != 1)
            fail_msg("the beat at %.2f s was not found", *made_s);
        first_s = count++ == 0 ? *made_s : first_s;
        last_s = *made_s;
    }
    assert_true(count > 3);
    assert_int_equal(found_between(trial, first_s - 0.1, last_s + 0.1), count);
}

static void check_pulse(struct pulse pulse)
{
    struct trial *trial = trial_new();
    play(trial, pulse, 10);
    assert_near(analyzer_state(trial->analyzer).hr, pulse.hr, (0.02 + pulse.scatter) * pulse.hr);
    if (pulse.noise <= 0.01 && pulse.wander == 0 && pulse.scatter == 0)
        assert_int_equal(analyzer_state(trial->analyzer).quality, QUALITY_GOOD);
    size_t early = trial->found.count;
    play(trial, pulse, 30);
    check_beats(trial, 1, 38);
    for (size_t i = early; i < trial->found.count; i++)
        assert_true(trial->delays_s.items[i] <= 1.5);
    trial_free(trial);
}

TEST(every_pulse_is_found_in_time_at_every_sample_rate)
{
    static const double RATES_HZ[] = {25, 60, 125, 1000}, PULSES[] = {30, 45, 72, 120, 180, 250};
    for (size_t rate = 0; rate < COUNT_OF(RATES_HZ); rate++) {
        for (size_t hr = 0; hr < COUNT_OF(PULSES); hr++) {
            struct pulse pulse = PULSE(.hr = PULSES[hr], .dicrotic = 0.4, .noise = 0.01);
            pulse.rate_hz = RATES_HZ[rate];
            check_pulse(pulse);
        }
    }
}

TEST(polarity_scale_and_level_do_not_matter)
{
    static const double GAINS[] = {-1, 1e-6, -1e6}, OFFSETS[] = {1000, 0, 1e9};
    for (size_t i = 0; i < COUNT_OF(GAINS); i++) {
        struct pulse pulse = PULSE(.hr = 66, .dicrotic = 0.45, .offset = OFFSETS[i]);
        pulse.gain = GAINS[i];
        check_pulse(pulse);
    }
}

TEST(a_large_dicrotic_wave_is_no_beat)
{
    for (int hr = 40; hr <= 130; hr += 30)
        check_pulse(PULSE(.hr = hr, .dicrotic = 0.7, .noise = 0.01));
}

static double rounded(double phase)
{
    return sin(2 * M_PI * (phase - 0.19)) / 2;
}

TEST(a_slow_rounded_pulse_is_found_in_noise)
{
    check_pulse(PULSE(.hr = 40, .shape = rounded, .noise = 0.02));
    check_pulse(PULSE(.hr = 55, .shape = rounded, .noise = 0.04));
}

static double double_humped(double phase)
{
    return rounded(phase) + sin(4 * M_PI * (phase - 0.19) + 4) / 4;
}

TEST(a_strong_second_harmonic_does_not_double_the_rate)
{
    for (int hr = 40; hr <= 60; hr += 10) {
        struct trial *trial = trial_new();
        play(trial, PULSE(.hr = hr, .shape = double_humped), 10);
        assert_near(analyzer_state(trial->analyzer).hr, hr, 1);
        trial_free(trial);
    }
}

TEST(a_record_may_begin_between_a_beat_and_its_dicrotic_wave)
{
    for (int hr = 36; hr <= 100; hr += 8) {
        struct trial *trial = trial_new();
        trial->phase = 0.35;
        play(trial, PULSE(.hr = hr, .dicrotic = 0.6), 30);
        check_beats(trial, 2, 28);
        trial_free(trial);
    }
}

static double second_hump;

static double twin_peaked(double phase)
{
    return bump(phase, 0.26, 0.07) + second_hump * bump(phase, 0.74, 0.075);
}

TEST(a_second_hump_midway_between_beats_is_no_beat)
{
    for (int hr = 80; hr <= 140; hr += 15) {
        for (int tenths = 4; tenths <= 7; tenths++) {
            second_hump = tenths / 10.0;
            struct trial *trial = trial_new();
            play(trial, PULSE(.hr = hr, .shape = twin_peaked, .noise = 0.01), 10);
            assert_near(analyzer_state(trial->analyzer).hr, hr, 2);
            play(trial, PULSE(.hr = hr, .shape = twin_peaked, .noise = 0.01), 20);
            assert_int_equal(analyzer_state(trial->analyzer).quality, QUALITY_GOOD);
            check_beats(trial, 3, 28);
            trial_free(trial);
        }
    }
}

/* Every other beat is early and small; a cycle holds the two. */
static double coupled(double phase)
{
    return bump(phase, 0.2, 0.04) + 0.35 * bump(phase, 0.36, 0.09) +
           second_hump * bump(phase, 0.53, 0.036);
}

TEST(coupled_beats_are_not_called_good_at_half_their_rate)
{
    for (int tenths = 4; tenths <= 9; tenths++) {
        second_hump = tenths / 10.0;
        struct trial *trial = trial_new();
        play(trial, PULSE(.hr = 40, .shape = coupled, .noise = 0.005), 30);
        struct analysis state = analyzer_state(trial->analyzer);
        assert_string_equal(quality_name(state.quality), "irregular");
        assert_false(fabs(state.hr - 80) > 8);
        trial_free(trial);
    }
}

TEST(every_beat_is_shown_within_a_quarter_of_a_second_and_nothing_else_is)
{
    for (int hr = 40; hr <= 200; hr += 20) {
        struct trial *trial = trial_new();
        struct pulse pulse = PULSE(.hr = hr, .dicrotic = 0.4, .noise = 0.01, .scatter = 0.05);
        play(trial, pulse, 15);
        while (trial->time_s < 40) {
            play(trial, pulse, 0.02);
            struct provisional_beats shown = analyzer_provisional(trial->analyzer);
            double newest_s = shown.count ? shown.times_s[shown.count - 1]
                                          : trial->found.items[trial->found.count - 1].time_s;
            const double *made_s = &trial->made_s.items[trial->made_s.count - 1];
            bool may_be_unseen = trial->time_s - *made_s < 0.25;
            if (!(fabs(newest_s - *made_s) < 0.1 ||
                  (may_be_unseen && fabs(newest_s - made_s[-1]) < 0.1)))
                fail_msg("at %d a minute, %.2f s is shown for %.2f s at %.2f s", hr, newest_s,
                         *made_s, trial->time_s);
        }
        trial_free(trial);
    }
}

static double sawtooth(double phase)
{
    double since = fmod(phase + 0.86, 1);
    return since < 0.1 ? since / 0.1 : (1 - since) / 0.9;
}

TEST(an_abrupt_upstroke_is_no_mere_step)
{
    for (int hr = 60; hr <= 240; hr += 30)
        check_pulse(PULSE(.hr = hr, .shape = sawtooth));
}

TEST(a_baseline_that_swings_more_than_the_pulse_loses_no_beat)
{
    check_pulse(PULSE(.hr = 30, .dicrotic = 0.35, .wander = 1.5));
    check_pulse(PULSE(.hr = 45, .dicrotic = 0.35, .wander = 2));
    check_pulse(PULSE(.hr = 72, .dicrotic = 0.35, .wander = 5));
}

TEST(noise_wander_and_an_irregular_rhythm_lose_no_beat)
{
    check_pulse(PULSE(.hr = 70, .dicrotic = 0.4, .noise = 0.1));
    check_pulse(PULSE(.hr = 70, .dicrotic = 0.4, .wander = 1.5));
    check_pulse(PULSE(.hr = 90, .dicrotic = 0.3, .scatter = 0.3));
}

TEST(beats_are_timed_between_samples)
{
    struct trial *trial = trial_new();
    struct pulse pulse = PULSE(.hr = 71, .dicrotic = 0.4);
    pulse.rate_hz = 25;
    play(trial, pulse, 30);
    assert_true(trial->found.count > 30);
    for (size_t i = 3; i < trial->found.count; i++)
        assert_near(trial->found.items[i].interval_s, 60.0 / 71, 0.004);
    trial_free(trial);
}

TEST(a_change_of_rate_or_size_is_followed_within_ten_seconds)
{
    static const struct {
        double hr, gain;
    } STEPS[] = {{60, 1}, {150, 1}, {80, 0.2}, {80, 2}, {50, 2}};
    struct trial *trial = trial_new();
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        struct pulse pulse = PULSE(.hr = STEPS[i].hr, .dicrotic = 0.45, .noise = 0.01);
        pulse.gain = STEPS[i].gain;
        play(trial, pulse, 10);
        assert_near(analyzer_state(trial->analyzer).hr, pulse.hr, 2);
        play(trial, pulse, 20);
        check_beats(trial, trial->time_s - 24, trial->time_s - 2);
    }
    trial_free(trial);
}

/* The old rate expects a beat where the dicrotic wave now is. */
TEST(a_sudden_fall_of_the_rate_is_not_counted_double)
{
    static const double STEPS[][2] = {{80, 40}, {180, 60}, {210, 70}, {120, 45}};
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        struct trial *trial = trial_new();
        play(trial, PULSE(.hr = STEPS[i][0], .dicrotic = 0.45, .noise = 0.01), 30);
        play(trial, PULSE(.hr = STEPS[i][1], .dicrotic = 0.45, .noise = 0.01), 10);
        assert_near(analyzer_state(trial->analyzer).hr, STEPS[i][1], 2);
        play(trial, PULSE(.hr = STEPS[i][1], .dicrotic = 0.45, .noise = 0.01), 20);
        check_beats(trial, 40, 58);
        trial_free(trial);
    }
}

/* A step is far more lopsided than a pulse, and might turn it upside down. */
TEST(a_jolt_neither_delays_the_pulse_nor_turns_it_over)
{
    static const double LEVELS[] = {-20, -3, 3, 20};
    for (size_t i = 0; i < COUNT_OF(LEVELS); i++) {
        struct trial *trial = trial_new();
        play(trial, PULSE(.offset = LEVELS[i], .noise = 0.01), 20);
        play(trial, PULSE(.hr = 60, .dicrotic = 0.4, .noise = 0.01), 8);
        assert_near(analyzer_state(trial->analyzer).hr, 60, 2.5);
        check_beats(trial, 21, 26);
        trial_free(trial);
    }
}

TEST(motion_is_marked_and_leaves_no_double_count)
{
    struct trial *trial = trial_new();
    struct pulse pulse = PULSE(.hr = 64, .dicrotic = 0.55, .noise = 0.01);
    play(trial, pulse, 20);
    assert_int_equal(analyzer_state(trial->analyzer).quality, QUALITY_GOOD);
    struct pulse shaken = pulse;
    for (double speed = 0; trial->time_s < 32;) {
        speed = 0.9 * speed + 0.04 * random_normal(&trial->random);
        shaken.offset = 0.97 * shaken.offset + speed;
        play(trial, shaken, 0.005);
    }
    assert_true(quality_is_poor(analyzer_state(trial->analyzer).quality));
    play(trial, pulse, 20);
    check_beats(trial, 34, 50);
    assert_int_equal(analyzer_state(trial->analyzer).quality, QUALITY_GOOD);
    trial_free(trial);
}

TEST(a_lost_pulse_gives_no_beats_and_is_found_again)
{
    static const double NOISES[] = {0, 0.01, 0.5};
    for (size_t i = 0; i < COUNT_OF(NOISES); i++) {
        struct trial *trial = trial_new();
        struct pulse pulse = PULSE(.hr = 75, .dicrotic = 0.4);
        play(trial, pulse, 20);
        play(trial, PULSE(.noise = NOISES[i]), 6);
        assert_int_equal(analyzer_state(trial->analyzer).quality, QUALITY_NO_PULSE);
        assert_true(isnan(analyzer_state(trial->analyzer).hr));
        play(trial, PULSE(.noise = NOISES[i]), 14);
        play(trial, pulse, 15);
        assert_int_equal(found_between(trial, 21, 39.5), 0);
        check_beats(trial, 41, 53);
        trial_free(trial);
    }
}

TEST(no_interval_spans_a_gap)
{
    struct trial *trial = trial_new();
    play(trial, PULSE(.hr = 60), 15);
    trial->time_s += 1;
    play(trial, PULSE(.hr = 60), 15);
    check_beats(trial, 0.5, 29);
    FOR_EACH (beat, &trial->found)
        assert_false(beat->interval_s > 1.1);
    trial_free(trial);
}

TEST(a_record_of_three_seconds_gives_its_beats)
{
    struct trial *trial = trial_new();
    play(trial, PULSE(.hr = 80, .dicrotic = 0.4, .noise = 0.1), 3);
    analyzer_flush(trial->analyzer);
    check_beats(trial, 0, 3);
    trial_free(trial);
}

/* A runner's steps add a second rhythm, so that no beat is quite like the one before it. */
TEST(a_pulse_is_found_under_steady_motion)
{
    struct trial *trial = trial_new();
    while (trial->time_s < 30) {
        double steps = 0.2 * sin(2 * M_PI * 2.9 * trial->time_s);
        play(trial, PULSE(.hr = 125, .dicrotic = 0.3, .offset = steps), 0.005);
    }
    check_beats(trial, 1, 28);
    trial_free(trial);
}

enum impostor { FLAT, WHITE, WALK, SMOOTH, BLIPS, STAIRS, SWAY, HUM, TONE, WILD, IMPOSTOR_COUNT };

static double impostor_value(enum impostor kind, double time_s, double white, double *memory)
{
    const double wild[] = {NAN, INFINITY, 1e300, 1e14 * white, -1e13 * white, 1e-310};
    memory[0] += white;
    memory[1] += 0.2 * (white - memory[1]);
    memory[2] += 0.2 * (memory[1] - memory[2]);
    const double values[IMPOSTOR_COUNT] = {
        [FLAT] = 77.7,
        [WHITE] = white,
        [WALK] = memory[0],
        [SMOOTH] = memory[2],
        [BLIPS] = round(0.2 * white),
        [STAIRS] = round(1.3 * time_s),
        [SWAY] = sin(2.2 * time_s),
        [TONE] = sin(2 * M_PI * 6 * time_s) + 0.05 * white,
        [HUM] = sin(2 * M_PI * 50 * time_s + 1),
        [WILD] = wild[(size_t)fabs(1000 * white) % COUNT_OF(wild)],
    };
    return values[kind];
}

TEST(what_is_no_pulse_gives_no_beats)
{
    static const double RATES_HZ[] = {25, 60, 64, 100, 500};
    for (size_t rate = 0; rate < COUNT_OF(RATES_HZ); rate++) {
        for (enum impostor kind = 0; kind < IMPOSTOR_COUNT; kind++) {
            struct trial *trial = trial_new();
            for (double memory[3] = {0}; trial->time_s < 120;) {
                double white = random_normal(&trial->random);
                push(trial, impostor_value(kind, trial->time_s, white, memory), RATES_HZ[rate]);
            }
            analyzer_flush(trial->analyzer);
            if (trial->found.count > 0)
                fail_msg("kind %d at %g Hz gave %zu beats", kind, RATES_HZ[rate],
                         trial->found.count);
            trial_free(trial);
        }
    }
}

/* Noise of about 0.7 to 3 Hz, whose every swing looks like a beat. */
static void play_band_noise(struct trial *trial, double seconds)
{
    double low[3] = {0}, slow = 0;
    for (double end_s = trial->time_s + seconds; trial->time_s < end_s;) {
        double value = random_normal(&trial->random);
        for (size_t stage = 0; stage < COUNT_OF(low); stage++)
            value = low[stage] += 0.15 * (value - low[stage]);
        slow += 0.04 * (value - slow);
        push(trial, 3 * (value - slow), 100);
    }
}

TEST(noise_in_the_band_of_the_pulse_gives_no_beats_however_short)
{
    struct trial *trial = trial_new();
    for (int record = 0; record < 30; record++) {
        play_band_noise(trial, 3 + record % 10);
        analyzer_flush(trial->analyzer);
    }
    play_band_noise(trial, 120);
    assert_int_equal(trial->found.count, 0);
    trial_free(trial);
}

TEST(under_noise_the_rate_is_right_or_blank)
{
    size_t asked = 0, shown = 0;
    for (int hr = 55; hr <= 115; hr += 20) {
        struct trial *trial = trial_new();
        struct pulse pulse = PULSE(.hr = hr, .dicrotic = 0.5);
        play(trial, pulse, 15);
        for (double low = 0; trial->time_s < 100; asked++) {
            for (int sample = 0; sample < 100; sample++) {
                low += 0.2 * (0.6 * random_normal(&trial->random) - low);
                pulse.offset += 0.3 * (low - pulse.offset);
                play(trial, pulse, 0.005);
            }
            double rate = analyzer_state(trial->analyzer).hr;
            assert_false(fabs(rate - hr) > 0.1 * hr);
            shown += !isnan(rate);
        }
        trial_free(trial);
    }
    assert_true(10 * shown > 8 * asked);
}

TEST(noise_that_follows_a_pulse_is_not_taken_for_motion_for_ever)
{
    struct trial *trial = trial_new();
    play(trial, PULSE(.hr = 72, .dicrotic = 0.4), 20);
    play_band_noise(trial, 100);
    assert_int_equal(found_between(trial, 60, 120), 0);
    assert_int_equal(analyzer_state(trial->analyzer).quality, QUALITY_NO_PULSE);
    trial_free(trial);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pulse_is_found_in_time_at_every_sample_rate),
        cmocka_unit_test(polarity_scale_and_level_do_not_matter),
        cmocka_unit_test(a_large_dicrotic_wave_is_no_beat),
        cmocka_unit_test(a_slow_rounded_pulse_is_found_in_noise),
        cmocka_unit_test(a_strong_second_harmonic_does_not_double_the_rate),
        cmocka_unit_test(a_record_may_begin_between_a_beat_and_its_dicrotic_wave),
        cmocka_unit_test(an_abrupt_upstroke_is_no_mere_step),
        cmocka_unit_test(a_baseline_that_swings_more_than_the_pulse_loses_no_beat),
        cmocka_unit_test(noise_wander_and_an_irregular_rhythm_lose_no_beat),
        cmocka_unit_test(beats_are_timed_between_samples),
        cmocka_unit_test(a_change_of_rate_or_size_is_followed_within_ten_seconds),
        cmocka_unit_test(a_sudden_fall_of_the_rate_is_not_counted_double),
        cmocka_unit_test(a_jolt_neither_delays_the_pulse_nor_turns_it_over),
        cmocka_unit_test(motion_is_marked_and_leaves_no_double_count),
        cmocka_unit_test(a_lost_pulse_gives_no_beats_and_is_found_again),
        cmocka_unit_test(no_interval_spans_a_gap),
        cmocka_unit_test(a_record_of_three_seconds_gives_its_beats),
        cmocka_unit_test(a_pulse_is_found_under_steady_motion),
        cmocka_unit_test(what_is_no_pulse_gives_no_beats),
        cmocka_unit_test(noise_in_the_band_of_the_pulse_gives_no_beats_however_short),
        cmocka_unit_test(noise_that_follows_a_pulse_is_not_taken_for_motion_for_ever),
        cmocka_unit_test(a_second_hump_midway_between_beats_is_no_beat),
        cmocka_unit_test(coupled_beats_are_not_called_good_at_half_their_rate),
        cmocka_unit_test(every_beat_is_shown_within_a_quarter_of_a_second_and_nothing_else_is),
        cmocka_unit_test(under_noise_the_rate_is_right_or_blank),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
