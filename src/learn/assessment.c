/* Judges whether a hypothesis is sure. Every problem says what to record next. */
#include "learn/data/cost.h"
#include "learn/decode_test.h"
#include "learn/profile_writer.h"

enum { SEVEN_BITS = 127, MOST_EVEN_SPIKES = 5 };
#define MOST_REJECTED 0.15
#define NOTABLY_REJECTED 0.02
#define MOST_IMPLAUSIBLE 0.015
#define MOST_MISSING 0.35 /* a device takes some seconds to find the pulse */
#define MOST_DISAGREEING 0.2
#define WAVEFORM_BITS_PER_S 60.0

static bool has_enough_readings(const struct format_hypothesis *hypothesis,
                                struct learn_result *result)
{
    /* The beats confirm the pulse too. */
    size_t fewest = FEWEST_READINGS + !hypothesis->waveform.follows_pulse;
    size_t spo2 = hypothesis->readings[CHANNEL_SPO2], hr = hypothesis->readings[CHANNEL_HR];
    size_t typed = hr < spo2 ? hr : spo2;
    if (typed < fewest)
        notes_add(
            &result->problems,
            N_("Too few readings of the display: %zu with both values. Record again and type "
               "six or more: at rest, with the finger out, after a breath-hold and after squats."),
            typed);
    return typed >= fewest;
}

static void note_missing(const struct format_hypothesis *hypothesis, struct learn_result *result)
{
    static const char *const MISSING[TYPED_END] = {
        [CHANNEL_SPO2] =
            N_("Nothing in the stream follows the typed SpO2. If this is an oximeter, check the "
               "readings for typos, and record again, typing each within 3 s."),
        N_("Nothing in the stream follows the typed pulse. If this is an oximeter, check the "
           "readings for typos, and record again, typing each within 3 s.")};
    FOR_TYPED_CHANNELS (channel)
        if (!hypothesis->fields[channel].slow)
            notes_add_plain(&result->problems, MISSING[channel]);
}

/* A limit, or any other byte of about the right size, can pass for a value that hardly moves. */
static bool is_well_supported(const struct format_hypothesis *hypothesis, enum channel channel)
{
    const struct field_candidate *field = &hypothesis->fields[channel];
    bool has_code = hypothesis->no_reading.none[channel].count > 0;
    bool matches_beats = channel == CHANNEL_HR && hypothesis->waveform.follows_pulse;
    double span = field->highest_hit - field->lowest_hit;
    bool is_exercised = span >= (channel == CHANNEL_SPO2 ? 3 : 12);
    if (field->near > field->exact)
        return false;
    if (field->layout.offset)
        return is_exercised && field->jumps == 0;
    if (field->missed > 0)
        return is_exercised || (has_code && field->near == 0 && span > 0);
    return field->highest > field->lowest ? span > 0 || field->near == 0 || has_code
                                          : field->near == 0 && (has_code || matches_beats);
}

static void check_vital(const struct format_hypothesis *hypothesis, enum channel channel,
                        struct learn_result *result)
{
    static const char *const AMBIGUOUS[TYPED_END] = {
        [CHANNEL_SPO2] =
            N_("SpO2 could be '%s' or '%s'. Record a longer breath-hold, and type several readings "
               "while SpO2 falls and comes back."),
        N_("The pulse could be '%s' or '%s'. Record squats, and type several readings while the "
           "pulse rises and comes back.")};
    static const char *const UNSUPPORTED[TYPED_END] = {
        [CHANNEL_SPO2] =
            N_("The readings do not identify SpO2. Record a breath-hold with the finger out for a "
               "while before it, and type readings as SpO2 changes."),
        N_("The readings do not identify the pulse. Record squats with the finger out for a while "
           "before them, and type readings as the pulse changes.")};
    if (hypothesis->alternatives[channel].slow)
        notes_add(&result->problems, AMBIGUOUS[channel],
                  candidate_text(&hypothesis->fields[channel]).text,
                  candidate_text(&hypothesis->alternatives[channel]).text);
    else if (!is_well_supported(hypothesis, channel))
        notes_add_plain(&result->problems, UNSUPPORTED[channel]);
}

/* The bit above is the pulse's own if a code for "none" has used it, or if there is no other. */
static bool owns_high_bit(const struct format_hypothesis *hypothesis)
{
    const struct field_candidate *pulse = &hypothesis->fields[CHANNEL_HR];
    const struct no_reading_codes *none = &hypothesis->no_reading.none[CHANNEL_HR];
    for (size_t i = 0; i < none->count; i++)
        if (!pulse->layout.inverted && none->codes[i] > SEVEN_BITS)
            return true;
    return pulse->layout.inverted || pulse->slow->table.width <= 2 ||
           hypothesis->framing->family == FAMILY_TEXT;
}

static void check_high_bit(const struct format_hypothesis *hypothesis, struct learn_result *result)
{
    const struct field_candidate *pulse = &hypothesis->fields[CHANNEL_HR];
    double capacity = layout_capacity(&pulse->layout);
    double limit = pulse->layout.coding == CODING_BCD ? 99 : SEVEN_BITS;
    if (isinf(capacity) || pulse->highest > limit + pulse->layout.offset)
        return;
    if (capacity <= limit + pulse->layout.offset || !owns_high_bit(hypothesis))
        notes_add(&result->problems,
                  N_("A pulse above %s needs one more bit, and this log does not show where it is. "
                     "Record brisk squats until the pulse is above that, and type a reading then."),
                  number_short(limit + pulse->layout.offset, 0).text);
    else
        notes_add(&result->doubts,
                  N_("The pulse never passed %s, so its highest bit is a guess. Compare with the "
                     "display the first time that it does."),
                  number_short(limit, 0).text);
}

static void check_waveform(const struct format_hypothesis *hypothesis, struct learn_result *result)
{
    if (hypothesis->waveform.runs.count > 0) {
        if (hypothesis->waveform.contradicts_pulse)
            notes_add(
                &result->problems,
                N_("The waveform beats at another rate than the typed pulse. Record again with a warm hand, kept still."));
        else if (!hypothesis->waveform.follows_pulse)
            notes_add(&result->doubts, N_("The waveform's beats do not match the typed pulse."));
        return;
    }
    double bits = 0;
    FOR_EACH (table, &hypothesis->framing->tables)
        bits += frame_table_rate_hz(table) * table->width > 8 ? table_cost_bits(table) : 0;
    if (bits > WAVEFORM_BITS_PER_S * learn_input_duration_s(hypothesis->framing->input))
        notes_add(&result->problems,
                  N_("The stream changes as fast as a waveform, but no pulse wave was found in it. "
                     "Record again with a warm hand, kept still."));
    else
        notes_add(&result->doubts,
                  N_("No waveform was found; the device seems to send readings only."));
}

static bool passes_test(const struct format_hypothesis *hypothesis, const struct decode_test *test,
                        struct learn_result *result)
{
    size_t problems = result->problems.count;
    if (test->load_error.text[0]) {
        notes_add(&result->problems, N_("A profile cannot describe this format: %s"),
                  test->load_error.text);
        return false;
    }
    if (test->rejected_share > MOST_REJECTED ||
        test->wave_samples < hypothesis->waveform.samples * 95 / 100)
        notes_add(
            &result->problems,
            N_("The decoder cannot follow the stream: it rejects %s %% of the bytes. Check the "
               "line settings and the cable, and record again."),
            number_short(100 * test->rejected_share, 0).text);
    if (!isnan(test->unblanked_s))
        notes_add(
            &result->problems,
            N_("The display was blank at %s s, but nothing in the stream says so. Record again "
               "with the finger out for 15 s, and type 'none' once the display is blank."),
            number_short(test->unblanked_s, 0).text);
    bool misreads =
        test->misses_true_pulse || test->implausible_share > MOST_IMPLAUSIBLE ||
        test->missing_share > MOST_MISSING ||
        (hypothesis->waveform.follows_pulse && test->disagreeing_share > MOST_DISAGREEING);
    FOR_TYPED_CHANNELS (channel)
        misreads |= test->missed[channel] > hypothesis->fields[channel].missed;
    if (misreads)
        notes_add(&result->problems,
                  N_("The best guess decodes values that do not match the display or the beats. "
                     "Record again, and type more readings at the highest pulse."));
    return result->problems.count == problems;
}

static void list_doubts(const struct format_hypothesis *hypothesis, const struct decode_test *test,
                        struct learn_result *result)
{
    static const char *const TYPOS[TYPED_END] = {
        [CHANNEL_SPO2] = N_("The SpO2 typed at %s s does not fit, and is taken for a typo."),
        N_("The pulse typed at %s s does not fit, and is taken for a typo.")};
    FOR_TYPED_CHANNELS (channel)
        if (hypothesis->fields[channel].missed > 0)
            notes_add(&result->doubts, TYPOS[channel],
                      number_short(hypothesis->fields[channel].missed_s, 0).text);
    if (layout_capacity(&hypothesis->fields[CHANNEL_SPO2].layout) < 100)
        notes_add(&result->doubts,
                  N_("SpO2 has two digits, and the log does not show how 100 is sent. Compare "
                     "with the display the first time that it shows 100."));
    if (!hypothesis->no_reading.was_seen)
        notes_add(&result->doubts,
                  N_("The finger was never out, so the codes for no reading are not known. Check "
                     "that the values go when it is taken out."));
    if (test->rejected_share > NOTABLY_REJECTED)
        notes_add(&result->doubts,
                  N_("%s %% of the bytes fit no packet: damage, or packets too rare to learn."),
                  number_short(100 * test->rejected_share, 1).text);
    if (hypothesis->commands.start_is_probe)
        notes_add(
            &result->doubts,
            N_("The start command is a known device's, which the bench tried just before the "
               "stream began. If the oximeter was switched on just then, delete the line 'start' from the profile."));
    if (!hypothesis->framing->input->line.baud)
        notes_add(&result->doubts,
                  N_("The log does not give the line settings; the profile says 9600 8N1."));
}

void hypothesis_assess(const struct format_hypothesis *hypothesis, struct learn_result *result)
{
    bool has_readings = has_enough_readings(hypothesis, result);
    if (!has_readings || !hypothesis_has_vitals(hypothesis)) {
        if (has_readings)
            note_missing(hypothesis, result);
        result->outcome = has_readings ? LEARN_NOT_FOUND : LEARN_UNDECIDED;
        buffer_free(&result->format);
        return;
    }
    struct decode_test test = decode_test_run(hypothesis, &result->format);
    if (!passes_test(hypothesis, &test, result))
        buffer_free(&result->format);
    FOR_TYPED_CHANNELS (channel)
        check_vital(hypothesis, channel, result);
    check_high_bit(hypothesis, result);
    check_waveform(hypothesis, result);
    if (test.even_spikes > MOST_EVEN_SPIKES)
        notes_add(
            &result->problems,
            N_("The waveform has %zu spikes: other packets seem to be taken for samples. Record for longer, so that the rare ones show."),
            test.even_spikes);
    list_doubts(hypothesis, &test, result);
    result->outcome = result->problems.count ? LEARN_UNDECIDED : LEARN_SUCCEEDED;
    if (result->outcome == LEARN_SUCCEEDED)
        notes_add(&result->findings,
                  N_("Decoding the log with this profile gives the typed readings."));
}
