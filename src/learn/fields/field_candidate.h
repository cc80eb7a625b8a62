/* Scores one guess at the SpO2 or the pulse field. Its penalty is in bits: for missed readings,
 * jumps, beats of another rate, and an odd layout. */
#pragma once

#include "learn/data/field_layout.h"
#include "learn/fields/slow_table.h"
#include "learn/waveform/beat_rate.h"

#define SHORTEST_CODE_S 1.9

struct field_query {
    enum channel channel;
    const struct learn_input *input;
    const struct beat_rates *beat_rates;
    bool trusts_beats;
    size_t readings; /* that have this channel */
};

struct field_candidate {
    const struct slow_table *slow;
    struct field_layout layout;
    size_t exact, near, missed; /* readings */
    double missed_s;            /* when the last that it missed was typed */
    size_t jumps;
    double lowest, highest;         /* of its plausible values */
    double lowest_hit, highest_hit; /* of the readings that it equals */
    double penalty_bits;
    double layout_bits; /* the part of it that is owed to the layout alone */
};

/* How near a reading a value must be to pass for it, the display being an average. */
double vital_tolerance(enum channel channel, double typed);

/* False if it misses too many readings to be worth scoring. */
bool candidate_score(struct field_candidate *candidate, const struct field_query *query);

/* The highest value that the layout can hold. */
double layout_capacity(const struct field_layout *layout);

/* Whether `b` gives the values of `a`, or else none, nearly all through the log. */
bool candidates_agree(const struct field_candidate *a, const struct field_candidate *b,
                      const struct field_query *query);

static inline struct layout_text candidate_text(const struct field_candidate *candidate)
{
    return layout_text(candidate->layout, &candidate->slow->table, "");
}

/* The best candidate, and an `alternative` that fits about as well but gives other values. Where
 * there is none, `slow` is NULL. */
struct field_candidate field_search(const struct slow_tables *slow_tables,
                                    const struct field_query *query,
                                    struct field_candidate *alternative);
