#include "unit.h"

#include "base/random.h"
#include "learn/cadence.h"
#include "learn/curves.h"
#include "learn/tokens.h"

static double pulse_wave(double time_s, double rate_bpm)
{
    double phase = fmod(time_s * rate_bpm / 60, 1);
    return pow(phase / 0.17, 2) * exp(2 - phase / 0.085) +
           0.3 * exp(-pow((phase - 0.52) / 0.09, 2));
}

static void assert_field(const struct formula *formula, const struct kind *kind,
                         const char *expected)
{
    struct buffer text = {0};
    formula_write_slices(formula, kind, &text);
    formula_write_options(formula, &text);
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
}

TEST(codings_are_undone_in_the_order_of_a_profile)
{
    struct formula word = {.slices = {{0, 0, 4}, {1, 0, 8}}, .count = 2, .coding = CODING_BCD};
    assert_near(formula_meaning(&word, 0x138), 138, 0);
    assert_true(isnan(formula_meaning(&word, 0x1FF)));
    word.inverted = true;
    assert_near(formula_meaning(&word, 0xEC7), 138, 0);
    word.coding = CODING_SIGNED;
    word.divisor = 10;
    word.offset = 25;
    assert_near(formula_meaning(&word, 0x009), 24, 1e-12);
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
        struct cadence cadence = cadence_measure(&values, &times_s, 100);
        assert_near(cadence_at(&cadence, 10)->rate_bpm, RATES_BPM[i], 0.02 * RATES_BPM[i]);
        assert_int_equal(cadence_testify(&cadence, 10, RATES_BPM[i] + 128), BEATS_DISAGREE);
        assert_true(cadence_at(&cadence, 26)->is_flat);
        free(cadence.items);
        free(values.items);
        free(times_s.items);
    }
}

TEST(a_waveform_is_put_together_from_its_own_bits_alone)
{
    struct kind kind = kind_new(0, 4);
    struct random random = {.state = 1};
    for (int row = 0; row < 4000; row++) {
        double time_s = row / 100.0;
        long sample = lround(2500 * pulse_wave(time_s, 70) + 3 * random_normal(&random)) - 1200;
        float *cells = kind_add_row(&kind, (struct extent){4 * (size_t)row, 4, 4, time_s});
        cells[0] = (float)random_below(&random, 256);
        cells[1] = (float)(sample & 0xFF);
        cells[2] = (float)((sample >> 8 & 0xF) | (row % 86 == 0) << 4);
        cells[3] = (float)(row % 256);
    }
    kind_survey(&kind);
    struct smooth_curves curves = {0};
    curves_find(&kind, (struct lane){.repeat = 1}, &curves);
    struct smooth_curve best = {0};
    FOR_EACH (curve, &curves)
        best = curve->smoothness > best.smoothness ? *curve : best;
    assert_field(&best.formula, &kind, "b2[3-0] b1, signed");
    free(curves.items);
    kind_free(&kind);
}

static void assert_numerals(const char *line, enum hex_habit habit, const char *expected)
{
    struct numerals numerals = {0};
    struct buffer found = {0};
    numerals_find((const uint8_t *)line, 0, strlen(line), (struct spelling){.habit = habit},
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
        cmocka_unit_test(numbers_are_told_from_labels_hyphens_and_dashes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
