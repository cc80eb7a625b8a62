#include "learn/verdict.h"

#include <math.h>

#include "base/core/language.h"
#include "base/core/number.h"
#include "learn/cost.h"
#include "learn/draft.h"
#include "learn/trial.h"

enum { SEVEN_BITS = 127, MOST_EVEN_SPIKES = 5 };
#define MOST_REJECTED 0.15
#define NOTABLY_REJECTED 0.02
#define MOST_ABSURD 0.015
#define MOST_VACANT 0.35 /* a device takes some seconds to find the pulse */
#define MOST_DISPUTED 0.2
#define LIVELY_BITS_PER_S 60.0

static bool has_enough_readings(const struct theory *theory, struct lesson *lesson)
{
    /* The beats are a witness too. */
    size_t fewest = FEWEST_READINGS + !theory->waveform.follows_pulse;
    size_t typed = theory->readings[theory->readings[VITAL_HR] < theory->readings[VITAL_SPO2]];
    if (typed < fewest)
        notes_add(
            &lesson->needs,
            N_("Too few readings of the display: %zu with both values. Record again and type "
               "six or more: at rest, with the finger out, after a breath-hold and after squats."),
            typed);
    return typed >= fewest;
}

static void object_to_missing(const struct theory *theory, struct lesson *lesson)
{
    static const char *const MISSING[VITAL_COUNT] = {
        N_("Nothing in the stream follows the typed SpO2. If this is an oximeter, check the "
           "readings for slips, and record again, typing each within 3 s."),
        N_("Nothing in the stream follows the typed pulse. If this is an oximeter, check the "
           "readings for slips, and record again, typing each within 3 s.")};
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        if (!theory->vitals[vital].best.digest)
            notes_add_plain(&lesson->needs, MISSING[vital]);
}

static void object_to_rival(const struct finding *finding, enum vital vital, struct lesson *lesson)
{
    static const char *const RIVALS[VITAL_COUNT] = {
        N_("SpO2 could be '%s' or '%s'. Record a longer breath-hold, and type several readings "
           "while SpO2 falls and comes back."),
        N_("The pulse could be '%s' or '%s'. Record squats, and type several readings while the "
           "pulse rises and comes back.")};
    struct buffer best = {0}, rival = {0};
    draft_write_field(&finding->best.formula, &finding->best.digest->table, &best);
    draft_write_field(&finding->rival.formula, &finding->rival.digest->table, &rival);
    notes_add(&lesson->needs, RIVALS[vital], best.data, rival.data);
    buffer_free(&best);
    buffer_free(&rival);
}

/* A limit, or any other byte of about the right size, can pass for a value that hardly moves. */
static bool is_well_attested(const struct theory *theory, enum vital vital)
{
    const struct suspect *field = &theory->vitals[vital].best;
    bool has_code = theory->absence.none[vital].count > 0;
    bool is_borne_out = vital == VITAL_HR && theory->waveform.follows_pulse;
    double span = field->highest_hit - field->lowest_hit;
    bool is_exercised = span >= (vital == VITAL_SPO2 ? 3 : 12);
    if (field->near > field->exact)
        return false;
    if (field->formula.offset)
        return is_exercised && field->leaps == 0;
    if (field->missed > 0)
        return is_exercised || (has_code && field->near == 0 && span > 0);
    return field->highest > field->lowest ? span > 0 || field->near == 0 || has_code
                                          : field->near == 0 && (has_code || is_borne_out);
}

static void weigh_vital(const struct theory *theory, enum vital vital, struct lesson *lesson)
{
    static const char *const THIN[VITAL_COUNT] = {
        N_("The readings do not pin SpO2 down. Record a breath-hold with the finger out for a "
           "while before it, and type readings as SpO2 changes."),
        N_("The readings do not pin the pulse down. Record squats with the finger out for a while "
           "before them, and type readings as the pulse changes.")};
    if (theory->vitals[vital].rival.digest)
        object_to_rival(&theory->vitals[vital], vital, lesson);
    else if (!is_well_attested(theory, vital))
        notes_add_plain(&lesson->needs, THIN[vital]);
}

/* The bit above is the pulse's own if a code for "none" has used it, or if there is no other. */
static bool owns_high_bit(const struct theory *theory)
{
    const struct suspect *pulse = &theory->vitals[VITAL_HR].best;
    const struct none_codes *none = &theory->absence.none[VITAL_HR];
    for (size_t i = 0; i < none->count; i++)
        if (!pulse->formula.inverted && none->codes[i] > SEVEN_BITS)
            return true;
    return pulse->formula.inverted || pulse->digest->table.width <= 2 ||
           theory->framing->family == FAMILY_TEXT;
}

static void weigh_high_bit(const struct theory *theory, struct lesson *lesson)
{
    const struct suspect *pulse = &theory->vitals[VITAL_HR].best;
    double capacity = formula_capacity(&pulse->formula);
    double limit = pulse->formula.coding == CODING_BCD ? 99 : SEVEN_BITS;
    if (isinf(capacity) || pulse->highest > limit + pulse->formula.offset)
        return;
    if (capacity <= limit + pulse->formula.offset || !owns_high_bit(theory))
        notes_add(&lesson->needs,
                  N_("A pulse above %s needs one more bit, and this log does not show where it is. "
                     "Record brisk squats until the pulse is above that, and type a reading then."),
                  number_short(limit + pulse->formula.offset, 0).text);
    else
        notes_add(&lesson->doubts,
                  N_("The pulse never passed %s, so its highest bit is a guess. Compare with the "
                     "display the first time that it does."),
                  number_short(limit, 0).text);
}

static void weigh_waveform(const struct theory *theory, struct lesson *lesson)
{
    if (theory->waveform.runs.count > 0) {
        if (theory->waveform.belies_pulse)
            notes_add(
                &lesson->needs,
                N_("The waveform beats at another rate than the typed pulse. Record again with a warm hand, kept still."));
        else if (!theory->waveform.follows_pulse)
            notes_add(&lesson->doubts, N_("The waveform's beats do not bear out the typed pulse."));
        return;
    }
    double bits = 0;
    FOR_EACH (kind, &theory->framing->kinds)
        bits += kind_rate_hz(kind) * kind->width > 8 ? kind_cost_bits(kind) : 0;
    if (bits > LIVELY_BITS_PER_S * evidence_duration_s(theory->evidence))
        notes_add(&lesson->needs,
                  N_("The stream changes as fast as a waveform, but no pulse wave was found in it. "
                     "Record again with a warm hand, kept still."));
    else
        notes_add(&lesson->doubts,
                  N_("No waveform was found; the device seems to send readings only."));
}

static bool passes_trial(const struct theory *theory, const struct trial *trial,
                         struct lesson *lesson)
{
    size_t needs = lesson->needs.count;
    if (trial->refusal.text[0]) {
        notes_add(&lesson->needs, N_("A profile cannot describe this format: %s"),
                  trial->refusal.text);
        return false;
    }
    if (trial->rejected_share > MOST_REJECTED ||
        trial->wave_samples < theory->waveform.samples * 95 / 100)
        notes_add(
            &lesson->needs,
            N_("The decoder cannot follow the stream: it rejects %s %% of the bytes. Check the "
               "line settings and the cable, and record again."),
            number_short(100 * trial->rejected_share, 0).text);
    if (!isnan(trial->unblanked_s))
        notes_add(
            &lesson->needs,
            N_("The display was blank at %s s, but nothing in the stream says so. Record again "
               "with the finger out for 15 s, and type 'none' once the display is blank."),
            number_short(trial->unblanked_s, 0).text);
    bool misreads = trial->misses_true_pulse || trial->absurd_share > MOST_ABSURD ||
                    trial->vacant_share > MOST_VACANT ||
                    (theory->waveform.follows_pulse && trial->disputed_share > MOST_DISPUTED);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        misreads |= trial->missed[vital] > theory->vitals[vital].best.missed;
    if (misreads)
        notes_add(&lesson->needs,
                  N_("The best guess decodes values that the display or the beats do not bear out. "
                     "Record again, and type more readings at the highest pulse."));
    return lesson->needs.count == needs;
}

static void list_doubts(const struct theory *theory, const struct trial *trial,
                        struct lesson *lesson)
{
    static const char *const SLIPS[VITAL_COUNT] = {
        N_("The SpO2 typed at %s s does not fit, and is taken for a slip."),
        N_("The pulse typed at %s s does not fit, and is taken for a slip.")};
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        if (theory->vitals[vital].best.missed > 0)
            notes_add(&lesson->doubts, SLIPS[vital],
                      number_short(theory->vitals[vital].best.missed_s, 0).text);
    if (formula_capacity(&theory->vitals[VITAL_SPO2].best.formula) < 100)
        notes_add(&lesson->doubts,
                  N_("SpO2 has two digits, and the log does not show how 100 is sent. Compare "
                     "with the display the first time that it shows 100."));
    if (!theory->absence.was_seen)
        notes_add(&lesson->doubts,
                  N_("The finger was never out, so the codes for no reading are not known. Check "
                     "that the values go when it is taken out."));
    if (trial->rejected_share > NOTABLY_REJECTED)
        notes_add(&lesson->doubts,
                  N_("%s %% of the bytes fit no packet: damage, or packets too rare to learn."),
                  number_short(100 * trial->rejected_share, 1).text);
    if (theory->dialogue.start_is_probe)
        notes_add(
            &lesson->doubts,
            N_("The start command is a known device's, which the bench tried just before the "
               "stream began. If the oximeter was switched on just then, delete the line 'start' from the profile."));
    if (!theory->evidence->line.baud)
        notes_add(&lesson->doubts,
                  N_("The log does not give the line settings; the profile says 9600 8N1."));
}

void verdict_reach(const struct theory *theory, struct lesson *lesson)
{
    bool has_readings = has_enough_readings(theory, lesson);
    if (!has_readings || !theory_has_vitals(theory)) {
        if (has_readings)
            object_to_missing(theory, lesson);
        lesson->verdict = has_readings ? LESSON_NOTHING : LESSON_UNDECIDED;
        buffer_free(&lesson->format);
        return;
    }
    struct trial trial = trial_hold(theory, &lesson->format);
    if (!passes_trial(theory, &trial, lesson))
        buffer_free(&lesson->format);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++)
        weigh_vital(theory, vital, lesson);
    weigh_high_bit(theory, lesson);
    weigh_waveform(theory, lesson);
    if (trial.even_spikes > MOST_EVEN_SPIKES)
        notes_add(
            &lesson->needs,
            N_("The waveform has %zu spikes: other packets seem to be taken for samples. Record for longer, so that the rare ones show."),
            trial.even_spikes);
    list_doubts(theory, &trial, lesson);
    lesson->verdict = lesson->needs.count ? LESSON_UNDECIDED : LESSON_LEARNED;
    if (lesson->verdict == LESSON_LEARNED)
        notes_add(&lesson->findings,
                  N_("Decoding the log with this profile gives the typed readings."));
}
