/* Recordings of a test oximeter beside a reference, a pair for each subject, and how they agree. */
#pragma once

#include "signal/curve_fit.h"
#include "store/recording.h"

struct study_subject {
    struct recording *test, *reference;
    double lag_s;      /* that is applied */
    double best_lag_s; /* NaN if it cannot be told */
};

/* Empty when zeroed. */
struct study {
    struct study_subjects ARRAY_OF(struct study_subject) subjects;
    struct reading_pairs pairs[CHANNEL_HR + 1]; /* of SpO2 and of the pulse */
    struct reading_pairs ratios;                /* of R and the reference's SpO2 */
    bool has_light, is_simulated;
};

/* Takes over the recordings. A `lag_s` of NaN applies their best lag. */
void study_add(struct study *study, struct recording *test, struct recording *reference,
               double lag_s);
void study_free(struct study *study);

/* The rows of the results; they end with a NULL name. */
extern const struct study_range {
    enum channel channel;
    const char *name;
    double from, to; /* by the reference; the second is excluded */
} STUDY_RANGES[];

struct agreement study_range_agreement(const struct study *study, const struct study_range *range);
struct agreement study_subject_agreement(const struct study_subject *subject, enum channel channel,
                                         double lag_s);

void study_write_ranges(const struct study *study, struct rows *rows);
void study_write_subjects(const struct study *study, struct rows *rows);
void study_write_curve(const struct study *study, const struct curve_fit *fit, struct rows *rows);

/* What the figures mean and what they do not, as translated sentences with a line each. */
void study_add_cautions(const struct study *study, struct buffer *lines);

/* The same for the fitted line, or for why there is none. */
void study_describe_curve(const struct study *study, struct buffer *lines);
