/* The beat detector. It searches the wave for a pulse, and then follows its beats until they stop
 * or turn into noise. While they are dissimilar, it keeps looking for a clearer pulse. */
#pragma once

#include "signal/beats/picker.h"

struct detector {
    struct picker picker;
    bool following;
    bool has_reported; /* a beat, since this pulse was found */
    int polarity;
    double asymmetry;  /* of the wave, averaged: it tells the polarity */
    double similarity; /* of recent beats, averaged */
    double noise;      /* the share of recent beats that were rough or faint */
    double slope_rms;  /* of similar beats, averaged */
    double last_tick;  /* of the last beat; NaN if none since this pulse was found */
    int64_t unread;    /* a search may go back to this tick */
    int64_t sure;      /* the tick when the pulse was last beyond doubt */
    int64_t confirmed; /* the same, or when its owner last saw the pulse by other means */
    int64_t review_due, polarity_due, recheck_due, retry_due;
};

/* `polarity` is only a first guess. */
void detector_start(struct detector *detector, int64_t tick, int polarity);

/* The next beat, if the wave shows one yet. If it is `ending`, nothing is waited for. */
bool detector_next(struct detector *detector, const struct wave *wave, bool ending,
                   struct cycle *cycle);
