/* Guesses at the field of the SpO2, the pulse or the beat interval. A guess has a penalty in bits:
 * for missed readings, jumps, beats of another rate, and for how contrived its layout is. */
#pragma once

#include "learn/data/field_layout.h"
#include "learn/fields/slow_table.h"
#include "learn/waveform/beat_rate.h"

#define SHORTEST_CODE_S 1.9
#define CONTRIVED_BITS 4.0 /* a layout that costs so much could fit a steady value by chance */
enum { MOST_CODES = 6 };

struct field_query {
    enum channel channel;
    const struct learn_input *input;
    const struct beat_rates *beat_rates;
    bool trusts_beats;
    size_t readings; /* that have this channel */
};

struct field_candidate {
    const struct slow_table *slow; /* NULL for no field */
    struct field_layout layout;
    size_t exact, near, missed; /* readings */
    double missed_s;            /* when the last that it missed was typed */
    size_t jumps;
    double lowest, highest;         /* of its measured values */
    double lowest_hit, highest_hit; /* of the readings that it equals */
    unsigned ones, zeros;           /* the bits that its measured values have set, and clear */
    bool carries;                   /* it has passed the limit of its low bits or digits */
    double codes[MOST_CODES];       /* for "no value", as they stand on the wire */
    size_t code_count;
    bool goes_blank, is_labelled; /* with the display; by the text before it */
    double penalty_bits;
    double layout_bits; /* the part of it that is owed to the layout alone */
};

struct field_choice {
    struct field_candidate best;
    struct field_candidate rival; /* fits about as well, but may give other values */
    bool has_near_miss;           /* a plain field equals half of the readings */
};

/* Tries every slow run of bits, in every coding. */
struct field_choice field_search(const struct slow_tables *slow_tables,
                                 const struct field_query *query);

/* The time between beats, in milliseconds. The query is that of the pulse. */
struct field_candidate interval_search(const struct slow_tables *slow_tables,
                                       const struct field_query *query);

/* How near a reading a value must be to pass for it, the display being an average. */
double vital_tolerance(const struct slow_table *slow, enum channel channel, double typed);

/* False if it misses too many readings, or has bits that the log did not exercise. */
bool candidate_score(struct field_candidate *candidate, const struct field_query *query);

/* NaN for a code, and for what no oximeter would show. */
double candidate_value(const struct field_candidate *candidate, enum channel channel, size_t row);

/* The highest value that the layout can hold. */
double layout_capacity(const struct field_layout *layout);

/* The highest pulse that the log has shown how to read; INFINITY for any. */
double candidate_proven_pulse(const struct field_candidate *pulse);

/* Whether `b` gives the values of `a`, or else none, nearly all through the log. */
bool candidates_agree(const struct field_candidate *a, const struct field_candidate *b,
                      const struct field_query *query);

static inline struct layout_text candidate_text(const struct field_candidate *candidate)
{
    return layout_text(candidate->layout, &candidate->slow->table, "");
}
