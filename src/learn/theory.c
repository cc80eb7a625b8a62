#include "learn/theory.h"

#include <math.h>

#include "learn/wave_runs.h"

/* There are many columns in a run of samples, and no readings to be found among them. */
static void set_samples_aside(struct digest *digest, const struct wave_run *run)
{
    for (int sample = 0; run && run->count > 1 && sample < wave_run_samples(run); sample++) {
        struct formula formula = wave_run_formula(run, sample);
        for (struct column *column = digest->table.columns;
             column < digest->table.columns + digest->table.width; column++)
            column->pinned |= formula_mask(&formula, column->position);
    }
}

/* Whether a byte beside SpO2 is zero while there is a value, and is either on the side where the
 * pulse has its hundreds or has a share in the code for no value. */
static bool holds_hundreds(const struct suspect *spo2, const struct suspect *pulse, int side)
{
    const struct kind *table = &spo2->digest->table;
    const struct formula *other = &pulse->formula;
    int digits = spo2->formula.slices[0].column, column = digits + side;
    if (column < 0 || column >= table->width || table->columns[column].pinned ||
        (spo2->digest == pulse->digest && formula_mask(other, column)))
        return false;
    size_t strays = 0, in_code = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        float cell = kind_cell(table, row, column);
        if (vital_is_plausible(VITAL_SPO2, formula_value(&spo2->formula, table, row)))
            strays += cell != 0;
        else
            in_code += cell != 0 && cell == kind_cell(table, row, digits);
    }
    size_t damaged = kind_damage_limit(table, table->rows.count);
    return strays <= damaged &&
           (in_code > damaged || (other->coding == CODING_BCD && other->count == 2 &&
                                  other->slices[0].column - other->slices[1].column == side));
}

/* Two digits of BCD stop short of 100, which the log need not have reached. */
static void add_hundreds(struct suspect *spo2, const struct suspect *pulse)
{
    struct formula *formula = &spo2->formula;
    for (int side = -1; side <= 1 && formula->coding == CODING_BCD && formula->count == 1;
         side += 2)
        if (holds_hundreds(spo2, pulse, side)) {
            formula->slices[formula->count++] = formula->slices[0];
            formula->slices[0] = (struct slice){formula->slices[1].column + side, 0, 1};
        }
}

struct theory theory_form(const struct framing *framing, const struct evidence *evidence)
{
    struct theory theory = {
        .evidence = evidence,
        .framing = framing,
        .waveform = waveform_find(framing, evidence),
        .digests = digests_make(framing, evidence),
        .dialogue = dialogue_find(evidence, framing->kinds.items),
    };
    FOR_EACH (digest, &theory.digests)
        set_samples_aside(digest, waveform_run_in(&theory.waveform, digest->source));
    struct cadence *cadence = &theory.waveform.cadence;
    FOR_EACH (reading, &evidence->readings)
        if (reading_is_blank(reading))
            cadence_mark_idle(cadence, reading->time_s - READING_LATE_S / 2);
    for (enum vital vital = 0; vital < VITAL_COUNT; vital++) {
        FOR_EACH (reading, &evidence->readings)
            theory.readings[vital] += isnan(reading->values[vital]) ? 0 : 1;
        struct inquiry inquiry = {vital, evidence, cadence, theory.waveform.follows_pulse,
                                  theory.readings[vital]};
        if (inquiry.readings >= FEWEST_READINGS)
            theory.vitals[vital] = vital_find(&theory.digests, &inquiry);
    }
    if (theory_has_vitals(&theory)) {
        add_hundreds(&theory.vitals[VITAL_SPO2].best, &theory.vitals[VITAL_HR].best);
        theory.absence = absence_find(&theory.digests, theory.vitals, cadence, evidence);
    }
    return theory;
}

void theory_free(struct theory *theory)
{
    waveform_free(&theory->waveform);
    digests_free(&theory->digests);
    dialogue_free(&theory->dialogue);
}

bool theory_has_vitals(const struct theory *theory)
{
    return theory->vitals[VITAL_SPO2].best.digest && theory->vitals[VITAL_HR].best.digest;
}
