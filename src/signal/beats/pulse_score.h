/* What sets a pulse apart from noise of any colour: it is asymmetric, and it keeps to its rhythm.
 * All is measured from the tick `from` to the end of the wave. */
#pragma once

#include "signal/beats/wave.h"

/* Above 0 if its peaks are sharper than its troughs, or, which counts for less, it rises faster
 * than it falls; below 0 if that is upside down. About 1 for a finger's pulse. */
double pulse_asymmetry(const struct wave *wave, int64_t from);

/* Asymmetry and rhythm together. Noise scores about 1, however long it is, and a pulse ever more.
 */
double pulse_score(const struct wave *wave, int64_t from);

/* Whether it repeats itself faster than any pulse, as aliased hum does. */
bool pulse_is_tone(const struct wave *wave, int64_t from);
