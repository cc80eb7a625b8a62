/* What an EDF+ file's annotations say: events, and where readings are poor or missing. */
#pragma once

#include "report/export/edf_signals.h"

enum { EDF_NOTE_BYTES = 40 }; /* EDFlib cuts off the rest, so a longer text becomes several */

struct edf_note {
    double time_s, duration_s; /* a moment has the duration NaN */
    char text[EDF_NOTE_BYTES + 1];
};

struct edf_notes ARRAY_OF(struct edf_note);

/* In order of time. The caller frees `items`. */
struct edf_notes edf_notes_of(const struct excerpt *excerpt, const struct edf_signals *signals);
