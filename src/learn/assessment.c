/* Judges whether a hypothesis is sure. Every problem says what to record next. */
#include "learn/data/cost.h"
#include "learn/decode_test.h"
#include "learn/profile_writer.h"

enum { FEWEST_WAVE_BITS = 6, MOST_EVEN_SPIKES = 5 };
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

/* A device that flags the finger out and keeps its last pulse will keep its last SpO2 too. */
static bool holds_its_values(const struct format_hypothesis *hypothesis)
{
    const struct field_candidate *pulse = hypothesis_field(hypothesis, CHANNEL_HR);
    return pulse && !pulse->goes_blank && pulse->highest > pulse->lowest &&
           hypothesis->no_reading.flag_count > 0;
}

/* A limit, or any other byte of about the right size, can pass for a value that hardly moves. So a
 * field must move with the display or go blank with it, or have a label; a contrived one, move. */
bool hypothesis_identifies(const struct format_hypothesis *hypothesis, enum channel channel)
{
    const struct field_candidate *field = hypothesis_field(hypothesis, channel);
    bool is_marked = field->goes_blank || field->is_labelled ||
                     (channel == CHANNEL_HR && hypothesis->waveform.follows_pulse);
    double span = field->highest_hit - field->lowest_hit, range = field->highest - field->lowest;
    bool moves_far = fmin(span, range) >= (channel == CHANNEL_SPO2 ? 3 : 12);
    bool moves = field->slow->is_loose ? moves_far || (channel == CHANNEL_HR &&
                                                       fmin(span, range) >= 6 && field->near == 0)
                                       : span > 0;
    if (hypothesis->fields[channel].rival.slow || field->near > field->exact)
        return false;
    if (field->layout.offset)
        return moves_far && field->jumps == 0;
    if (field->layout_bits >= CONTRIVED_BITS || field->missed > 0)
        return moves_far ||
               (field->near == 0 && is_marked && (moves || field->layout_bits < CONTRIVED_BITS));
    if (field->slow->is_loose)
        return moves || is_marked;
    return range > 0 ? moves || is_marked || field->near == 0
                     : (is_marked || holds_its_values(hypothesis)) && field->near == 0;
}

/* Whether some slow number, other than a clock, serves nothing yet. */
static bool has_unread_number(const struct format_hypothesis *hypothesis)
{
    FOR_EACH (slow, &hypothesis->slow_tables)
        for (int i = 0; i < slow->table.width; i++) {
            const struct frame_column *column = &slow->table.columns[i];
            if (!column->is_check &&
                __builtin_popcount(column->varying & ~column->match_bits) >= 3 &&
                (double)slice_changes(&slow->table, (struct slice){.column = i}) <
                    0.9 * frame_table_duration_s(&slow->table))
                return true;
        }
    return false;
}

/* A device need not send what it displays. The bench computes what it can. */
static void check_missing(const struct format_hypothesis *hypothesis, enum channel channel,
                          struct learn_result *result)
{
    static const char *const TYPOS[TYPED_END] = {
        [CHANNEL_SPO2] = N_(
            "A field equals the typed SpO2 only some of the time. Check the readings for typos, and record again, typing each within 3 s."),
        N_("A field equals the typed pulse only some of the time. Check the readings for typos, and record again, typing each within 3 s.")};
    static const char *const MISSING[TYPED_END] = {
        [CHANNEL_SPO2] = N_(
            "Nothing in the stream follows the typed SpO2. It may be coded in a way that only the eye can find."),
        N_("Nothing in the stream follows the typed pulse. It may be coded in a way that only the eye can find.")};
    const struct waveform *wave = &hypothesis->waveform;
    if (channel == CHANNEL_HR && hypothesis->interval.slow)
        return;
    if (hypothesis->fields[channel].has_near_miss)
        notes_add_plain(&result->problems, TYPOS[channel]);
    else if (wave->follows_pulse && channel == CHANNEL_HR)
        notes_add(
            &result->doubts,
            N_("No pulse was found in the stream. The bench computes it from the waveform, and marks it so."));
    else if (wave->follows_pulse && wave->has_colours)
        notes_add(
            &result->doubts,
            N_("No SpO2 was found in the stream. The bench computes it from the light, by a calibration curve that is not this sensor's own, and marks it so."));
    else if (wave->follows_pulse && hypothesis_vitals(hypothesis) == 0 &&
             !has_unread_number(hypothesis))
        notes_add(
            &result->doubts,
            N_("No SpO2 was found in the stream, and one waveform cannot give it. It stays blank."));
    else
        notes_add_plain(&result->problems, MISSING[channel]);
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
    const struct field_choice *choice = &hypothesis->fields[channel];
    if (!choice->best.slow)
        check_missing(hypothesis, channel, result);
    else if (choice->rival.slow)
        notes_add(&result->problems, AMBIGUOUS[channel], candidate_text(&choice->best).text,
                  candidate_text(&choice->rival).text);
    else if (!hypothesis_identifies(hypothesis, channel))
        notes_add_plain(&result->problems, UNSUPPORTED[channel]);
}

/* An irregular heart misleads the beat rate, which cannot outweigh a plain field that equals every
 * reading. */
static bool is_pulse_evident(const struct format_hypothesis *hypothesis)
{
    const struct field_candidate *pulse = hypothesis_field(hypothesis, CHANNEL_HR);
    return pulse && !pulse->slow->is_loose && pulse->exact == hypothesis->readings[CHANNEL_HR] &&
           pulse->layout_bits < CONTRIVED_BITS &&
           (pulse->goes_blank || pulse->highest_hit > pulse->lowest_hit);
}

static void check_waveform(const struct format_hypothesis *hypothesis, struct learn_result *result)
{
    if (hypothesis->waveform.runs.count > 0) {
        /* With a vital missing, packets may have passed for samples, and spoilt their low bits. */
        const struct wave_run *run = hypothesis->waveform.runs.items;
        if (hypothesis_vitals(hypothesis) < 2 && layout_width(&run->layout) > 0 &&
            layout_width(&run->layout) < FEWEST_WAVE_BITS)
            notes_add(
                &result->problems,
                N_("Only a few bits of the waveform were found. Record again with a warm hand, kept still."));
        if (hypothesis->waveform.contradicts_pulse && !is_pulse_evident(hypothesis))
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
    /* What was not found may be in the bytes that were not understood. */
    if (test->rejected_share >
            (hypothesis_vitals(hypothesis) < 2 ? NOTABLY_REJECTED : MOST_REJECTED) ||
        test->wave_samples < hypothesis->waveform.samples * 95 / 100)
        notes_add(
            &result->problems,
            N_("The decoder cannot follow the stream: it rejects %s %% of the bytes. Check the "
               "line settings and the cable, and record again."),
            number_short(100 * test->rejected_share, 0).text);
    /* Beside a reference, nobody has looked at the display. */
    if (!isnan(test->unblanked_s))
        notes_add(
            hypothesis->framing->input->is_reference ? &result->doubts : &result->problems,
            N_("The display was blank at %s s, but nothing in the stream says so. Record again "
               "with the finger out for 15 s, and type 'none' once the display is blank."),
            number_short(test->unblanked_s, 0).text);
    bool misreads = test->misses_true_pulse || test->implausible_share > MOST_IMPLAUSIBLE ||
                    test->missing_share > MOST_MISSING ||
                    (hypothesis->waveform.follows_pulse && !is_pulse_evident(hypothesis) &&
                     test->disagreeing_share > MOST_DISAGREEING);
    FOR_TYPED_CHANNELS (channel)
        misreads |= test->missed[channel] > hypothesis->fields[channel].best.missed;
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
        if (hypothesis->fields[channel].best.missed > 0 &&
            !hypothesis->fields[channel].best.slow->is_loose)
            notes_add(&result->doubts, TYPOS[channel],
                      number_short(hypothesis->fields[channel].best.missed_s, 0).text);
    const struct field_candidate *spo2 = hypothesis_field(hypothesis, CHANNEL_SPO2),
                                 *pulse = hypothesis_field(hypothesis, CHANNEL_HR);
    if (pulse && isfinite(candidate_proven_pulse(pulse)))
        notes_add(
            &result->doubts,
            N_("The log does not show how a pulse above %s is sent, so such a pulse stays blank. After a session that has one, run: oxibench learn SESSION --extend DEVICE"),
            number_short(candidate_proven_pulse(pulse), 0).text);
    if (spo2 && spo2->lowest == spo2->highest && !spo2->goes_blank && !spo2->is_labelled)
        notes_add(
            &result->doubts,
            N_("SpO2 never changed, and was taken from the only place that equals it. Compare with the display the first time that it changes."));
    if (spo2 && layout_capacity(&spo2->layout) < 100)
        notes_add(&result->doubts,
                  N_("SpO2 has two digits, and the log does not show how 100 is sent. Compare "
                     "with the display the first time that it shows 100."));
    if ((spo2 || pulse) && !hypothesis->no_reading.was_seen)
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
    result->outcome = LEARN_UNDECIDED;
    if (!has_enough_readings(hypothesis, result))
        return;
    FOR_TYPED_CHANNELS (channel)
        check_vital(hypothesis, channel, result);
    if (hypothesis_vitals(hypothesis) == 0 && hypothesis->waveform.runs.count == 0) {
        result->outcome = LEARN_NOT_FOUND;
        return;
    }
    write_profile_format(hypothesis, false, &result->format);
    struct decode_test test = decode_test_run(hypothesis, &result->format);
    if (!passes_test(hypothesis, &test, result))
        buffer_free(&result->format);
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
