#include "unit.h"

#include "base/core/buffer.h"
#include "base/random.h"
#include "learn/framing/text_tokens.h"
#include "learn/learn.h"
#include "learn/waveform/beat_rate.h"
#include "learn/waveform/wave_candidates.h"

static double pulse_wave(double time_s, double rate_bpm)
{
    double phase = fmod(time_s * rate_bpm / 60, 1);
    return pow(phase / 0.17, 2) * exp(2 - phase / 0.085) +
           0.3 * exp(-pow((phase - 0.52) / 0.09, 2));
}

TEST(codings_are_undone_in_the_order_of_a_profile)
{
    struct field_layout word = {.slices = {{0, 0, 4}, {1, 0, 8}}, .count = 2, .coding = CODING_BCD};
    assert_near(layout_meaning(&word, 0x138), 138, 0);
    assert_true(isnan(layout_meaning(&word, 0x1FF)));
    word.inverted = true;
    assert_near(layout_meaning(&word, 0xEC7), 138, 0);
    word.coding = CODING_SIGNED;
    word.divisor = 10;
    word.offset = 25;
    assert_near(layout_meaning(&word, 0x009), 24, 1e-12);
}

TEST(the_beat_rate_is_not_doubled_by_the_dicrotic_wave_nor_halved)
{
    static const double RATES_BPM[] = {35, 72, 140, 220};
    for (size_t i = 0; i < COUNT_OF(RATES_BPM); i++) {
        struct doubles values = {0}, times_s = {0};
        for (int sample = 0; sample < 3000; sample++) {
            ARRAY_PUSH(&times_s, sample / 100.0);
            ARRAY_PUSH(&values, sample < 2200 ? pulse_wave(sample / 100.0, RATES_BPM[i]) : 0.5);
        }
        struct beat_rates beat_rates = beat_rates_measure(&values, &times_s, 100);
        assert_near(beat_rate_at(&beat_rates, 10)->rate_bpm, RATES_BPM[i], 0.02 * RATES_BPM[i]);
        assert_int_equal(beat_rates_compare(&beat_rates, 10, RATES_BPM[i] + 128), BEATS_DISAGREE);
        assert_true(beat_rate_at(&beat_rates, 26)->is_flat);
        free(beat_rates.items);
        free(values.items);
        free(times_s.items);
    }
}

TEST(a_waveform_is_put_together_from_its_own_bits_alone)
{
    struct frame_table table = frame_table_new(0, 4);
    struct random random = {.state = 1};
    for (int row = 0; row < 4000; row++) {
        double time_s = row / 100.0;
        long sample = lround(2500 * pulse_wave(time_s, 70) + 3 * random_normal(&random)) - 1200;
        float *cells =
            frame_table_add_row(&table, (struct frame_span){4 * (size_t)row, 4, 4, time_s, false});
        cells[0] = (float)random_below(&random, 256);
        cells[1] = (float)(sample & 0xFF);
        cells[2] = (float)((sample >> 8 & 0xF) | (row % 86 == 0) << 4);
        cells[3] = (float)(row % 256);
    }
    frame_table_survey(&table);
    struct wave_candidates curves = {0};
    wave_candidates_find(&table, (struct sample_positions){.repeat = 1}, &curves);
    struct wave_candidate best = {0};
    FOR_EACH (curve, &curves)
        best = curve->smoothness > best.smoothness ? *curve : best;
    assert_string_equal(layout_text(best.layout, &table, "").text, "b2[3-0] b1, signed");
    free(curves.items);
    frame_table_free(&table);
}

/* A digit of every fourth line is damaged. */
TEST(frames_with_a_byte_that_failed_parity_are_skipped)
{
    struct learn_input input = {0};
    for (int second = 0; second < 80; second++) {
        char line[32];
        bool bad[sizeof line] = {[5] = second % 4 == 1};
        int spo2 = 90 + second / 10, hr = 60 + second / 2;
        size_t size =
            (size_t)snprintf(line, sizeof line, "SpO2=%d HR=%d\n", bad[5] ? spo2 - 40 : spo2, hr);
        learn_input_add(&input, &(struct wire_entry){second, WIRE_RX, .bytes = (uint8_t *)line,
                                                     .size = size, .bad = bad});
        if (second % 12 == 2)
            learn_input_add(
                &input, &(struct wire_entry){second + 0.5, WIRE_DISPLAY, .spo2 = spo2, .hr = hr});
    }
    struct learn_result result = learn(&input);
    struct buffer said = {0};
    learn_result_explain(&result, 200, &said);
    assert_non_null(strstr(said.data, "7 of 7 readings, and runs from 90 to 97"));
    buffer_free(&said);
    learn_result_free(&result);
    learn_input_free(&input);
}

static void assert_numerals(const char *line, enum hex_mode mode, const char *expected)
{
    struct numerals numerals = {0};
    struct buffer found = {0};
    numerals_find((const uint8_t *)line, 0, strlen(line), (struct number_syntax){.mode = mode},
                  &numerals);
    FOR_EACH (numeral, &numerals)
        buffer_printf(&found, "[%.*s]", (int)numeral->size, line + numeral->at);
    assert_string_equal(buffer_text(&found), expected);
    buffer_free(&found);
    free(numerals.items);
}

TEST(numbers_are_told_from_labels_hyphens_and_dashes)
{
    assert_numerals("SpO2=97.5 HR=--- P=-12", HEX_ONLY_MARKED, "[97.5][---][-12]");
    assert_numerals("29-Dec-17 +-- 79* 66", HEX_ONLY_MARKED, "[29][17][+--][79][66]");
    assert_numerals("A98B72*3F", HEX_ONLY_MARKED, "[98][72][3F]");
    assert_numerals("A98 W1F", HEX_WHOLE_WORDS, "[A98][1]");
    assert_numerals("A98 W1F", HEX_EVERYWHERE, "[A98][1F]");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(codings_are_undone_in_the_order_of_a_profile),
        cmocka_unit_test(the_beat_rate_is_not_doubled_by_the_dicrotic_wave_nor_halved),
        cmocka_unit_test(a_waveform_is_put_together_from_its_own_bits_alone),
        cmocka_unit_test(frames_with_a_byte_that_failed_parity_are_skipped),
        cmocka_unit_test(numbers_are_told_from_labels_hyphens_and_dashes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
