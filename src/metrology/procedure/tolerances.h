/* The limits that a verification holds its readings to, gathered from where they are stated. */
#pragma once

#include "metrology/procedure/procedure.h"
#include "wire/format/profile.h"

enum { TOLERANCES_RANGE_LIMIT = 1000 };

struct tolerances {
    struct limits limits;
    char *source; /* the device or the file that gave any of them; NULL if the procedure gave all */
    double settling_s; /* the device's own where it is published, or else the procedure's */
};

/* From a table `channel,from,to,absolute,percent`. Free the tolerances even if this fails. */
bool tolerances_load(struct tolerances *tolerances, const struct procedure *procedure,
                     const char *path, struct buffer *notes, struct error *error);

/* A channel that has no limits yet takes the procedure's, or else those of `device`, if any. */
void tolerances_fill(struct tolerances *tolerances, const struct procedure *procedure,
                     const struct profile *device);
void tolerances_free(struct tolerances *tolerances);

/* The range that holds a setpoint or a reading, or NULL. */
const struct limit *tolerances_find(const struct tolerances *tolerances,
                                    const struct measurand *channel, double setpoint);

struct setpoint_span {
    double from, to;
};

/* From the lowest setpoint that has a limit to the highest; NaN if the channel has none. */
struct setpoint_span tolerances_span(const struct tolerances *tolerances,
                                     const struct measurand *channel);
