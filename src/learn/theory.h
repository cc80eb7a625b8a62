/* All that is found in a log on the supposition of one framing. */
#pragma once

#include "learn/absence.h"
#include "learn/dialogue.h"
#include "learn/waveform.h"

enum { FEWEST_READINGS = 3 }; /* with fewer, too many fields would fit */

struct theory {
    const struct evidence *evidence;
    const struct framing *framing;
    struct waveform waveform;
    struct digests digests;
    size_t readings[VITAL_COUNT]; /* typed with a value */
    struct finding vitals[VITAL_COUNT];
    struct absence absence; /* sought only once both vitals are found */
    struct dialogue dialogue;
};

/* Both are borrowed. */
struct theory theory_form(const struct framing *framing, const struct evidence *evidence);
void theory_free(struct theory *theory);

bool theory_has_vitals(const struct theory *theory);
