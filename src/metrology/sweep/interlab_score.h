/* Scores the laboratories of a comparison by z and En. */
#pragma once

#include "table/row.h"
#include "table/table.h"

enum { SCORE_LABORATORY_LIMIT = 2000 };

#define SCORE_Z_WARNING 2.0
#define SCORE_Z_ACTION 3.0
#define SCORE_EN_LIMIT 1.0

enum score_rating { RATING_NONE, RATING_SATISFACTORY, RATING_QUESTIONABLE, RATING_UNSATISFACTORY };

const char *rating_label(enum score_rating rating); /* translated */

struct laboratory {
    char *name;
    double value, uncertainty; /* expanded; NaN where none was reported */
    double z, en;
    enum score_rating z_rating, en_rating;
};

/* What the laboratories are held to. */
struct assigned {
    double value, uncertainty, sigma;
};

struct comparison {
    struct laboratories ARRAY_OF(struct laboratory) laboratories;
    struct assigned assigned;
    bool value_by_consensus, sigma_by_consensus;
    struct buffer notes; /* lines on how its table was read, and what of it was not */
};

/* From `lab,value,uncertainty`. What is NaN in `assigned` comes from the columns `reference`,
 * `reference_uncertainty` and `sigma`, or else from the results: their median and its deviation.
 * A column in percent is relative, unless the values are in percent too. Free the comparison even
 * if this fails. */
bool comparison_load(struct comparison *comparison, const char *path, struct assigned assigned,
                     struct error *error);
void comparison_free(struct comparison *comparison);

/* lab,value,uncertainty,deviation,z,z_verdict,en,en_verdict */
void comparison_add_rows(const struct comparison *comparison, struct rows *rows);

/* What the scores rest on, in translated lines. */
void comparison_describe(const struct comparison *comparison, struct buffer *text);
