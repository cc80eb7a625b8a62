/* How far a reading may be from the truth, by channel and range. */
#pragma once

#include "base/core/core.h"

/* The larger of `absolute` and `percent` of the value applies; either may be NaN. */
struct limit {
    char channel[32]; /* "spo2", "hr" */
    double from, to;
    double absolute, percent;
    bool above; /* `from` itself belongs to the range below */
};

struct limits ARRAY_OF(struct limit);

/* "80..99 within 2", "100..250 within 3 percent", "above 0.1..0.5 within 2 or 3 percent". */
bool limit_parse(const char *channel, const char *text, struct limit *limit);

/* What limit_parse() reads. */
void limit_add_text(const struct limit *limit, struct buffer *text);

/* "20..24" */
bool limit_parse_range(const char *text, double *from, double *to);

/* The range that holds `value`, the stricter where two do; NULL if none does. */
const struct limit *limits_find(const struct limits *limits, const char *channel, double value);

/* The permitted error at `value`, in its units. NaN if `limit` is NULL. */
double limit_at(const struct limit *limit, double value);

/* Whether |error| <= allowed as it would be in decimals: 1.07 - 1 is within 0.07.
 * `scale` is the size of the numbers that the error came from. */
bool limit_holds(double error, double allowed, double scale);
