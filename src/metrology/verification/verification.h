/* Judges readings by their procedure: the figures and verdict of each point, and of the whole. */
#pragma once

#include "base/stats.h"
#include "metrology/procedure/uncertainty.h"
#include "metrology/verification/reading_log.h"
#include "table/row.h"

/* A later one outweighs an earlier one. */
enum verdict { VERDICT_NONE, VERDICT_PASS, VERDICT_INCOMPLETE, VERDICT_FAIL };

const char *verdict_name(enum verdict verdict);
const char *verdict_label(enum verdict verdict); /* translated */

struct judged_point {
    const struct point *point;
    struct summary summary;
    double error;              /* of the mean */
    double largest;            /* the largest deviation, with its sign */
    double judged;             /* the channel's statistic */
    const struct limit *range; /* the stricter of the setpoint's and the reading's */
    double limit;              /* in the channel's units; NaN where there is no range */
    struct budget budget;
    bool is_beyond;       /* its limit, or that of repeatability; also in a calibration */
    enum verdict verdict; /* of this point alone */
};

struct judged_point verification_judge_point(const struct reading_log *readings,
                                             const struct point *point);

enum standard_state { STANDARD_VALID, STANDARD_EXPIRED, STANDARD_UNREADABLE };

/* On the day of the last reading, or today for a record without dates. One that does not say how
 * long its standard is valid leaves that to the signer. */
enum standard_state verification_standard(const struct reading_log *readings);

/* It borrows the readings, and is valid until they change. */
struct verification {
    const struct reading_log *readings;
    const struct tolerances *tolerances;
    struct judged_points ARRAY_OF(struct judged_point) points;
    enum verdict verdict;
    const struct step *ended_at; /* the first step that failed or was not met, or NULL */
    size_t unanswered;           /* conditions and checks left for the signer */
    size_t flagged;              /* readings that the oximeter warned of */
    struct buffer findings;      /* a translated line for each thing failed or missing */
};

struct verification verification_judge(const struct reading_log *readings);
void verification_free(struct verification *verification);

/* channel,setpoint,n,mean,error,max_error,sd,limit,uncertainty,verdict */
void verification_add_rows(const struct verification *verification, struct rows *rows);

/* The verdict and its reasons, in translated lines. */
void verification_describe(const struct verification *verification, struct buffer *text);
